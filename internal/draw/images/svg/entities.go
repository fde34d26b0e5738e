package svg

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"
)

var entityDeclaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`<!ENTITY\s+(\S+)\s+(?:"([^"]*)"|'([^']*)')?`)
})

// entities holds a document's own entities, in which Illustrator keeps styles
// and namespaces. One that names a file is empty.
type entities struct {
	values map[string][]byte
	// room is how many more bytes they may add. It ends below zero if that was too few.
	room int
}

// expandEntities fails if the entities would add more than MaxBytes.
func expandEntities(data []byte) ([]byte, error) {
	header := data[:min(len(data), maxHeaderBytes)]
	if !bytes.Contains(header, []byte("<!ENTITY")) {
		return data, nil
	}
	e := entities{values: map[string][]byte{}, room: MaxBytes}
	escapeQuotes := strings.NewReplacer(`"`, "&quot;", "'", "&apos;")
	for _, match := range entityDeclaration().FindAllSubmatch(header, -1) {
		value := slices.Concat(match[2], match[3])
		if !bytes.Contains(value, []byte("<")) {
			value = []byte(escapeQuotes.Replace(string(value)))
		}
		e.values[string(match[1])] = e.expand(value)
	}
	// The declarations are passed over, as a value's quotes could end another's.
	body := max(0, bytes.Index(header, []byte("]>")))
	data = slices.Concat(data[:body], e.expand(data[body:]))
	if e.room < 0 {
		return nil, errTooComplex
	}
	return data, nil
}

func (e *entities) expand(text []byte) (expanded []byte) {
	for piece := range bytes.SplitAfterSeq(text, []byte(";")) {
		if start := bytes.LastIndexByte(piece, '&'); start >= 0 {
			value, declared := e.values[string(bytes.TrimSuffix(piece[start+1:], []byte(";")))]
			if e.room -= len(value); declared && e.room >= 0 {
				piece = slices.Concat(piece[:start], value)
			}
		}
		expanded = append(expanded, piece...)
	}
	return expanded
}
