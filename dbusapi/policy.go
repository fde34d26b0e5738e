package dbusapi

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/policy"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/wire/buswire"
)

// changePolicy answers once the change is on disk, unless the arguments were bad.
func (c *call) changePolicy(bad error, change func(policy.Policy) policy.Policy) {
	if bad != nil {
		c.refuse(bad)
		return
	}
	c.runInOrder(true, func() {
		err := c.Store.Update(change)
		if err != nil {
			c.Log.Error("the policy was not changed", "error", err)
		}
		c.answer(nil, failed(err))
	})
}

func (c *call) setAppEnabled() {
	c.changeApp([]value.Pair{{Key: "enabled", Value: c.args[1].Value()}}, nil)
}

func (c *call) setAppPolicy() { c.changeApp(readPairs("settings", c.args[1])) }

func (c *call) changeApp(settings []value.Pair, bad error) {
	apply := func(app policy.App) (policy.App, error) {
		for _, s := range settings {
			if err := app.Set(s.Key, s.Value); err != nil {
				return app, blameArgument("setting "+value.Quote(s.Key), err)
			}
		}
		return app, nil
	}
	name, nameErr := c.app()
	_, settingsErr := apply(policy.App{})
	c.changePolicy(cmp.Or(nameErr, bad, settingsErr), func(p policy.Policy) policy.Policy {
		app, _ := apply(p.Apps[name]) // Checked above.
		return p.WithApp(name, app)
	})
}

func (c *call) listAppPolicies() {
	c.answerFromState(func(state *manager.State) (results, error) {
		apps := state.Policy().Apps
		var list buswire.Dicts
		for _, name := range slices.Sorted(maps.Keys(apps)) {
			app := apps[name]
			list = append(list, buswire.Dict{}.
				With("app", buswire.String(name)).
				With("enabled", buswire.Bool(!app.Blocked)).
				With("priority", buswire.String(app.PriorityName())).
				With("over-fullscreen", buswire.Bool(!app.AvoidFullscreen)).
				With("private", buswire.Bool(app.Private)))
		}
		return results{list}, nil
	})
}

func (c *call) setDND() {
	c.chooseDND(c.args[0].Text(), time.Duration(c.args[1].Value().Int)*time.Second)
}

func (c *call) chooseDND(modeName string, span time.Duration) {
	mode, err := policy.ParseMode(modeName)
	c.changePolicy(blameArgument("mode", err), func(p policy.Policy) policy.Policy {
		p.DND = p.DND.Choose(time.Now(), mode, span)
		return p
	})
}

func (c *call) setDNDSchedule() {
	schedule, err := policy.ParseSchedule(c.args[0].Text(), c.args[1].Text())
	c.changePolicy(err, func(p policy.Policy) policy.Policy {
		p.DND = p.DND.WithSchedule(schedule)
		return p
	})
}

func (c *call) exportPolicy() {
	c.runInOrder(true, func() {
		// An empty export from beside a damaged file would pass for a backup.
		saved, err := c.Store.Saved()
		var data []byte
		if err == nil {
			data, err = saved.Encode()
		}
		c.answer(results{buswire.String(data)}, failed(err))
	})
}

func (c *call) importPolicy() {
	c.runInOrder(true, func() {
		imported, err := policy.Decode([]byte(c.args[0].Text()))
		if err != nil {
			c.refuse(blameArgument("json", err))
			return
		}
		c.answer(nil, failed(c.Store.Update(func(policy.Policy) policy.Policy { return imported })))
	})
}
