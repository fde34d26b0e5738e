package buswire

import (
	"bytes"
	"encoding/binary"
	"iter"
	"math"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// maxDepth is the protocol's limit on nesting.
const maxDepth = 64

// Item is one value within a message. It is decoded only when asked for, and
// what lies past the end of the data reads as zero or empty.
type Item struct {
	// Signature is one complete type.
	Signature string

	data      []byte
	order     binary.ByteOrder
	at, depth int
}

func align(offset, to int) int { return (offset + to - 1) &^ (to - 1) }

// alignment is also the size of the fixed types.
func alignment(code byte) int {
	switch code {
	case 'n', 'q':
		return 2
	case 'b', 'i', 'u', 'h', 's', 'o', 'a':
		return 4
	case 'x', 't', 'd', '(', '{':
		return 8
	}
	return 1
}

// firstType splits a signature after its first complete type.
func firstType(signature string) (first, rest string) {
	depth := 0
	for i := range len(signature) {
		switch signature[i] {
		case 'a':
			continue
		case '(', '{':
			depth++
		case ')', '}':
			depth--
		}
		if depth <= 0 {
			return signature[:i+1], signature[i+1:]
		}
	}
	return signature, ""
}

// child is the item of the given type that starts at or after an offset.
func (it Item) child(signature string, offset int) Item {
	it.depth++
	if signature == "" || it.depth > maxDepth {
		signature = "y"
		offset = len(it.data)
	}
	it.Signature = signature
	it.at = align(offset, alignment(signature[0]))
	return it
}

// sequence lists consecutive items, one for each type in a signature.
func (it Item) sequence(signature string, offset int) []Item {
	items := make([]Item, 0, min(len(signature), 8))
	for signature != "" {
		var first string
		first, signature = firstType(signature)
		items = append(items, it.child(first, offset))
		offset = items[len(items)-1].end()
	}
	return items
}

func (it Item) number(size int) uint64 {
	if it.at+size > len(it.data) {
		return 0
	}
	switch data := it.data[it.at:]; size {
	case 1:
		return uint64(data[0])
	case 2:
		return uint64(it.order.Uint16(data))
	case 4:
		return uint64(it.order.Uint32(data))
	default:
		return it.order.Uint64(data)
	}
}

// counted returns the bytes after a length of the given size.
func (it Item) counted(size int) []byte {
	start := it.at + size
	if end := start + int(it.number(size)); end <= len(it.data) {
		return it.data[start:end]
	}
	return nil
}

// unwrapped looks through variants.
func (it Item) unwrapped() Item {
	for it.Signature == "v" {
		it = it.child(string(it.counted(1)), it.at+2+int(it.number(1)))
	}
	return it
}

// elements gives the offsets of an array's content.
func (it Item) elements() (start, end int) {
	start = it.child(it.Signature[1:], it.at+4).at
	return start, start + int(it.number(4))
}

func (it Item) end() int {
	it = it.unwrapped()
	switch it.Signature[0] {
	case 's', 'o':
		return it.at + 5 + int(it.number(4))
	case 'g':
		return it.at + 2 + int(it.number(1))
	case 'a':
		_, end := it.elements()
		return end
	case '(':
		end := it.at
		for rest := strings.TrimSuffix(it.Signature[1:], ")"); rest != ""; {
			var first string
			first, rest = firstType(rest)
			end = it.child(first, end).end()
		}
		return max(end, it.at+1)
	default:
		return it.at + alignment(it.Signature[0])
	}
}

// Text is the item if it is a string, and otherwise empty.
func (it Item) Text() string { return string(it.unwrapped().textBytes()) }

func (it Item) textBytes() []byte {
	switch it.Signature {
	case "s", "o":
		return it.counted(4)
	case "g":
		return it.counted(1)
	}
	return nil
}

// Value decodes a scalar or a byte array, whatever its width and however many
// variants hold it.
func (it Item) Value() value.Value {
	it = it.unwrapped()
	number := it.number(alignment(it.Signature[0]))
	whole := func(n int64) value.Value { return value.Value{Kind: value.Int, Int: n} }
	switch it.Signature {
	case "s", "o", "g":
		return value.Of(it.Text())
	case "b":
		return value.Value{Kind: value.Bool, Bool: number != 0}
	case "y", "q", "u", "t":
		return whole(int64(min(number, math.MaxInt64)))
	case "n":
		return whole(int64(int16(number)))
	case "i":
		return whole(int64(int32(number)))
	case "x":
		return whole(int64(number))
	case "d":
		return value.Value{Kind: value.Float, Float: math.Float64frombits(number)}
	case "ay":
		data := it.counted(4)
		// A small image must not keep a large message in memory.
		if len(it.data)-len(data) > 4096 {
			data = bytes.Clone(data)
		}
		return value.Value{Kind: value.Bytes, Bytes: data}
	}
	return value.Value{Text: "a value of type " + it.Signature}
}

// Fields lists the members of a struct, or nothing for any other type.
func (it Item) Fields() []Item {
	it = it.unwrapped()
	if it.Signature[0] != '(' {
		return nil
	}
	return it.sequence(strings.TrimSuffix(it.Signature[1:], ")"), it.at)
}

// Elements yields those of an array, or none for any other type or a dictionary.
func (it Item) Elements() iter.Seq[Item] {
	return func(yield func(Item) bool) {
		array := it.unwrapped()
		elementType, isArray := strings.CutPrefix(array.Signature, "a")
		if !isArray || strings.HasPrefix(elementType, "{") {
			return
		}
		for at, end := array.elements(); at < min(end, len(array.data)); {
			element := array.child(elementType, at)
			if !yield(element) {
				return
			}
			at = element.end()
		}
	}
}

// Entries yields those of a dictionary in wire order, or none for any other type.
func (it Item) Entries() iter.Seq2[value.Value, Item] {
	return func(yield func(value.Value, Item) bool) {
		dict := it.unwrapped()
		types, isDict := strings.CutPrefix(dict.Signature, "a{")
		if !isDict {
			return
		}
		keyType, valueType := firstType(strings.TrimSuffix(types, "}"))
		for at, end := dict.elements(); at < min(end, len(dict.data)); {
			key := dict.child(keyType, align(at, 8))
			entry := dict.child(valueType, key.end())
			if !yield(key.Value(), entry) {
				return
			}
			at = entry.end()
		}
	}
}
