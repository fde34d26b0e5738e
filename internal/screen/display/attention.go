package display

import "time"

// Attention is what a window system knows of whether a toast would be seen.
// What it cannot tell is false.
type Attention struct {
	// Locked is set behind a screen locker.
	Locked bool
	// Covered is set while something else hides toasts, such as an overview.
	Covered bool
	// Idle is set once the user has touched nothing for a while.
	Idle bool
}

// AttentionWatcher is the part of a Backend that reports Attention.
type AttentionWatcher interface {
	// WatchAttention calls changed with the present state, and then with each
	// change, in order and from any goroutine. The user is idle after idleAfter
	// without input, or never if that is 0. A second call replaces the first.
	// It is safe from any goroutine, and does not wait for the display.
	WatchAttention(idleAfter time.Duration, changed func(Attention))
}

// Feature is something that not every window system can do.
type Feature string

// The features that a Limitation can name.
const (
	FeatureFullscreen   Feature = "fullscreen"
	FeatureLock         Feature = "lock"
	FeatureIdle         Feature = "idle"
	FeatureKeepScreenOn Feature = "keep-screen-on"
	FeatureSharpText    Feature = "sharp-text"
	FeatureOutput       Feature = "focused-output"
	FeaturePanels       Feature = "panels"
)

// Limitation is a feature that this window system lacks, in words for the user.
type Limitation struct {
	Feature Feature
	// Detail says what happens instead. Fix is empty if nothing can be done.
	Detail, Fix string
}
