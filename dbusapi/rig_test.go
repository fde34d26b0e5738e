package dbusapi

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/policy"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/buswire"
)

// A rig is a Server and its manager with no display. The test plays the bus at
// the other end of the socket, so it needs nothing but Go, and can speak for any
// sender. Package e2e has the real bus.
type rig struct {
	*Server
	t   *testing.T
	dir string
	// sender is the connection that calls come from.
	sender string
	// scene is the latest, under the manager's lock.
	scene scene.Scene

	socket net.Conn
	// reading is held to freeze the bus.
	reading sync.Mutex
	// heard has the server's replies and signals, in order.
	heard chan *dbus.Message
	// signals are those that came before the latest reply, each as its name and arguments.
	signals []string

	mu     sync.Mutex
	serial uint32
}

// goneSender has left the bus before its calls are handled.
const goneSender = ":1.404"

type dict = map[string]any

func newRig(t *testing.T, toml string, adjust ...func(*Options)) *rig {
	dir, err := os.MkdirTemp("", "bus") //nolint:usetesting // t.TempDir is too long for a socket path.
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	r := &rig{t: t, dir: dir, sender: ":1.7", heard: make(chan *dbus.Message, 1000)}
	cfg, err := config.File{Path: r.writeFile("config.toml", toml)}.Load()
	testdesk.Must(t, err)
	log := slog.New(slog.DiscardHandler)
	toasts := manager.New(cfg, func(next scene.Scene) { r.scene = next }, log)
	options := Options{
		Manager: toasts, Store: policy.NewStore(filepath.Join(dir, "policy.json"), toasts.SetPolicy),
		Backend: "none", Version: "1.2.3", Notifications: true, Log: log,
		Getenv: func(name string) string {
			return map[string]string{"XDG_RUNTIME_DIR": dir, "XDG_DATA_HOME": dir, "XDG_DATA_DIRS": dir}[name]
		},
	}
	for _, change := range adjust {
		change(&options)
	}
	r.Server = New(options)

	listener, err := net.Listen("unix", filepath.Join(dir, "bus"))
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go r.playBus(listener)
	testdesk.Must(t, r.Connect())
	t.Cleanup(r.Close)
	t.Cleanup(toasts.Close)
	testdesk.Must(t, r.TakeNames())
	return r
}

