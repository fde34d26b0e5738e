package model

import (
	"fmt"
	"hash/maphash"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// An option is one row of optionTable: what can be done with one field of Options.
type option struct {
	key string
	// takesPath is whether the value may name a file.
	takesPath bool
	set       func(o *Options, key string, v value.Value, pictures PictureParser) error
	// copyIfSet copies the field, unless it was left out of from.
	copyIfSet func(to, from *Options)
	hash      func(*maphash.Hash, *Options)
}

// plain declares an option whose zero value means that it was left out.
func plain[T comparable](key string, field func(*Options) *T, parse func(value.Value) (T, error)) option {
	return option{
		key: key,
		set: func(o *Options, _ string, v value.Value, _ PictureParser) error {
			parsed, err := parse(v)
			if err == nil {
				*field(o) = parsed
			}
			return err
		},
		copyIfSet: func(to, from *Options) {
			var leftOut T
			if *field(from) != leftOut {
				*field(to) = *field(from)
			}
		},
		hash: func(hash *maphash.Hash, o *Options) { maphash.WriteComparable(hash, *field(o)) },
	}
}

// optional declares an option for which zero is a value like any other.
func optional[T comparable](key string, field func(*Options) *value.Optional[T], parse func(value.Value) (T, error)) option {
	return plain(key, field, func(v value.Value) (value.Optional[T], error) {
		parsed, err := parse(v)
		return value.Some(parsed), err
	})
}

// picture declares an option that holds an image. Images compare by content.
func picture(key string, field func(*Options) *Picture, parse func(PictureParser, value.Value) (Picture, error)) option {
	declared := plain(key, field, nil)
	declared.takesPath = true
	declared.set = func(o *Options, _ string, v value.Value, pictures PictureParser) (err error) {
		*field(o), err = parse(pictures, v)
		return err
	}
	declared.hash = func(hash *maphash.Hash, o *Options) {
		var content uint64
		if picture := *field(o); picture != nil {
			content = picture.Hash()
		}
		maphash.WriteComparable(hash, content)
	}
	return declared
}

func findOption(key string) (option, bool) {
	if len(key) >= len(FieldPrefix) && strings.EqualFold(key[:len(FieldPrefix)], FieldPrefix) {
		key = FieldKey
	}
	for _, candidate := range optionTable {
		if strings.EqualFold(candidate.key, key) {
			return candidate, true
		}
	}
	return option{}, false
}

// OptionKeys lists the options.
func OptionKeys() []string {
	keys := make([]string, len(optionTable))
	for i, option := range optionTable {
		keys[i] = option.key
	}
	return keys
}

// ParseOptions reads a set of options. It reads files if ReadsFile says so of any.
func ParseOptions(pairs []value.Pair, pictures PictureParser) (Options, error) {
	var o Options
	for _, pair := range pairs {
		if err := o.Set(pair.Key, pair.Value, pictures); err != nil {
			return Options{}, fmt.Errorf("option %s: %w", value.Quote(pair.Key), err)
		}
	}
	return o, nil
}

// ReadsFile reports whether parsing an option reads a file, from the disk or
// from its bytes, which can be slow.
func ReadsFile(pair value.Pair) bool {
	option, _ := findOption(pair.Key)
	return option.takesPath && IsFile(pair.Value)
}

// Set reads one option. Only an icon or a view needs the parser.
func (o *Options) Set(key string, v value.Value, pictures PictureParser) error {
	option, found := findOption(key)
	if !found {
		return value.Unknown("option", key, OptionKeys())
	}
	return option.set(o, key, v, pictures)
}

// Override replaces the options that a rule sets, and keeps the rest.
func (o *Options) Override(with *Options) {
	// Offsets belong to their gravity, so a placement merges as a whole.
	merged := with.Placement.Over(o.Placement)
	for _, option := range optionTable {
		option.copyIfSet(o, with)
	}
	o.Placement = merged
}
