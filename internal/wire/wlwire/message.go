// Package wlwire speaks the Wayland wire protocol, for the few interfaces that
// a toast needs.
package wlwire

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
)

// ID names a protocol object. Zero is the null object.
type ID uint32

// Opcode numbers a request or an event within its interface.
type Opcode uint16

const (
	wordSize   = 4
	headerSize = 2 * wordSize
)

// ErrMalformed means that the peer sent bytes that are not a Wayland message.
var ErrMalformed = errors.New("malformed Wayland message")

// Message is a request or an event. Its methods read the arguments in order;
// after one fails, they return zero and Err says why.
type Message struct {
	Object ID
	Opcode Opcode

	args []byte
	err  error
}

// Decode reads the message at the start of data and returns its length, which
// is 0 if the message is not all there yet.
func Decode(data []byte) (Message, int, error) {
	if len(data) < headerSize {
		return Message{}, 0, nil
	}
	object := ID(binary.NativeEndian.Uint32(data))
	sizeAndOpcode := binary.NativeEndian.Uint32(data[wordSize:])
	size := int(sizeAndOpcode >> 16)
	if size < headerSize || size%wordSize != 0 {
		return Message{}, 0, fmt.Errorf("%w: object %d, length %d", ErrMalformed, object, size)
	}
	if len(data) < size {
		return Message{}, 0, nil
	}
	return Message{Object: object, Opcode: Opcode(sizeAndOpcode), args: data[headerSize:size]}, size, nil
}

// Err reports an argument that was missing or malformed.
func (m *Message) Err() error { return m.err }

// Uint reads a uint argument.
func (m *Message) Uint() uint32 {
	if len(m.args) < wordSize {
		m.fail("an argument is missing")
		return 0
	}
	value := binary.NativeEndian.Uint32(m.args)
	m.args = m.args[wordSize:]
	return value
}

// Int reads an int argument.
func (m *Message) Int() int { return int(int32(m.Uint())) }

// ID reads an object or new_id argument.
func (m *Message) ID() ID { return ID(m.Uint()) }

// Text reads a string argument. A null string reads as empty.
func (m *Message) Text() string {
	data := m.array()
	if len(data) == 0 {
		return ""
	}
	if bytes.IndexByte(data, 0) != len(data)-1 {
		m.fail("a string does not end at its terminator")
		return ""
	}
	return string(data[:len(data)-1])
}

// Uints reads an array argument that holds 32-bit values.
func (m *Message) Uints() []uint32 {
	var values []uint32
	for data := m.array(); len(data) >= wordSize; data = data[wordSize:] {
		values = append(values, binary.NativeEndian.Uint32(data))
	}
	return values
}

func (m *Message) array() []byte {
	length := m.Uint()
	if uint64(length) > uint64(len(m.args)) {
		m.fail("a string or array is longer than its message")
		return nil
	}
	data := m.args[:length]
	m.args = m.args[len(data)+padding(len(data)):]
	return data
}

func (m *Message) fail(problem string) {
	m.args = nil
	if m.err == nil {
		m.err = fmt.Errorf("%w: object %d, opcode %d: %s", ErrMalformed, m.Object, m.Opcode, problem)
	}
}

func padding(length int) int { return -length & (wordSize - 1) }

// Args appends arguments to a queued message. It is valid until the next
// message is queued or the socket is flushed.
type Args struct {
	queue *[]byte
	start int
	op    Opcode
}

func encode(queue *[]byte, object ID, op Opcode) Args {
	return Args{queue, len(*queue), op}.Uint(uint32(object), 0)
}

// Uint appends uint arguments.
func (a Args) Uint(values ...uint32) Args {
	for _, value := range values {
		*a.queue = binary.NativeEndian.AppendUint32(*a.queue, value)
	}
	return a.updateHeader()
}

// Int appends int arguments.
func (a Args) Int(values ...int) Args {
	for _, value := range values {
		a.Uint(uint32(value))
	}
	return a
}

// ID appends object or new_id arguments.
func (a Args) ID(objects ...ID) Args {
	for _, object := range objects {
		a.Uint(uint32(object))
	}
	return a
}

// Text appends a string argument.
func (a Args) Text(text string) Args {
	length := len(text) + 1
	a.Int(length)
	*a.queue = append(*a.queue, text...)
	*a.queue = append(*a.queue, make([]byte, 1+padding(length))...)
	return a.updateHeader()
}

// Uints appends an array argument of 32-bit values.
func (a Args) Uints(values ...uint32) Args {
	return a.Int(len(values) * wordSize).Uint(values...)
}

func (a Args) updateHeader() Args {
	message := (*a.queue)[a.start:]
	binary.NativeEndian.PutUint32(message[wordSize:], uint32(len(message))<<16|uint32(a.op))
	return a
}
