package dbusapi

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/wire/buswire"
	"github.com/toastd/toastd/queue"
)

// An iface describes a D-Bus interface, for dispatch and for introspection.
type iface struct {
	name       string
	methods    []method
	signals    []signal
	properties []property
}

type method struct {
	name    string
	in, out params
	// serve runs on the bus reader, and must not block.
	serve func(*call)
}

type signal struct {
	name string
	args params
}

// params lists arguments as "s app, i duration".
type params string

func (p params) each(yield func(signature, name string) bool) {
	for param := range strings.SplitSeq(string(p), ", ") {
		if signature, name, ok := strings.Cut(param, " "); ok && !yield(signature, name) {
			return
		}
	}
}

// accepts compares types. A map may hold any type of value, since dbus-send
// cannot send variants. If lenient, any integer will do for another, and so will
// any array: bindings guess the type of an empty one.
func (p params) accepts(args []buswire.Item, lenient bool) bool {
	for want := range p.each {
		if len(args) == 0 {
			return false
		}
		got := args[0].Signature
		switch {
		case got == want, want == "a{sv}" && strings.HasPrefix(got, "a{s"):
		case lenient && isInteger(want) && isInteger(got), lenient && want[0] == 'a' && got[0] == 'a':
		default:
			return false
		}
		args = args[1:]
	}
	return len(args) == 0
}

func isInteger(signature string) bool {
	return len(signature) == 1 && strings.ContainsAny(signature, "ynqiuxt")
}

// A call is one incoming method call.
type call struct {
	*Server
	*buswire.Message
	args []buswire.Item
}

type results = []buswire.Arg

func (s *Server) dispatch(m *buswire.Message) {
	if m.Type == buswire.Signal {
		if m.Sender == buswire.BusName {
			s.busSignal(m)
		} else if m.Interface == toastName || m.Interface == notificationsName {
			s.Log.Warn("got a signal where a method call was meant: give dbus-send --print-reply or --type=method_call", "member", m.Member)
		}
		return
	}
	c := &call{Server: s, Message: m, args: m.Args()}
	found, err := s.findMethod(m)
	// Notify makes do with the start of a huge message, and with the wrong integers.
	lenient := m.Path == notificationsPath
	switch {
	case err != nil:
		c.refuse(err)
	case !found.in.accepts(c.args, lenient):
		c.refuse(fmt.Errorf("%s takes (%s), but got the types %q", found.name, found.in, m.Signature))
	case m.Size > buswire.MaxSize && !lenient:
		c.refuse(fmt.Errorf("the call is %w: got %d bytes, but an icon or view takes at most %d MiB, and text or a title %d KiB",
			model.ErrTooLong, m.Size, images.MaxBytes>>20, model.MaxText>>10))
	default:
		found.serve(c)
	}
}

func (s *Server) findMethod(m *buswire.Message) (*method, error) {
	interfaces := s.interfacesAt(m.Path)
	for _, i := range interfaces {
		if m.Interface != i.name && m.Interface != "" {
			continue
		}
		if at := slices.IndexFunc(i.methods, func(candidate method) bool { return candidate.name == m.Member }); at >= 0 {
			return &i.methods[at], nil
		}
		if m.Interface != "" {
			var names []string
			for _, known := range i.methods {
				names = append(names, known.name)
			}
			return nil, namedError{standard("UnknownMethod"), value.Unknown("method", m.Member, names)}
		}
	}
	if !slices.Contains(s.paths(), m.Path) {
		return nil, namedError{standard("UnknownObject"), value.Unknown("object", m.Path, s.paths())}
	}
	return nil, namedError{standard("UnknownMethod"), fmt.Errorf("%s has no method %s.%s", m.Path, m.Interface, m.Member)}
}

// runInOrder runs the rest of a call once its sender's earlier calls are done.
// If the rest is slow, it runs off the bus reader.
func (c *call) runInOrder(slow bool, rest func()) {
	if !c.peers.schedule(c.Sender, slow, task{rest, c.Size + taskOverhead}) {
		c.refuse(namedError{buswire.LimitsExceeded, fmt.Errorf("%d MiB of calls are waiting for files to be read or written", maxBacklog>>20)})
	}
}

// withState runs an operation under the manager's lock. The operation answers the call.
func (c *call) withState(operation func(*manager.State)) {
	c.runInOrder(false, func() { c.Manager.Do(operation) })
}

// answerFromState answers a call with what an operation returns under the manager's lock.
func (c *call) answerFromState(operation func(*manager.State) (results, error)) {
	c.withState(func(state *manager.State) { c.answer(operation(state)) })
}

func (c *call) answer(out results, err error) {
	if err != nil {
		c.refuse(err)
		return
	}
	c.conn.Reply(c.Message, out...)
}

func (c *call) refuse(err error) { c.conn.Refuse(c.Message, errorName(err), err.Error()) }

// namedError carries its D-Bus name. Other errors get theirs from errorName.
type namedError struct {
	name string
	error
}

func standard(name string) string { return buswire.BusName + ".Error." + name }

// failed marks an error as the daemon's fault, not the caller's.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return namedError{standard("Failed"), err}
}

func errorName(err error) string {
	var named namedError
	switch {
	case errors.As(err, &named):
		return named.name
	case errors.Is(err, queue.ErrFull):
		return toastName + ".Error.QueueFull"
	case errors.Is(err, manager.ErrBlocked):
		return toastName + ".Error.Blocked"
	case errors.Is(err, manager.ErrRateLimited):
		return toastName + ".Error.RateLimited"
	case errors.Is(err, manager.ErrNotFound):
		return toastName + ".Error.NotFound"
	case errors.Is(err, model.ErrTooLong), errors.Is(err, images.ErrTooLarge), errors.Is(err, queue.ErrImageBytes):
		return buswire.LimitsExceeded
	case errors.Is(err, manager.ErrClosed):
		return standard("NoServer")
	}
	return standard("InvalidArgs")
}

// blameArgument starts an error with the name of the argument that caused it.
func blameArgument(argument string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", argument, err)
}

// readPairs reads a map argument, in the order sent.
func readPairs(argument string, dict buswire.Item) (list []value.Pair, err error) {
	const most = 64
	for key, item := range dict.Entries() {
		list = append(list, value.Pair{Key: key.Text, Value: item.Value()})
		if len(list) > most {
			return nil, fmt.Errorf("%s: got more than %d entries, want each key once", argument, most)
		}
	}
	return list, nil
}
