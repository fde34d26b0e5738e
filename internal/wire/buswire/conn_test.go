package buswire

import (
	"errors"
	"fmt"
	"math"
	"net"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// service is a Conn on a real bus, which drops a sender of anything malformed,
// and a godbus client of it.
type service struct {
	Conn
	bus    *testdesk.Process
	client *dbus.Conn
	object dbus.BusObject
}

func serve(t *testing.T, answer func(*Conn, *Message)) *service {
	desk := testdesk.New(t)
	s := &service{bus: desk.StartBus(), client: desk.Connect()}
	socket, err := DialSession(desk.Getenv)
	testdesk.Must(t, err)
	testdesk.Must(t, s.Connect(socket, func(m *Message) {
		if m.Type == MethodCall {
			answer(&s.Conn, m)
		}
	}))
	t.Cleanup(s.Close)
	s.object = s.client.Object(s.Bus.Names()[0], "/test")
	return s
}

func (s *service) signals(t *testing.T) <-chan *dbus.Signal {
	testdesk.Must(t, s.client.AddMatchSignal(dbus.WithMatchInterface("test.Signals")))
	signals := make(chan *dbus.Signal, 16)
	s.client.Signal(signals)
	return signals
}

func TestGodbusReadsEveryArg(t *testing.T) {
	type dict = map[string]dbus.Variant
	v := dbus.MakeVariant
	nested := Dict{}.With("n", Int64(-1)).With("inner", Dict{}.With("yes", Bool(true))).With("list", Strings{"a"})
	wantNested := dict{"n": v(int64(-1)), "inner": v(dict{"yes": v(true)}), "list": v([]string{"a"})}
	cases := []struct {
		sent Arg
		want any
	}{
		{String(""), ""},
		{String("文 🎉"), "文 🎉"},
		{String("a\x00b\xffc"), "a\ufffdb\ufffdc"},
		{Bool(false), false},
		{Uint32(math.MaxUint32), uint32(math.MaxUint32)},
		{Int64(math.MinInt64), int64(math.MinInt64)},
		{Strings(nil), []string{}},
		{Strings{"", "abc", "abcd"}, []string{"", "abc", "abcd"}},
		{Variant{Int64(7)}, v(int64(7))},
		{Dict{}, dict{}},
		{nested, wantNested},
		{Dicts{}, []dict{}},
		{Dicts{{}, nested, {}}, []dict{{}, wantNested, {}}},
	}
	s := serve(t, func(c *Conn, m *Message) {
		args := m.Args()
		c.Reply(m, String(args[0].Text()), cases[args[1].Value().Int].sent, String("end"))
	})
	for i, c := range cases {
		// Each value is tried at every alignment.
		for length := range 8 {
			before := strings.Repeat("x", length)
			call := s.object.Call("test.Calls.Get", 0, before, int32(i))
			testdesk.Must(t, call.Err)
			checkEqual(t, call.Body, []any{before, c.want, "end"})
		}
	}
}

func TestRefusals(t *testing.T) {
	s := serve(t, func(c *Conn, m *Message) {
		if m.Member == "Huge" {
			c.Reply(m, String(strings.Repeat("x", maxArray)))
		} else {
			c.Refuse(m, "test.Error.No", "not today")
		}
	})
	for method, want := range map[string]dbus.Error{
		"test.Calls.Other": {Name: "test.Error.No", Body: []any{"not today"}},
		"test.Calls.Huge":  {Name: LimitsExceeded, Body: []any{"the answer is larger than D-Bus can carry"}},
	} {
		got, _ := errors.AsType[dbus.Error](s.object.Call(method, 0).Err)
		checkEqual(t, got, want)
	}
}

func TestPipelinedCallsKeepTheirOrder(t *testing.T) {
	const calls = 2000
	var next int64
	s := serve(t, func(c *Conn, m *Message) {
		if m.Args()[0].Value().Int == next {
			next++
		}
		c.Reply(m, Int64(next))
	})
	for i := range calls {
		testdesk.Must(t, s.object.Go("test.Calls.Count", dbus.FlagNoReplyExpected, nil, int32(i)).Err)
	}
	checkEqual(t, s.object.Call("test.Calls.Count", 0, int32(-1)).Body, []any{int64(calls)})
}

func TestOwnCallsWorkBesideIncomingOnes(t *testing.T) {
	s := serve(t, func(c *Conn, m *Message) { c.Reply(m) })
	answers := make(chan *dbus.Call, 200)
	for range cap(answers) {
		s.object.Go("test.Calls.Ping", 0, answers)
		if owner := testdesk.NameOwner(s.Bus, BusName); owner != BusName {
			t.Fatalf("the bus's name is owned by %q", owner)
		}
	}
	for range cap(answers) {
		testdesk.Must(t, testdesk.Receive(t, "an answer", answers).Err)
	}
}

func TestCloseSendsWhatWaits(t *testing.T) {
	s := serve(t, func(c *Conn, _ *Message) {
		c.Emit("/test", "test.Signals", "Farewell", Uint32(7))
		c.Close()
	})
	signals := s.signals(t)
	testdesk.Must(t, s.object.Go("test.Calls.Quit", dbus.FlagNoReplyExpected, nil).Err)
	signal := testdesk.Receive(t, "the signal", signals)
	checkEqual(t, fmt.Sprint(signal.Path, " ", signal.Name, signal.Body), "/test test.Signals.Farewell[7]")
	testdesk.Receive(t, "the connection to end", s.Done())
}

func TestSendingToAFrozenBusNeitherWaitsNorReorders(t *testing.T) {
	s := serve(t, func(*Conn, *Message) {})
	signals := s.signals(t)
	s.bus.Signal(syscall.SIGSTOP)
	const count = 2000 // That is many times what a socket holds.
	for i := range count {
		s.Emit("/test", "test.Signals", "Numbered", Uint32(i), String(strings.Repeat("x", 1000)))
	}
	s.bus.Signal(syscall.SIGCONT)
	s.Close()
	for i := range count {
		checkEqual(t, testdesk.Receive(t, "a signal", signals).Body[0], uint32(i))
	}
}

func TestLosingTheBusEndsTheConnection(t *testing.T) {
	s := serve(t, func(*Conn, *Message) {})
	s.bus.Signal(syscall.SIGKILL)
	testdesk.Receive(t, "the connection to end", s.Done())
	s.Emit("/test", "test.Signals", "TooLate")
}

func TestDialSession(t *testing.T) {
	dir := testdesk.New(t).Dir
	for _, name := range []string{filepath.Join(dir, "bus"), filepath.Join(dir, "a b"), "@" + dir} {
		listener, err := net.Listen("unix", name)
		testdesk.Must(t, err)
		t.Cleanup(func() { _ = listener.Close() })
	}
	for _, c := range []struct{ address, runtimeDir, want string }{
		{"unix:path=" + dir + "/a%20b,guid=00", "", dir + "/a b"},
		{"unix:guid=00,abstract=" + dir, "", "@" + dir},
		{"unix:path=" + dir + "/gone;unix:path=" + dir + "/bus;", "", dir + "/bus"},
		{"", dir, dir + "/bus"},
		{"autolaunch:", dir, dir + "/bus"},
		{"", "", "DBUS_SESSION_BUS_ADDRESS is not set"},
		{"launchd:env=BUS", dir, `bus address "launchd:env=BUS" is not a Unix socket`},
	} {
		env := map[string]string{"DBUS_SESSION_BUS_ADDRESS": c.address, "XDG_RUNTIME_DIR": c.runtimeDir}
		socket, err := DialSession(func(name string) string { return env[name] })
		if err != nil {
			checkEqual(t, err.Error(), c.want)
			continue
		}
		checkEqual(t, socket.RemoteAddr().String(), c.want)
		testdesk.Must(t, socket.Close())
	}
}
