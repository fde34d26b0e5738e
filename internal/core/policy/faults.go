package policy

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// jsonKinds names what each kind of field in a document takes.
var jsonKinds = map[reflect.Kind]string{
	reflect.Bool: "true or false", reflect.Int: "a whole number", reflect.String: "a string", reflect.Map: "an object", reflect.Struct: "an object",
}

// explain gives an error from package json its line, and words that are not Go's.
func explain(data []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return atOffset(data, syntax.Offset, err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("got a JSON %s, want %s", wrong.Value, jsonKinds[wrong.Type.Kind()])
		if key := wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:]; key != "" {
			err = fmt.Errorf("%s: %w", value.Quote(key), err)
		}
		return atOffset(data, wrong.Offset, err)
	}
	// These two errors have no offset, and the first has no type either.
	if quoted, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		key, _ := strconv.Unquote(quoted)
		return atKey(data, fmt.Errorf("unknown field %s", value.Quote(key)), func(path []string) bool {
			isAppName := len(path) == 2 && path[0] == "apps"
			return path[len(path)-1] == key && !isAppName
		})
	}
	return atPath(data, errors.New(`"until": want a time such as "2030-01-02T15:04:05Z"`), "dnd", "until")
}

func atOffset(data []byte, offset int64, err error) error {
	return fmt.Errorf("line %d: %w", 1+bytes.Count(data[:max(0, offset-1)], []byte("\n")), err)
}

func atPath(data []byte, err error, wanted ...string) error {
	return atKey(data, err, func(path []string) bool { return slices.Equal(path, wanted) })
}

// atKey gives an error the line of the first key whose path is wanted.
func atKey(data []byte, err error, isWanted func(path []string) bool) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	var find func(path []string) bool
	find = func(path []string) bool {
		opener, _ := decoder.Token() // The syntax has been checked.
		if _, nests := opener.(json.Delim); !nests {
			return false
		}
		for decoder.More() {
			inner := path
			if opener == json.Delim('{') {
				key, _ := decoder.Token()
				if inner = append(inner, fmt.Sprint(key)); isWanted(inner) {
					return true
				}
			}
			if find(inner) {
				return true
			}
		}
		_, _ = decoder.Token()
		return false
	}
	if !find(nil) {
		return err
	}
	return atOffset(data, decoder.InputOffset(), err)
}
