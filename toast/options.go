package toast

import (
	"cmp"
	"fmt"
	"image/color"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"
)

// Option sets one thing about a toast. A bad value is an error from Show.
type Option func(*request)

// Style is a toast's colours and symbol: a built-in one, or a name from the
// user's config.
type Style string

// The built-in styles.
const (
	Plain    Style = ""
	Info     Style = "info"
	Success  Style = "success"
	Warning  Style = "warning"
	Error    Style = "error"
	Critical Style = "critical"
)

// Priority is a toast's place in the queue.
type Priority string

// Low waits behind Normal. High goes first, and interrupts the others.
const (
	Low    Priority = "low"
	Normal Priority = "normal"
	High   Priority = "high"
)

// Lane is the part of the queue that a toast is in. Lanes never wait for each other.
type Lane string

// Messages take turns. Levels and running jobs show at once, several together.
const (
	MessageLane Lane = "message"
	StatusLane  Lane = "status"
)

// Delivery says how much it matters when, and whether, a toast is seen.
type Delivery string

// The deliveries.
const (
	NormalDelivery Delivery = "normal"
	// Immediate is for the answer to a key. It shows at once, under Do Not
	// Disturb too, or not at all, and is never in the history.
	Immediate Delivery = "immediate"
	// Assured is for the result of a long job. It waits for a user who is away.
	Assured Delivery = "assured"
)

func set[T bool | int64 | float64 | string | []byte](key string, value T, err error) Option {
	return func(r *request) { r.options[key] = optionValue{dbus.MakeVariant(value), err} }
}

func setString(key, text string) Option {
	name := fmt.Sprintf("option %.120q", key)
	return set(key, text, cmp.Or(checkString("option name", key), checkSize(name, len(text), maxText), checkString(name, text)))
}

func both(first, second Option) Option {
	return func(r *request) { r.apply([]Option{first, second}) }
}

// WithDuration sets how long the toast stays: [Short], which is the default,
// [Long], or from 100 ms to 5 minutes.
func WithDuration(duration time.Duration) Option { return func(r *request) { r.duration = duration } }

// WithToken names the toast among its app's. Showing the same token again
// updates the toast in place, even from another process if it is detached.
func WithToken(token string) Option {
	return func(r *request) { r.token, r.isNamed = token, token != "" }
}

// Owned ties the toast to the client's connection, and makes its token private.
func Owned() Option { return set("owned", true, nil) }

// Detached lets the toast outlive the program.
func Detached() Option { return Without("owned") }

// WithTitle adds a bold first line.
func WithTitle(title string) Option { return setString("title", mend(title)) }

// WithProgress adds a bar, filled from 0 to 100. Up to 200 is a level past its
// normal maximum, such as an amplified volume.
func WithProgress(percent int) Option { return set("progress", int64(percent), nil) }

// WithLane sets the lane. The default is [StatusLane] for a toast with a bar, and
// [MessageLane] for any other. An update stays in its lane.
func WithLane(lane Lane) Option { return setString("lane", string(lane)) }

// WithDelivery sets the delivery.
func WithDelivery(delivery Delivery) Option { return setString("delivery", string(delivery)) }

// WithStyle sets the style.
func WithStyle(style Style) Option { return setString("style", string(style)) }

// WithBackground sets the colour of the toast. Nil is the style's.
func WithBackground(c color.Color) Option { return setColor("background", c) }

// WithForeground sets the colour of the text. Nil is the style's.
func WithForeground(c color.Color) Option { return setColor("foreground", c) }

func setColor(key string, c color.Color) Option {
	if c == nil {
		return Without(key)
	}
	n := color.NRGBAModel.Convert(c).(color.NRGBA)
	return setString(key, fmt.Sprintf("#%02x%02x%02x%02x", n.R, n.G, n.B, n.A))
}

// WithPriority sets the priority.
func WithPriority(priority Priority) Option { return setString("priority", string(priority)) }

// WithKeepScreenOn says whether to hold off the screen saver while the toast shows.
func WithKeepScreenOn(on bool) Option { return set("keep-screen-on", on, nil) }

// WithOption sets any option of the D-Bus interface from a string, as read from
// a flag or a file.
func WithOption(key, value string) Option {
	key = strings.ToLower(key)
	if name, isField := strings.CutPrefix(key, "field."); isField {
		return WithField(name, value)
	}
	switch key {
	case "title":
		return WithTitle(value)
	case "icon":
		return WithIcon(value)
	case "view":
		return WithViewFile(value)
	}
	return setString(key, value)
}

// Without takes an option away again, by its key in the D-Bus interface, such as
// "progress".
func Without(key string) Option {
	return func(r *request) { delete(r.options, strings.ToLower(key)) }
}
