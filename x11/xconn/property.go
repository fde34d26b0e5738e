package xconn

import (
	"encoding/binary"

	"github.com/BurntSushi/xgb/xproto"
)

// propertyLimit is the most that is read of a property, in 32-bit words.
const propertyLimit = 1 << 18

// Intern looks up atoms by name, in one round trip.
func (c *Conn) Intern(atoms map[string]*xproto.Atom) error {
	cookies := make(map[*xproto.Atom]xproto.InternAtomCookie, len(atoms))
	for name, atom := range atoms {
		cookies[atom] = xproto.InternAtom(c.X, false, uint16(len(name)), name)
	}
	for atom, cookie := range cookies {
		reply, err := Reply(c, cookie)
		if err != nil {
			return err
		}
		*atom = reply.Atom
	}
	return nil
}

// Property is a window property that has been asked for. One that is missing,
// or whose window is gone, reads as empty.
type Property struct {
	conn   *Conn
	cookie xproto.GetPropertyCookie
}

// Property asks for a property without waiting, so that many can share one
// round trip. The result can be read once.
func (c *Conn) Property(window xproto.Window, name xproto.Atom) Property {
	return Property{c, xproto.GetProperty(c.X, false, window, name, xproto.GetPropertyTypeAny, 0, propertyLimit)}
}

func (p Property) value(format byte) []byte {
	reply, err := Reply(p.conn, p.cookie)
	if err != nil || reply.Format != format {
		return nil
	}
	return reply.Value
}

// Text waits for a property of bytes.
func (p Property) Text() string { return string(p.value(8)) }

// Words waits for a property of numbers, atoms or windows.
func (p Property) Words() []uint32 {
	value := p.value(32)
	words := make([]uint32, len(value)/4)
	for i := range words {
		words[i] = binary.LittleEndian.Uint32(value[4*i:])
	}
	return words
}

// Word waits for a property of one number, atom or window. It is 0 if missing.
func (p Property) Word() uint32 {
	if words := p.Words(); len(words) > 0 {
		return words[0]
	}
	return 0
}

// SetText sets a property of bytes.
func (c *Conn) SetText(window xproto.Window, name, kind xproto.Atom, text string) {
	xproto.ChangeProperty(c.X, xproto.PropModeReplace, window, name, kind, 8, uint32(len(text)), []byte(text))
}

// SetWords sets a property of numbers, atoms or windows.
func (c *Conn) SetWords(window xproto.Window, name, kind xproto.Atom, words ...uint32) {
	var value []byte
	for _, word := range words {
		value = binary.LittleEndian.AppendUint32(value, word)
	}
	xproto.ChangeProperty(c.X, xproto.PropModeReplace, window, name, kind, 32, uint32(len(words)), value)
}
