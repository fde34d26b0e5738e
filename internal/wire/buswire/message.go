package buswire

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
)

// BusName is the bus's own name and interface.
const BusName = "org.freedesktop.DBus"

// Type is the kind of a message.
type Type byte

// The kinds of message.
const (
	MethodCall Type = iota + 1
	methodReturn
	methodError
	Signal
)

// The codes of header fields.
const (
	fieldPath = iota + 1
	fieldInterface
	fieldMember
	fieldErrorName
	fieldReplySerial
	fieldDestination
	fieldSender
	fieldSignature
)

const (
	// MaxSize is the largest message that is read whole.
	MaxSize = 40 << 20
	// truncatedSize is how much is kept of a larger one.
	truncatedSize = 1 << 20
	// The protocol's limits.
	maxArray   = 64 << 20
	maxMessage = 128 << 20

	fixedHeader = 16
	flagNoReply = 1
)

var errMalformed = errors.New("the bus sent a malformed message")

// Message is an incoming call or signal.
type Message struct {
	Type                                                    Type
	Sender, Destination, Path, Interface, Member, Signature string
	// Size is in bytes. Past MaxSize, later arguments read as empty.
	Size int

	serial  uint32
	noReply bool
	body    Item
}

// Args returns the arguments, not yet decoded.
func (m *Message) Args() []Item { return m.body.sequence(m.Signature, m.body.at) }

// frameSizes reads a fixed header: where the body starts, and where it ends.
func frameSizes(header []byte) (order binary.ByteOrder, bodyAt, size int) {
	order = binary.LittleEndian
	if header[0] == 'B' {
		order = binary.BigEndian
	}
	bodyAt = align(fixedHeader+int(order.Uint32(header[12:])), 8)
	return order, bodyAt, bodyAt + int(order.Uint32(header[4:]))
}

// frameBuffered reports whether the next message can be read without waiting.
func frameBuffered(in *bufio.Reader) bool {
	if in.Buffered() < fixedHeader {
		return false
	}
	header, _ := in.Peek(fixedHeader)
	_, _, size := frameSizes(header)
	return size <= in.Buffered()
}

func readMessage(in *bufio.Reader) (message *Message, frame []byte, err error) {
	header, err := in.Peek(fixedHeader)
	if err != nil {
		return nil, nil, err
	}
	order, bodyAt, size := frameSizes(header)
	if size > maxMessage {
		return nil, nil, errMalformed
	}
	kept := size
	if size > MaxSize {
		kept = truncatedSize
	}
	frame = make([]byte, kept)
	if _, err = io.ReadFull(in, frame); err == nil {
		_, err = in.Discard(size - kept)
	}
	if err != nil {
		return nil, nil, err
	}
	m := &Message{
		Type: Type(frame[1]), Size: size, serial: order.Uint32(frame[8:]), noReply: frame[2]&flagNoReply != 0,
		body: Item{data: frame, order: order, at: bodyAt},
	}
	fields := [...]*string{
		fieldPath: &m.Path, fieldInterface: &m.Interface, fieldMember: &m.Member,
		fieldDestination: &m.Destination, fieldSender: &m.Sender, fieldSignature: &m.Signature,
	}
	for code, field := range m.body.child("a{yv}", 12).Entries() {
		if code.Int < int64(len(fields)) && fields[code.Int] != nil {
			*fields[code.Int] = field.Text()
		}
	}
	return m, frame, nil
}
