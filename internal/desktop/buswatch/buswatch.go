// Package buswatch follows D-Bus services that may start late, restart or never
// exist, without starting them.
package buswatch

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/godbus/dbus/v5"
)

const busName = "org.freedesktop.DBus"

// Properties is the standard interface for reading and watching properties.
const Properties = "org.freedesktop.DBus.Properties"

// Service is a bus name to follow.
type Service struct {
	// Name is empty for Signals that any program may send. OnOwner is then unused.
	Name string
	// Signals are the service's signals to ask the bus for.
	Signals []Signal
	// OnOwner is called if the name has an owner at the start, and whenever that changes.
	OnOwner func(Owner)
	// OnKnown, if set, is called once that start is over, with an owner or without.
	OnKnown func()
	// OnSignal gets the signals that the owner sends with the names in Signals.
	// On a shared connection these may have been asked for with other Filters.
	OnSignal func(Owner, *dbus.Signal)
}

// Signal selects signals.
type Signal struct {
	Interface, Member string
	Filters           []dbus.MatchOption
}

// PropertiesChanged selects changes to the properties of an interface.
func PropertiesChanged(iface string, where dbus.MatchOption) Signal {
	return Signal{Properties, "PropertiesChanged", []dbus.MatchOption{where, dbus.WithMatchArg(0, iface)}}
}

// Owner is the connection that holds a service's name, if one does.
type Owner struct {
	ctx  context.Context
	conn *dbus.Conn
	name string
}

// Exists is false once the service has gone.
func (o Owner) Exists() bool { return o.name != "" }

// Call calls a method and waits for its reply. Signals wait meanwhile.
func (o Owner) Call(timeout time.Duration, path dbus.ObjectPath, method string, args ...any) *dbus.Call {
	ctx, cancel := context.WithTimeout(o.ctx, timeout)
	defer cancel()
	return o.conn.Object(o.name, path).CallWithContext(ctx, method, dbus.FlagNoAutoStart, args...)
}

// Property reads a property. It is zero if the service has gone, does not answer
// or gives another type.
func Property[T any](o Owner, timeout time.Duration, path dbus.ObjectPath, iface, name string) (value T) {
	var variant dbus.Variant
	if o.Exists() && o.Call(timeout, path, Properties+".Get", iface, name).Store(&variant) == nil {
		value, _ = variant.Value().(T)
	}
	return value
}

// Start runs Follow in the background, and logs its failure to follow a subject.
// The channel is closed once each service has been told of its first owner.
func Start(ctx context.Context, conn *dbus.Conn, log *slog.Logger, subject string, services ...Service) <-chan struct{} {
	known, setKnown := context.WithCancel(ctx)
	go func() {
		defer setKnown()
		if err := Follow(ctx, conn, append(slices.Clip(services), Service{OnKnown: setKnown})...); err != nil {
			log.Warn("cannot follow "+subject, "error", err)
		}
	}()
	return known.Done()
}

// Follow calls the services' functions, one at a time, until ctx ends or conn
// closes; neither is an error. conn must deliver signals in order.
func Follow(ctx context.Context, conn *dbus.Conn, services ...Service) error {
	signals := make(chan *dbus.Signal, 8)
	conn.Signal(signals)
	defer conn.RemoveSignal(signals)

	for _, service := range services {
		for _, rule := range service.rules() {
			if err := conn.AddMatchSignalContext(ctx, rule...); err != nil {
				if ctx.Err() != nil || !conn.Connected() {
					return nil
				}
				return fmt.Errorf("watching %s: %w", service.Name, err)
			}
		}
	}
	owners := make([]Owner, len(services))
	setOwner := func(i int, name string) {
		if owners[i].name != name {
			owners[i] = Owner{ctx, conn, name}
			services[i].OnOwner(owners[i])
		}
	}
	for i, service := range services {
		if service.Name != "" {
			setOwner(i, OwnerOf(ctx, conn, service.Name))
		}
		if service.OnKnown != nil {
			service.OnKnown()
		}
	}
	for {
		var signal *dbus.Signal
		select {
		case <-ctx.Done():
		case <-conn.Context().Done():
		case signal = <-signals:
		}
		if signal == nil {
			return nil
		}
		ownerChanged := signal.Sender == busName && signal.Name == busName+".NameOwnerChanged"
		for i, service := range services {
			fromService := service.Name == "" || signal.Sender == owners[i].name
			if ownerChanged && Arg[string](signal.Body, 0) == service.Name {
				setOwner(i, Arg[string](signal.Body, 2))
			} else if fromService && service.wants(signal) {
				service.OnSignal(owners[i], signal)
			}
		}
	}
}

// OwnerOf returns the unique name of the connection that holds a name, or "".
func OwnerOf(ctx context.Context, conn *dbus.Conn, name string) (owner string) {
	_ = conn.BusObject().CallWithContext(ctx, busName+".GetNameOwner", 0, name).Store(&owner) // It fails if there is none.
	return owner
}

// Arg is an argument of a message, or zero if it is missing or of another type.
func Arg[T any](body []any, i int) (value T) {
	if i < len(body) {
		value, _ = body[i].(T)
	}
	return value
}

func (s Service) rules() (rules [][]dbus.MatchOption) {
	if s.Name != "" {
		ownerChanges := Signal{busName, "NameOwnerChanged", []dbus.MatchOption{dbus.WithMatchArg(0, s.Name)}}
		rules = append(rules, ownerChanges.rule(busName))
	}
	for _, signal := range s.Signals {
		rules = append(rules, signal.rule(s.Name))
	}
	return rules
}

func (s Signal) rule(sender string) []dbus.MatchOption {
	rule := append([]dbus.MatchOption{dbus.WithMatchInterface(s.Interface), dbus.WithMatchMember(s.Member)}, s.Filters...)
	if sender != "" {
		rule = append(rule, dbus.WithMatchSender(sender))
	}
	return rule
}

func (s Service) wants(signal *dbus.Signal) bool {
	return slices.ContainsFunc(s.Signals, func(wanted Signal) bool {
		return signal.Name == wanted.Interface+"."+wanted.Member
	})
}
