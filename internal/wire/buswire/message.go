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

// The offsets of the lengths in a header.
const (
	bodyLengthAt   = 4
	fieldsLengthAt = 12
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
	bodyAt = align(fixedHeader+int(order.Uint32(header[fieldsLengthAt:])), 8)
	return order, bodyAt, bodyAt + int(order.Uint32(header[bodyLengthAt:]))
}

// reader reads messages from a stream.
type reader struct {
	*bufio.Reader
	// lastFields are the header fields last seen, by their codes. In a burst they
	// repeat, and need no new strings.
	lastFields [fieldSignature + 1]string
}

// frameBuffered reports whether the next message can be read without waiting.
func (in *reader) frameBuffered() bool {
	if in.Buffered() < fixedHeader {
		return false
	}
	header, _ := in.Peek(fixedHeader)
	_, _, size := frameSizes(header)
	return size <= in.Buffered()
}

func (in *reader) readMessage() (message *Message, frame []byte, err error) {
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
	_, err = io.ReadFull(in, frame)
	if err == nil {
		_, err = in.Discard(size - kept)
	}
	if err != nil {
		return nil, nil, err
	}
	m := &Message{
		Type: Type(frame[1]), Size: size, serial: order.Uint32(frame[8:]), noReply: frame[2]&flagNoReply != 0,
		body: Item{data: frame, order: order, at: bodyAt},
	}
	in.readHeaderFields(m)
	return m, frame, nil
}

// readHeaderFields reads the header's array of codes and variants.
func (in *reader) readHeaderFields(m *Message) {
	texts := [...]*string{
		fieldPath: &m.Path, fieldInterface: &m.Interface, fieldMember: &m.Member,
		fieldDestination: &m.Destination, fieldSender: &m.Sender, fieldSignature: &m.Signature,
	}
	frame := m.body.data
	for at := fixedHeader; at < min(m.body.at, len(frame)); {
		code := int(frame[at])
		field := m.body.child("v", at+1).unwrapped()
		if code < len(texts) && texts[code] != nil {
			if text := field.textBytes(); string(text) != in.lastFields[code] {
				in.lastFields[code] = string(text)
			}
			*texts[code] = in.lastFields[code]
		}
		at = align(field.end(), 8)
	}
}
