package config

import (
	"fmt"
	"image/color"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/toastd/toastd/internal/value"
)

// A setting ties a key to its field.
type setting struct {
	key string
	// read takes a scalar, or one element after another if list is set.
	read func(value.Value) error
	// write gives the value as TOML, or "" if it is unset.
	write func() string
	list  bool
}

type section struct {
	name     string
	settings []setting
}

func field[T any](key string, target *T, parse func(value.Value) (T, error), format func(T) string) setting {
	return setting{
		key: key,
		read: func(v value.Value) (err error) {
			*target, err = parse(v)
			return err
		},
		write: func() string { return format(*target) },
	}
}

func optional[T comparable](key string, target *value.Optional[T], read func(value.Value) error, format func(T) string) setting {
	return setting{key: key, read: read, write: func() string {
		if !target.Set {
			return ""
		}
		return format(target.Value)
	}}
}

// option is the default for the toast option of the same name.
func option[T comparable](c *Config, key string, target *value.Optional[T], format func(T) string) setting {
	return optional(key, target, func(v value.Value) error { return c.Defaults.Set(optionName(key), v, nil) }, format)
}

func colour(key string, target *value.Optional[color.NRGBA]) setting {
	return optional(key, target,
		func(v value.Value) error { return target.Take(v.AsColor()) },
		func(c color.NRGBA) string { return quote(value.FormatColor(c)) })
}

func text(key string, target *string) setting { return field(key, target, value.Value.AsString, quote) }

func boolean(key string, target *bool) setting {
	return field(key, target, value.Value.AsBool, strconv.FormatBool)
}

func whole(key string, target *int, least, most int) setting {
	return field(key, target, func(v value.Value) (int, error) { return v.AsInt(least, most) }, strconv.Itoa)
}

func number(key string, target *float64, least, most float64) setting {
	return field(key, target, func(v value.Value) (float64, error) { return v.AsFloat(least, most) }, formatFloat)
}

func milliseconds(key string, target *time.Duration, least, most int) setting {
	return field(key, target, func(v value.Value) (time.Duration, error) {
		n, err := v.AsInt(least, most)
		return time.Duration(n) * time.Millisecond, err
	}, func(d time.Duration) string { return fmt.Sprint(d.Milliseconds()) })
}

func keyword[T ~uint8](key string, target *T, names ...string) setting {
	return field(key, target, value.Keywords[T](names).Parse, func(choice T) string { return quote(names[choice]) })
}

func paths(key string, target *[]string) setting {
	return setting{
		key: key, list: true,
		read: func(v value.Value) error {
			if v.Kind != value.String || !filepath.IsAbs(v.Text) {
				return v.Want("an absolute path")
			}
			*target = append(*target, v.Text)
			return nil
		},
		write: func() string {
			quoted := make([]string, len(*target))
			for i, path := range *target {
				quoted[i] = quote(path)
			}
			return "[" + strings.Join(quoted, ", ") + "]"
		},
	}
}
