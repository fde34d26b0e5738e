package display

import "github.com/toastd/toastd/internal/value"

// ToolkitSettings is the look that a desktop asks of its programs through the
// window system, as X11's XSETTINGS does. What it does not give is empty.
type ToolkitSettings struct {
	// Font is in Pango's spelling, such as "Noto Sans 10".
	Font, Theme, IconTheme string
	AnimationOff           value.Optional[bool]
}

// ToolkitWatcher is a Backend that reports ToolkitSettings.
type ToolkitWatcher interface {
	// WatchToolkit calls changed with the present settings before it returns,
	// and then with each change, in order and from any goroutine. A second call
	// replaces the first. It does not wait for the display.
	WatchToolkit(changed func(ToolkitSettings))
}
