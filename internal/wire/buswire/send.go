package buswire

import (
	"encoding/binary"
	"strings"
	"unicode/utf8"
)

// LimitsExceeded is the standard error for something too large.
const LimitsExceeded = BusName + ".Error.LimitsExceeded"

// Arg is a value to send. The types below are the ones that the daemon needs.
type Arg interface {
	signature() string
	// encode appends the value to a message, which must start the slice.
	encode(message []byte) []byte
}

// The types of Arg, by their D-Bus signatures.
type (
	// String is s.
	String string
	// Bool is b.
	Bool bool
	// Uint32 is u.
	Uint32 uint32
	// Int64 is x.
	Int64 int64
	// Strings is as.
	Strings []string
	// Variant is v.
	Variant struct{ Arg Arg }
	// Dict is a{sv}.
	Dict []entry
	// Dicts is aa{sv}.
	Dicts []Dict
)

type entry struct {
	key   string
	value Arg
}

// With returns the dictionary with one more entry.
func (d Dict) With(key string, value Arg) Dict { return append(d, entry{key, value}) }

func (String) signature() string  { return "s" }
func (Bool) signature() string    { return "b" }
func (Uint32) signature() string  { return "u" }
func (Int64) signature() string   { return "x" }
func (Strings) signature() string { return "as" }
func (Variant) signature() string { return "v" }
func (Dict) signature() string    { return "a{sv}" }
func (Dicts) signature() string   { return "aa{sv}" }

func pad(b []byte, to int) []byte { return append(b, make([]byte, align(len(b), to)-len(b))...) }

func (n Uint32) encode(b []byte) []byte {
	return binary.LittleEndian.AppendUint32(pad(b, 4), uint32(n))
}

func (n Int64) encode(b []byte) []byte { return binary.LittleEndian.AppendUint64(pad(b, 8), uint64(n)) }

func (v Bool) encode(b []byte) []byte {
	if v {
		return Uint32(1).encode(b)
	}
	return Uint32(0).encode(b)
}

func (s String) encode(b []byte) []byte {
	text := string(s)
	// The bus disconnects a sender of either.
	if !utf8.ValidString(text) || strings.IndexByte(text, 0) >= 0 {
		text = strings.ReplaceAll(strings.ToValidUTF8(text, "\ufffd"), "\x00", "\ufffd")
	}
	return append(append(Uint32(len(text)).encode(b), text...), 0)
}

func encodeSignature(b []byte, signature string) []byte {
	return append(append(append(b, byte(len(signature))), signature...), 0)
}

func (v Variant) encode(b []byte) []byte {
	return v.Arg.encode(encodeSignature(b, v.Arg.signature()))
}

func (s Strings) encode(b []byte) []byte {
	return encodeArray(b, 4, s, func(s string, b []byte) []byte { return String(s).encode(b) })
}

func (d Dict) encode(b []byte) []byte {
	return encodeArray(b, 8, d, func(e entry, b []byte) []byte {
		return Variant{e.value}.encode(String(e.key).encode(pad(b, 8)))
	})
}

func (d Dicts) encode(b []byte) []byte { return encodeArray(b, 4, d, Dict.encode) }

func encodeArray[T any](b []byte, elementAlignment int, elements []T, encode func(T, []byte) []byte) []byte {
	b = Uint32(0).encode(b)
	lengthAt := len(b) - 4
	b = pad(b, elementAlignment)
	start := len(b)
	for _, element := range elements {
		b = encode(element, b)
	}
	binary.LittleEndian.PutUint32(b[lengthAt:], uint32(len(b)-start))
	return b
}

// Reply answers a call.
func (c *Conn) Reply(call *Message, results ...Arg) {
	if !call.noReply && !c.send(outgoing{kind: methodReturn, answers: call}, results) {
		c.Refuse(call, LimitsExceeded, "the answer is larger than D-Bus can carry")
	}
}

// Refuse answers a call with an error.
func (c *Conn) Refuse(call *Message, name, text string) {
	if !call.noReply {
		c.send(outgoing{kind: methodError, answers: call, errorName: name}, []Arg{String(text)})
	}
}

// Emit broadcasts a signal.
func (c *Conn) Emit(path, iface, member string, args ...Arg) {
	c.send(outgoing{kind: Signal, path: path, iface: iface, member: member}, args)
}

// outgoing is the header of a message to send. Empty fields are left out.
type outgoing struct {
	kind                           Type
	answers                        *Message
	path, iface, member, errorName string
}

func (h outgoing) encode(b []byte, serial uint32, signature string) []byte {
	const protocolVersion = 1
	b = append(b, 'l', byte(h.kind), flagNoReply, protocolVersion, 0, 0, 0, 0)
	b = Uint32(serial).encode(b)
	b = Uint32(0).encode(b)
	if h.answers != nil {
		b = Uint32(h.answers.serial).encode(startField(b, fieldReplySerial, "u"))
		b = encodeTextField(b, fieldDestination, "s", h.answers.Sender)
	}
	b = encodeTextField(b, fieldPath, "o", h.path)
	b = encodeTextField(b, fieldInterface, "s", h.iface)
	b = encodeTextField(b, fieldMember, "s", h.member)
	b = encodeTextField(b, fieldErrorName, "s", h.errorName)
	b = encodeSignature(startField(b, fieldSignature, "g"), signature)
	binary.LittleEndian.PutUint32(b[fieldsLengthAt:], uint32(len(b)-fixedHeader))
	return pad(b, 8)
}

func startField(b []byte, code byte, signature string) []byte {
	return encodeSignature(append(pad(b, 8), code), signature)
}

func encodeTextField(b []byte, code byte, signature, text string) []byte {
	if text == "" {
		return b
	}
	return String(text).encode(startField(b, code, signature))
}

func (c *Conn) send(h outgoing, args []Arg) (fits bool) {
	var signature string
	for _, arg := range args {
		signature += arg.signature()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	// The message is built in the output's spare room, where it usually fits.
	b := h.encode(c.out[len(c.out):], c.serials.GetSerial(), signature)
	bodyAt := len(b)
	for _, arg := range args {
		b = arg.encode(b)
	}
	if len(b) > maxArray {
		return false
	}
	binary.LittleEndian.PutUint32(b[bodyLengthAt:], uint32(len(b)-bodyAt))
	c.out = append(c.out, b...)
	c.flush()
	return true
}
