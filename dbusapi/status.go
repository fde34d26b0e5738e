package dbusapi

import (
	"fmt"
	"os"
	"runtime"
	"slices"

	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/wire/buswire"
)

const propertiesName = buswire.BusName + ".Properties"

type property struct {
	name, signature, access string
	// statusKey is its name in GetStatus.
	statusKey string
	get       func(*Server, manager.Quiet) buswire.Arg
}

// quietProperties are those that change.
var quietProperties = []property{
	{"DoNotDisturb", "s", "readwrite", "dnd", func(_ *Server, q manager.Quiet) buswire.Arg { return buswire.String(q.Mode.String()) }},
	{"DoNotDisturbUntil", "x", "read", "dnd-until", func(_ *Server, q manager.Quiet) buswire.Arg {
		if q.Until.IsZero() {
			return buswire.Int64(0)
		}
		return buswire.Int64(q.Until.UnixMilli())
	}},
	{"DoNotDisturbScheduleMode", "s", "read", "dnd-schedule-mode", func(_ *Server, q manager.Quiet) buswire.Arg {
		return buswire.String(q.Schedule.Mode.String())
	}},
	{"DoNotDisturbScheduleHours", "s", "read", "dnd-schedule-hours", func(_ *Server, q manager.Quiet) buswire.Arg {
		return buswire.String(q.Schedule.Hours())
	}},
	{"Locked", "b", "read", "locked", func(_ *Server, q manager.Quiet) buswire.Arg { return buswire.Bool(q.Locked) }},
	missedProperty,
}

var missedProperty = property{"Missed", "u", "read", "missed", func(_ *Server, q manager.Quiet) buswire.Arg { return buswire.Uint32(q.Missed) }}

var toastProperties = append([]property{
	{"Version", "s", "read", "version", func(s *Server, _ manager.Quiet) buswire.Arg { return buswire.String(s.Version) }},
	{"Backend", "s", "read", "backend", func(s *Server, _ manager.Quiet) buswire.Arg { return buswire.String(s.Backend) }},
}, quietProperties...)

func (s *Server) propertyValues(properties []property, quiet manager.Quiet) (values buswire.Dict) {
	for _, p := range properties {
		values = values.With(p.name, p.get(s, quiet))
	}
	return values
}

func (s *Server) quietChanged(before, now manager.Quiet) {
	changed := quietProperties
	// A listener for Do Not Disturb must not hear of it again with each toast that it keeps away.
	if before.Missed = now.Missed; before == now {
		changed = []property{missedProperty}
	}
	s.conn.Emit(toastPath, propertiesName, "PropertiesChanged", buswire.String(toastName), s.propertyValues(changed, now), buswire.Strings(nil))
}

// properties lists those of the interface in the first argument.
func (c *call) properties() []property {
	if name := c.args[0].Text(); c.Path == toastPath && (name == toastName || name == "") {
		return toastProperties
	}
	return nil
}

func (c *call) property() (property, error) {
	all, name := c.properties(), c.args[1].Text()
	if i := slices.IndexFunc(all, func(p property) bool { return p.name == name }); i >= 0 {
		return all[i], nil
	}
	return property{}, namedError{standard("UnknownProperty"), fmt.Errorf("%s has no property %s", value.Quote(c.args[0].Text()), value.Quote(name))}
}

func (c *call) getProperty() {
	c.answerFromState(func(state *manager.State) (results, error) {
		p, err := c.property()
		if err != nil {
			return nil, err
		}
		return results{buswire.Variant{Arg: p.get(c.Server, state.Quiet())}}, nil
	})
}

func (c *call) getProperties() {
	c.answerFromState(func(state *manager.State) (results, error) {
		return results{c.propertyValues(c.properties(), state.Quiet())}, nil
	})
}

func (c *call) setProperty() {
	switch p, err := c.property(); {
	case err != nil:
		c.refuse(err)
	case p.name != "DoNotDisturb":
		c.refuse(namedError{standard("PropertyReadOnly"), fmt.Errorf("%s is read-only", p.name)})
	case c.args[2].Value().Kind != value.String:
		c.refuse(blameArgument("value", c.args[2].Value().Want(`the string "off", "priority" or "on"`)))
	default:
		c.chooseDND(c.args[2].Text(), 0)
	}
}

func (c *call) status() {
	c.answerFromState(func(state *manager.State) (results, error) {
		var status buswire.Dict
		for _, p := range toastProperties {
			status = status.With(p.statusKey, p.get(c.Server, state.Quiet()))
		}
		visible, waiting := state.Counts()
		return results{status.
			With("visible", buswire.Uint32(visible)).
			With("waiting", buswire.Uint32(waiting)).
			With("covered", buswire.Bool(state.Covered())).
			With("idle", buswire.Bool(state.Idle())).
			With("notifications", buswire.Bool(c.ownsNotifications.Load())).
			With("config", buswire.String(c.ConfigPath)).
			With("pid", buswire.Uint32(os.Getpid())).
			With("goroutines", buswire.Uint32(runtime.NumGoroutine())),
		}, nil
	})
}

func (c *call) limitations() {
	var list buswire.Dicts
	for _, l := range c.Limitations() {
		list = append(list, buswire.Dict{}.
			With("feature", buswire.String(l.Feature)).
			With("detail", buswire.String(l.Detail)).
			With("fix", buswire.String(l.Fix)))
	}
	c.runInOrder(false, func() { c.answer(results{list}, nil) })
}

func (c *call) reload() { c.runInOrder(true, func() { c.answer(nil, failed(c.Reload())) }) }