func (r *rig) writeFile(name, content string) string {
	path := filepath.Join(r.dir, name)
	testdesk.Must(r.t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func (r *rig) playBus(listener net.Listener) {
	socket, err := listener.Accept()
	if err != nil {
		return
	}
	defer socket.Close() //nolint:errcheck // The test is over.
	r.mu.Lock()
	r.socket = socket
	r.mu.Unlock()
	in := bufio.NewReader(socket)
	// These answer AUTH, AUTH EXTERNAL and BEGIN. A failure shows in Connect.
	for _, answer := range []string{"REJECTED EXTERNAL\r\n", "OK 0123\r\n", ""} {
		_, _ = in.ReadString('\n')
		_, _ = io.WriteString(socket, answer)
	}
	for {
		m, err := dbus.DecodeMessage(in)
		if err != nil {
			return
		}
		r.reading.Lock()
		r.reading.Unlock() //nolint:staticcheck // It only waits for a thaw.
		if m.Type != dbus.TypeMethodCall {
			r.heard <- m
		} else if m.Flags&dbus.FlagNoReplyExpected == 0 {
			r.answerAsBus(m)
		}
	}
}

func (r *rig) answerAsBus(call *dbus.Message) {
	var answer any
	switch call.Headers[dbus.FieldMember].Value() {
	case "Hello":
		answer = ":1.1"
	case "NameHasOwner":
		answer = call.Body[0] != toastName && call.Body[0] != goneSender
	case "RequestName":
		r.announce("NameAcquired", call.Body[0])
		answer = uint32(dbus.RequestNameReplyPrimaryOwner)
	case "GetConnectionUnixProcessID":
		answer = uint32(os.Getpid())
	}
	r.write(dbus.TypeMethodReply, map[dbus.HeaderField]any{dbus.FieldSender: buswire.BusName, dbus.FieldReplySerial: call.Serial()}, answer)
}

// announce sends one of the bus's own signals.
func (r *rig) announce(member string, args ...any) {
	r.write(dbus.TypeSignal, map[dbus.HeaderField]any{
		dbus.FieldSender: buswire.BusName, dbus.FieldPath: dbus.ObjectPath("/"), dbus.FieldInterface: buswire.BusName, dbus.FieldMember: member,
	}, args...)
}

func (r *rig) write(kind dbus.Type, headers map[dbus.HeaderField]any, args ...any) {
	m := dbus.Message{Type: kind, Body: args, Headers: map[dbus.HeaderField]dbus.Variant{}}
	headers[dbus.FieldSignature] = dbus.SignatureOf(args...)
	for field, value := range headers {
		m.Headers[field] = dbus.MakeVariant(value)
	}
	var frame bytes.Buffer
	if err := m.EncodeTo(&frame, binary.LittleEndian); err != nil {
		r.t.Errorf("encoding %v: %v", m, err)
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.serial++
	binary.LittleEndian.PutUint32(frame.Bytes()[8:], r.serial) // godbus has no way to set it.
	_, _ = r.socket.Write(frame.Bytes())                       // A failure shows as a missing reply.
}

// send makes a call and does not wait. The method may come with its interface.
func (r *rig) send(path, method string, args ...any) {
	headers := map[dbus.HeaderField]any{dbus.FieldSender: r.sender, dbus.FieldPath: dbus.ObjectPath(path), dbus.FieldMember: method}
	if dot := strings.LastIndex(method, "."); dot >= 0 {
		headers[dbus.FieldInterface], headers[dbus.FieldMember] = method[:dot], method[dot+1:]
	}
	r.write(dbus.TypeMethodCall, headers, args...)
}

// reply waits for the next reply.
func (r *rig) reply() *dbus.Call {
	r.t.Helper()
	for {
		switch m := testdesk.Receive(r.t, "a reply", r.heard); m.Type {
		case dbus.TypeSignal:
			r.signals = append(r.signals, signalText(m.Headers[dbus.FieldMember].Value(), m.Body...))
		case dbus.TypeError:
			return &dbus.Call{Err: dbus.Error{Name: m.Headers[dbus.FieldErrorName].Value().(string), Body: m.Body}}
		default:
			return &dbus.Call{Body: m.Body}
		}
	}
}

func signalText(name any, args ...any) string { return fmt.Sprint(name, args) }

func (r *rig) callAt(path, method string, args ...any) *dbus.Call {
	r.t.Helper()
	r.send(path, method, args...)
	return r.reply()
}

func (r *rig) call(method string, args ...any) *dbus.Call {
	r.t.Helper()
	return r.callAt(toastPath, method, args...)
}

// result is the one value that a call must return.
func result[T any](t *testing.T, call *dbus.Call) (value T) {
	t.Helper()
	testdesk.Must(t, call.Store(&value))
	return value
}

func (r *rig) enqueue(app, token, text string, options dict) uint32 {
	r.t.Helper()
	return result[uint32](r.t, r.call("EnqueueToastWithOptions", app, token, text, int32(300_000), options))
}

// notifyArgs are those of Notify.
type notifyArgs struct {
	app                 string
	replaces            uint32
	icon, summary, body string
	actions             []string
	hints               dict
	timeout             int32
}

func (r *rig) tryNotify(n notifyArgs) *dbus.Call {
	r.t.Helper()
	return r.callAt(notificationsPath, "Notify", n.app, n.replaces, n.icon, n.summary, n.body, n.actions, n.hints, n.timeout)
}

func (r *rig) notify(n notifyArgs) uint32 {
	r.t.Helper()
	return result[uint32](r.t, r.tryNotify(n))
}

// request is what the queue holds for a toast.
func (r *rig) request(id uint32) (request model.Request) {
	r.Manager.Do(func(s *manager.State) {
		if t := s.Get(model.ID(id)); t != nil {
			request = *t.Request
		}
	})
	return request
}

// draw does a display's part for the toasts that the queue has offered.
func (r *rig) draw() {
	var offered []scene.Toast
	r.Manager.Do(func(*manager.State) { offered = r.scene.Toasts })
	for _, toast := range offered {
		r.Manager.Drawn(toast)
	}
}

// list calls a method that returns dictionaries.
func (r *rig) list(method string) (all []dict) {
	r.t.Helper()
	for _, entries := range result[[]map[string]dbus.Variant](r.t, r.call(method)) {
		plain := dict{}
		for key, variant := range entries {
			plain[key] = variant.Value()
		}
		all = append(all, plain)
	}
	return all
}

// expectToasts compares the queue, each toast as "app: text".
func (r *rig) expectToasts(want ...string) {
	r.t.Helper()
	var got []string
	for _, toast := range r.list("ListToasts") {
		got = append(got, fmt.Sprint(toast["app"], ": ", toast["text"]))
	}
	equal(r.t, "the toasts", got, want)
}

// expectSignals compares those since the last time whose names have a prefix.
func (r *rig) expectSignals(prefix string, want ...string) {
	r.t.Helper()
	testdesk.Must(r.t, r.call("Ping").Err)
	var got []string
	for _, signal := range r.signals {
		if strings.HasPrefix(signal, prefix) {
			got = append(got, signal)
		}
	}
	r.signals = nil
	equal(r.t, "the signals", got, want)
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// refused wants an error whose name ends in a word, and whose text has some parts.
func refused(t *testing.T, call *dbus.Call, name string, parts ...string) {
	t.Helper()
	got, _ := errors.AsType[dbus.Error](call.Err)
	if !strings.HasSuffix(got.Name, ".Error."+name) {
		t.Errorf("got %v %s (%v), want %s", call.Body, got.Name, call.Err, name)
	}
	for _, part := range parts {
		if !strings.Contains(got.Error(), part) {
			t.Errorf("the error %q lacks %q", got.Error(), part)
		}
	}
}
