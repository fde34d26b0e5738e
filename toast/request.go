package toast

import (
	"maps"
	"slices"
	"time"

	"github.com/godbus/dbus/v5"
)

// The named durations. They are markers, not lengths of time: the user's config
// gives those, by default 2 and 3.5 seconds. Do not add to them, compare them or
// sleep for them: Long + time.Second is about one second, and so shorter than Short.
const (
	Short time.Duration = 0
	Long  time.Duration = 1
)

// The daemon's limits that must be known here: a duration of 1 ms would go out
// as Long, and the bus hangs up on a message of over 128 MiB.
const (
	minDuration, maxDuration = 100 * time.Millisecond, 5 * time.Minute
	maxName                  = 255
	maxText                  = 64 << 10
	maxImage                 = 32 << 20
	maxPixels                = 50_000_000
	maxLevel                 = 200
	maxPolicy                = 8 << 20
)

// request is the arguments of EnqueueToastWithOptions.
type request struct {
	text, token string
	duration    time.Duration
	options     map[string]optionValue
	// The rest matters only to a notification server. isNamed is whether the
	// token is the caller's, and isRenewed whether a Progress will send this again.
	fallback, isNamed, isRenewed bool
}

func (r *request) clone() request {
	clone := *r
	clone.options = maps.Clone(r.options)
	return clone
}

// word is an option's value, if that is a string.
func (r *request) word(key string) string {
	word, _ := r.options[key].Value().(string)
	return word
}

// isShared reports whether another process may update the toast.
func (r *request) isShared() bool {
	_, isOwned := r.options["owned"]
	return r.isNamed && !isOwned
}

// optionValue holds an error until Show can return it, or a better value replaces it.
type optionValue struct {
	dbus.Variant
	err error
}

func (r *request) apply(options []Option) {
	if r.options == nil {
		r.options = map[string]optionValue{}
	}
	for _, option := range options {
		option(r)
	}
}

func (r *request) method(app string) (method, error) {
	duration := int32(r.duration)
	if r.duration != Short && r.duration != Long {
		if r.duration < minDuration || r.duration > maxDuration {
			return method{}, invalid("duration: got %v, want toast.Short, toast.Long, or %v to %v", r.duration, minDuration, maxDuration)
		}
		duration = int32(r.duration.Milliseconds())
	}
	if err := checkSize("text", len(r.text), maxText); err != nil {
		return method{}, err
	}
	options := make(map[string]dbus.Variant, len(r.options))
	for _, key := range slices.Sorted(maps.Keys(r.options)) {
		if err := r.options[key].err; err != nil {
			return method{}, err
		}
		options[key] = r.options[key].Variant
	}
	return daemonMethod("EnqueueToastWithOptions",
		arg{"app", app}, arg{"token", r.token}, arg{"text", mend(r.text)}, arg{"duration", duration}, arg{"options", options}), nil
}
