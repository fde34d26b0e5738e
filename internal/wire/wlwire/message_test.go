package wlwire

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"
)

func words(values ...uint32) []byte {
	data, _ := binary.Append(nil, binary.NativeEndian, values)
	return data
}

func TestEncodingPadsStringsAndCountsTheTerminator(t *testing.T) {
	var got []byte
	encode(&got, 7, 2).Int(-1).Text("abcd").Text("abc")
	encode(&got, 8, 6)
	want := slices.Concat(words(7, 32<<16|2, 0xffffffff, 5), []byte("abcd\x00\x00\x00\x00"), words(4), []byte("abc\x00"), words(8, 8<<16|6))
	if !bytes.Equal(got, want) {
		t.Errorf("got  %x\nwant %x", got, want)
	}
}

func TestMalformedMessages(t *testing.T) {
	for name, data := range map[string][]byte{
		"shorter than its header": words(1, 4<<16),
		"not whole words":         words(1, 10<<16, 0),
		"no argument":             words(1, 8<<16),
		"string past the end":     words(1, 16<<16, 5, 0),
		"string of 4 GiB":         words(1, 16<<16, 0xffffffff, 0),
		"no terminator":           append(words(1, 16<<16, 4), "abcd"...),
		"early terminator":        append(words(1, 16<<16, 4), "a\x00c\x00"...),
	} {
		message, _, err := Decode(data)
		if err == nil {
			message.Text()
			err = message.Err()
		}
		if !errors.Is(err, ErrMalformed) {
			t.Errorf("%s: got error %v", name, err)
		}
	}
}

func FuzzRoundTrip(f *testing.F) {
	f.Add(uint32(3), uint16(1), int32(-5), "toastd")
	f.Add(uint32(FirstServerID), uint16(0xffff), int32(0), "")
	f.Fuzz(func(t *testing.T, object uint32, op uint16, number int32, text string) {
		text = strings.ReplaceAll(text[:min(len(text), 4000)], "\x00", "")
		list := []uint32{object, uint32(op)}
		var data []byte
		encode(&data, ID(object), Opcode(op)).Text(text).Int(int(number)).Uints(list...).ID(ID(object))
		if _, size, err := Decode(data[:len(data)-1]); size != 0 || err != nil {
			t.Fatalf("an unfinished message gave length %d, error %v", size, err)
		}
		m, size, err := Decode(data)
		if err != nil || size != len(data) || m.Object != ID(object) || m.Opcode != Opcode(op) ||
			m.Text() != text || m.Int() != int(number) || !slices.Equal(m.Uints(), list) || m.ID() != ID(object) || m.Err() != nil {
			t.Fatalf("%x did not decode to what was encoded: %v, %v", data, err, m.Err())
		}
	})
}

// FuzzDispatch gives a client any bytes, and reads any arguments from them.
func FuzzDispatch(f *testing.F) {
	var seed []byte
	encode(&seed, 2, 0).Uint(1).Text("wl_output").Uints(2, 3)
	encode(&seed, Display, DisplayDeleteIDEvent).ID(2)
	encode(&seed, Display, DisplayDeleteIDEvent).ID(2)
	encode(&seed, Display, DisplayErrorEvent).ID(2).Uint(1).Text("two\nlines")
	f.Add(seed, []byte{0, 1, 2})
	f.Add(words(2, 12<<16, 0xffffffff), []byte{1, 2})
	f.Fuzz(func(t *testing.T, stream, signature []byte) {
		c := newClient(Socket{})
		c.in = stream
		c.New(func(m *Message) {
			for _, kind := range signature {
				switch kind % 3 {
				case 0:
					m.Uint()
				case 1:
					m.Text()
				case 2:
					m.Uints()
				}
			}
		})
		err := c.Dispatch()
		if _, reported := errors.AsType[*ProtocolError](err); err != nil && !reported && !errors.Is(err, ErrMalformed) {
			t.Fatalf("unexpected error %v", err)
		}
		if err != nil && strings.Contains(err.Error(), "\n") {
			t.Fatalf("the error %q is not one line", err)
		}
		if first, second := c.New(nil), c.New(nil); first == second || min(first, second) <= Display {
			t.Fatalf("new objects got the ids %d and %d", first, second)
		}
	})
}
