package wayland

import (
	"time"

	"github.com/toastd/toastd/internal/screen/display"
)

// The wait before another try doubles from the first of these to the second.
const (
	firstRetryDelay   = 100 * time.Millisecond
	longestRetryDelay = 2 * time.Second
)

// refusedError means that the compositor closed a new surface on an output that
// is still there. Callers wait for Changes, as they do when there is no output.
type refusedError struct{}

func (refusedError) Error() string {
	return "the compositor closes every new layer surface, as river does until a window manager that supports layer shell is running"
}

func (refusedError) Unwrap() error { return display.ErrNoOutput }

// retry wakes a caller whose window was refused.
//
// river 0.4 closes new layer surfaces until its window manager has bound
// river_layer_shell_v1, and no event says when that is. See handleNewSurface in
// https://github.com/riverwm/river/blob/v0.4.8/river/LayerShell.zig.
type retry struct {
	// delay is 0 unless the last window was refused.
	delay time.Duration
	due   time.Time
}

// retryLater fires Changes once, so nothing ticks after the caller has given up.
func (b *backend) retryLater() {
	if time.Now().Before(b.retry.due) {
		return
	}
	if b.retry.delay == 0 {
		b.log.Warn("toasts are waiting", "because", refusedError{})
	}
	b.retry.delay = min(max(2*b.retry.delay, firstRetryDelay), longestRetryDelay)
	b.retry.due = time.Now().Add(b.retry.delay)
	time.AfterFunc(b.retry.delay, func() { signal(b.changes) })
}
