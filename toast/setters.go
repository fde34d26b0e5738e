package toast

import (
	"image"
	"time"
)

// Set applies options, for the next Show.
func (t *Toast) Set(options ...Option) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.request.apply(options)
}

// SetText replaces the text.
func (t *Toast) SetText(text string) { t.Set(func(r *request) { r.text = text }) }

// SetDuration is [WithDuration].
func (t *Toast) SetDuration(duration time.Duration) { t.Set(WithDuration(duration)) }

// SetGravity is [WithGravity] and [WithOffset] together, as on Android.
func (t *Toast) SetGravity(gravity Gravity, x, y int) { t.Set(WithGravity(gravity), WithOffset(x, y)) }

// SetMargin is [WithMargin].
func (t *Toast) SetMargin(horizontal, vertical float64) { t.Set(WithMargin(horizontal, vertical)) }

// SetView is [WithView].
func (t *Toast) SetView(view image.Image) { t.Set(WithView(view)) }

// SetTitle is [WithTitle].
func (t *Toast) SetTitle(title string) { t.Set(WithTitle(title)) }

// SetIcon is [WithIcon].
func (t *Toast) SetIcon(nameOrPath string) { t.Set(WithIcon(nameOrPath)) }

// SetProgress is [WithProgress].
func (t *Toast) SetProgress(percent int) { t.Set(WithProgress(percent)) }

// SetStyle is [WithStyle].
func (t *Toast) SetStyle(style Style) { t.Set(WithStyle(style)) }
