package config

import (
	"fmt"
	"image/color"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/toastd/toastd/internal/core/options"
	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/internal/screen/placement"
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

// sections lists every fixed key, in the order that they are printed.
func (c *Config) sections() []section {
	m, p := &c.Metrics, &c.Defaults.Placement
	const day = 24 * 60 * 60 * 1000
	return []section{
		{"text", []setting{
			text("font", &m.Font), number("size", &m.FontSize, 4, 200), whole("max_lines", &m.MaxLines, 1, 100),
		}},
		{"window", []setting{
			milliseconds("animation_ms", &c.Animation, 0, 5000), whole("max_width", &m.MaxWidth, 64, 8000),
			whole("radius", &m.Radius, 0, 500), whole("padding_x", &m.PaddingX, 0, 200), whole("padding_y", &m.PaddingY, 0, 200),
			whole("icon_size", &m.IconSize, 8, 256), whole("icon_gap", &m.IconGap, 0, 200),
			boolean("shadow", &m.Shadow), boolean("keep_screen_on", &c.KeepScreenOn),
		}},
		{"theme", append([]setting{
			keyword("scheme", &c.Scheme, "auto", "dark", "light"), text("icon_theme", &c.IconTheme),
		}, c.Colors.settings()...)},
		{"placement", []setting{
			option(c, "gravity", &p.Gravity, func(g placement.Gravity) string { return quote(g.String()) }),
			option(c, "x", &p.X, strconv.Itoa), option(c, "y", &p.Y, strconv.Itoa),
			option(c, "horizontal_margin", &p.HorizontalMargin, formatFloat),
			option(c, "vertical_margin", &p.VerticalMargin, formatFloat),
			option(c, "direction", &p.Direction, func(d placement.Direction) string { return quote(placement.Directions[d]) }),
			option(c, "output", &c.Defaults.Output, quote),
		}},
		{"durations", []setting{
			milliseconds("short_ms", &c.Short, int(value.MinDuration), int(value.MaxDuration)),
			milliseconds("long_ms", &c.Long, int(value.MinDuration), int(value.MaxDuration)),
			number("scale", &c.DurationScale, 1, 20),
		}},
		{"queue", []setting{
			whole("max_visible", &c.MaxVisible, 1, 32), whole("max_per_app", &c.MaxPerApp, 1, 100_000),
			whole("max_total", &c.MaxTotal, 1, 100_000), keyword("order", &c.Order, "fifo", "fair"),
			milliseconds("max_wait_ms", &c.MaxWait, 0, day), whole("history", &c.History, 0, 5000),
			paths("system_callers", &c.SystemCallers),
		}},
		{"notifications", []setting{
			boolean("enabled", &c.Notifications),
			milliseconds("max_timeout_ms", &c.MaxNotificationTimeout, int(value.MinDuration), int(value.MaxDuration)),
		}},
	}
}

func (c *Colors) settings() []setting {
	return []setting{colour("background", &c.Background), colour("foreground", &c.Foreground), colour("accent", &c.Accent)}
}

func (s *Style) settings() []setting {
	return append(s.Colors.settings(), setting{
		key: "icon",
		read: func(v value.Value) (err error) {
			s.iconName = v.Text
			s.Icon, err = options.ParseIcon(v)
			return err
		},
		write: func() string { return quote(s.iconName) },
	})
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
	return optional(key, target, func(v value.Value) error { return c.Defaults.Set(optionName(key), v) }, format)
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
