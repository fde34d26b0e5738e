package toasttest

import (
	"bufio"
	"encoding/binary"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/toast"
)

// listen serves as much of D-Bus as package toast uses, and returns the address.
func listen(t testing.TB, r *Recorder) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "toast") //nolint:usetesting // t.TempDir is too long for a socket's path.
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	path := filepath.Join(dir, "bus")
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Net: "unix", Name: path})
	if err != nil {
		t.Fatal(err)
	}
	var accepting, serving sync.WaitGroup
	var peers []*net.UnixConn
	accepting.Go(func() {
		for peer, err := listener.AcceptUnix(); err == nil; peer, err = listener.AcceptUnix() {
			peers = append(peers, peer)
			serving.Go(func() { r.serve(peer) })
		}
	})
	t.Cleanup(func() {
		_ = listener.Close()
		accepting.Wait()
		// Each client gets to hang up, so that the next test's first toast connects anew.
		for _, peer := range peers {
			_ = peer.CloseWrite()
			_ = peer.SetDeadline(time.Now().Add(time.Second))
		}
		serving.Wait()
	})
	return "unix:path=" + dbus.EscapeBusAddressValue(path)
}

// serve ignores a failure to write, as the next read then fails too.
func (r *Recorder) serve(peer net.Conn) {
	defer peer.Close() //nolint:errcheck // Nothing waits to be written.
	in := bufio.NewReader(peer)
	handshake := map[string]string{
		"\x00AUTH": "REJECTED EXTERNAL", "AUTH EXTERNAL": "DATA", "DATA": "OK " + strings.Repeat("0", 32),
	}
	for {
		line, err := in.ReadString('\n')
		answer, ok := handshake[strings.TrimSpace(line)]
		if err != nil || !ok {
			break
		}
		_, _ = io.WriteString(peer, answer+"\r\n")
	}
	for call, err := dbus.DecodeMessage(in); err == nil; call, err = dbus.DecodeMessage(in) {
		for _, message := range r.answer(call) {
			_ = message.EncodeTo(peer, binary.LittleEndian)
		}
	}
}

// answer returns the reply to a call, and the signals that follow it.
func (r *Recorder) answer(call *dbus.Message) []*dbus.Message {
	reply := func(body ...any) []*dbus.Message {
		m := newMessage(dbus.TypeMethodReply, body...)
		m.Headers[dbus.FieldReplySerial] = dbus.MakeVariant(call.Serial())
		return []*dbus.Message{m}
	}
	var (
		t        Toast
		duration int32
		options  map[string]dbus.Variant
	)
	member, _ := call.Headers[dbus.FieldMember].Value().(string)
	switch {
	case member == "Hello":
		return reply(":1.2")
	case member == "AddMatch":
		return reply()
	case member == "EnqueueToastWithOptions" && dbus.Store(call.Body, &t.App, &t.Token, &t.Text, &duration, &options) == nil:
		id := r.add(t, duration, options)
		return append(reply(id), newSignal("ToastShown", id, t.App, t.Token), newSignal("ToastHidden", id, t.App, t.Token, toast.Expired))
	case member == "CancelToast" && dbus.Store(call.Body, &t.App, &t.Token) == nil:
		return reply(r.cancel(func(shown Toast) bool { return shown.App == t.App && shown.Token == t.Token && t.Token != "" }) > 0)
	case member == "CancelAllToasts" && dbus.Store(call.Body, &t.App) == nil:
		return reply(r.cancel(func(shown Toast) bool { return shown.App == t.App }))
	}
	refusal := reply("toasttest only records toasts, and has no " + member)
	refusal[0].Type = dbus.TypeError
	refusal[0].Headers[dbus.FieldErrorName] = dbus.MakeVariant("org.freedesktop.DBus.Error.UnknownMethod")
	return refusal
}

func newMessage(kind dbus.Type, body ...any) *dbus.Message {
	return &dbus.Message{Type: kind, Body: body, Headers: map[dbus.HeaderField]dbus.Variant{
		dbus.FieldSender:    dbus.MakeVariant(":1.1"),
		dbus.FieldSignature: dbus.MakeVariant(dbus.SignatureOf(body...)),
	}}
}

func newSignal(member string, body ...any) *dbus.Message {
	signal := newMessage(dbus.TypeSignal, body...)
	signal.Headers[dbus.FieldPath] = dbus.MakeVariant(dbus.ObjectPath("/org/toastd/Toast1"))
	signal.Headers[dbus.FieldInterface] = dbus.MakeVariant("org.toastd.Toast1")
	signal.Headers[dbus.FieldMember] = dbus.MakeVariant(member)
	return signal
}
