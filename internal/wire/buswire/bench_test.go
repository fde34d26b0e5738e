package buswire

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/godbus/dbus/v5"
)

// BenchmarkReadAndReply is the wire's share of one update of a level.
func BenchmarkReadAndReply(b *testing.B) {
	hints := map[string]dbus.Variant{"value": dbus.MakeVariant(int32(40))}
	frame := encodeCall(b, binary.LittleEndian, "app", uint32(7), "", "Volume", "Speakers", []string{}, hints, int32(-1))
	source := bytes.NewReader(nil)
	c := &Conn{batching: true, in: reader{Reader: bufio.NewReader(source)}}
	b.ReportAllocs()
	for b.Loop() {
		source.Reset(frame)
		c.out = c.out[:0]
		call, _, err := c.in.readMessage()
		if err != nil {
			b.Fatal(err)
		}
		for _, hint := range call.Args()[6].Entries() {
			c.Reply(call, Uint32(hint.Value().Int))
		}
	}
}
