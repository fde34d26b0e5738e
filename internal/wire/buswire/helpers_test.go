package buswire

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"reflect"
	"testing"

	"github.com/godbus/dbus/v5"
)

var byteOrders = []binary.ByteOrder{binary.LittleEndian, binary.BigEndian}

// fataler is a testing.T or a rapid.T.
type fataler interface {
	Fatalf(format string, args ...any)
}

// encodeCall has godbus encode a call.
func encodeCall(t fataler, order binary.ByteOrder, args ...any) []byte {
	call := dbus.Message{Type: dbus.TypeMethodCall, Body: args, Headers: map[dbus.HeaderField]dbus.Variant{
		dbus.FieldPath:        dbus.MakeVariant(dbus.ObjectPath("/a/path")),
		dbus.FieldInterface:   dbus.MakeVariant("an.Interface"),
		dbus.FieldMember:      dbus.MakeVariant("Member"),
		dbus.FieldSender:      dbus.MakeVariant(":1.7"),
		dbus.FieldDestination: dbus.MakeVariant("a.Destination"),
		dbus.FieldSignature:   dbus.MakeVariant(dbus.SignatureOf(args...)),
	}}
	var frame bytes.Buffer
	if err := call.EncodeTo(&frame, order); err != nil {
		t.Fatalf("godbus cannot encode %v: %v", args, err)
	}
	return frame.Bytes()
}

func read(frame []byte) (*Message, error) {
	in := reader{Reader: bufio.NewReader(bytes.NewReader(frame))}
	message, _, err := in.readMessage()
	return message, err
}

func mustRead(t fataler, frame []byte) *Message {
	message, err := read(frame)
	if err != nil {
		t.Fatalf("reading %x: %v", frame, err)
	}
	return message
}

func checkEqual(t *testing.T, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %#v\nwant %#v", got, want)
	}
}
