// Package options reads a toast's options, from D-Bus or from a config rule.
package options

import (
	"errors"
	"fmt"
	"hash/maphash"
	"image/color"
	"strings"
	"unicode"

	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/screen/placement"
	"github.com/toastd/toastd/queue"
)

// The limits on strings, in bytes.
const (
	MaxName = 255
	MaxText = 64 << 10
)

// ErrTooLong is wrapped by the error for a string past its limit.
var ErrTooLong = errors.New("too long")

// The keywords of the output option. Anything else is an output's name.
const (
	Focused = "focused"
	Primary = "primary"
	All     = "all"
)

const maxOffset = 100_000

// Options are everything about a toast but its text and duration.
type Options struct {
	Owned                  bool
	Placement              placement.Request
	Output                 value.Optional[string]
	Title                  string
	Icon, View             *images.Source
	ViewScale              value.Optional[float64]
	Progress               value.Optional[int]
	Style                  string
	Background, Foreground value.Optional[color.NRGBA]
	Priority               value.Optional[queue.Priority]
	KeepScreenOn           value.Optional[bool]
}

// Keys lists the options.
var Keys = []string{
	"owned", "gravity", "x", "y", "horizontal-margin", "vertical-margin", "direction", "output",
	"title", "icon", "progress", "style", "background", "foreground", "view", "view-scale",
	"priority", "keep-screen-on",
}

// Parse reads a set of options. It reads files if ReadsFile says so of any.
func Parse(pairs []value.Pair) (Options, error) {
	var o Options
	for _, pair := range pairs {
		if err := o.Set(pair.Key, pair.Value); err != nil {
			return Options{}, fmt.Errorf("option %s: %w", value.Quote(pair.Key), err)
		}
	}
	return o, nil
}

// Set reads one option. Whether a style exists is for the config to say.
func (o *Options) Set(key string, v value.Value) (err error) {
	switch strings.ToLower(key) {
	case "owned":
		o.Owned, err = v.AsBool()
	case "gravity":
		err = o.Placement.Gravity.Take(placement.ParseGravity(v))
	case "x":
		err = o.Placement.X.Take(v.AsInt(-maxOffset, maxOffset))
	case "y":
		err = o.Placement.Y.Take(v.AsInt(-maxOffset, maxOffset))
	case "horizontal-margin":
		err = o.Placement.HorizontalMargin.Take(v.AsFloat(-1, 1))
	case "vertical-margin":
		err = o.Placement.VerticalMargin.Take(v.AsFloat(-1, 1))
	case "direction":
		err = o.Placement.Direction.Take(placement.Directions.Parse(v))
	case "output":
		err = o.Output.Take(parseOutput(v))
	case "title":
		o.Title, err = bounded(v, MaxText)
	case "icon":
		o.Icon, err = ParseIcon(v)
	case "progress":
		err = o.Progress.Take(v.AsInt(0, 100))
	case "style":
		o.Style, err = bounded(v, MaxName)
		o.Style = strings.ToLower(o.Style)
	case "background":
		err = o.Background.Take(v.AsColor())
	case "foreground":
		err = o.Foreground.Take(v.AsColor())
	case "view":
		o.View, err = parseView(v)
	case "view-scale":
		err = o.ViewScale.Take(v.AsFloat(0.1, 16))
	case "priority":
		err = o.Priority.Take(queue.Priorities.Parse(v))
	case "keep-screen-on":
		err = o.KeepScreenOn.Take(v.AsBool())
	default:
		err = value.Unknown("option", key, Keys)
	}
	return err
}

func parseOutput(v value.Value) (string, error) {
	name, err := bounded(v, MaxName)
	if v.Kind != value.String || v.Text == "" {
		return "", v.Want("focused, primary, all or an output's name")
	}
	if keyword := strings.ToLower(name); keyword == Focused || keyword == Primary || keyword == All {
		return keyword, nil
	}
	return name, err
}

func bounded(v value.Value, limit int) (string, error) {
	text, err := v.AsString()
	if err != nil {
		return "", err
	}
	return text, CheckLength(text, limit)
}

// CheckLength refuses a string of more than limit bytes.
func CheckLength(text string, limit int) error {
	if len(text) > limit {
		return fmt.Errorf("%w: got %d bytes, want at most %d", ErrTooLong, len(text), limit)
	}
	return nil
}

// CheckApp refuses an app name that is empty, too long, or more than D-Bus can carry.
func CheckApp(name string) error {
	if name == "" || strings.ContainsRune(name, 0) {
		return value.Of(name).Want(fmt.Sprintf("a name of 1 to %d bytes", MaxName))
	}
	return CheckLength(name, MaxName)
}

// Over fills the options that were left out from under. Owned always comes
// from under: only a sender can answer for its connection.
func (o Options) Over(under Options) Options {
	under.Placement = o.Placement.Over(under.Placement)
	under.Output = o.Output.Over(under.Output)
	override(&under.Title, o.Title)
	override(&under.Icon, o.Icon)
	override(&under.View, o.View)
	override(&under.ViewScale, o.ViewScale)
	override(&under.Progress, o.Progress)
	override(&under.Style, o.Style)
	override(&under.Background, o.Background)
	override(&under.Foreground, o.Foreground)
	override(&under.Priority, o.Priority)
	override(&under.KeepScreenOn, o.KeepScreenOn)
	return under
}

func override[T comparable](field *T, with T) {
	if zero := *new(T); with != zero {
		*field = with
	}
}

// IsBlank reports whether text has nothing to see: only spaces, control
// characters and invisible marks such as a byte-order mark.
func IsBlank(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsSpace(r) && !unicode.IsControl(r) && !unicode.In(r, unicode.Cf, unicode.Variation_Selector)
	})
}

// Draws reports whether the options give a toast without text something to show.
func (o Options) Draws() bool {
	return !IsBlank(o.Title) || o.Icon != nil || o.View != nil || o.Progress.Set
}

var fingerprintSeed = maphash.MakeSeed()

// Fingerprint is equal for toasts with equal text and options.
func (o Options) Fingerprint(text string) uint64 {
	icon, view := o.Icon.Key(), o.View.Key()
	o.Icon, o.View = nil, nil
	return maphash.Comparable(fingerprintSeed, struct {
		Options
		icon, view images.Key
		text       string
	}{o, icon, view, text})
}
