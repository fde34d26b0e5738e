// Package display is the interface between the presenter and a window system:
// Android's WindowManager, cut down to what a toast needs.
//
// Geometry is in logical pixels, measured from the top left corner of an
// output's work area (the output less its panels). Only Frame.Pixels is in
// device pixels.
package display

import (
	"errors"
	"image"
	"math"
	"time"
)

var (
	// ErrNoOutput means that the output asked for is gone, or that there is
	// none at all. Changes fires when the outputs change.
	ErrNoOutput = errors.New("no output to show a toast on")
	// ErrBusy means that the display still holds every buffer of a window, or
	// that a first frame was drawn for a Screen that has proved out of date.
	// Changes fires when it is worth trying again.
	ErrBusy = errors.New("the display cannot take this frame yet")
)

// Focused asks Backend.Open for the output that the user is working on.
const Focused = ""

// Backend is a connection to a window system. One goroutine calls its methods
// and those of its windows, and they may block while the server is frozen.
// Done, Err and Close are safe from any goroutine, and Close unblocks the rest.
type Backend interface {
	// Outputs lists the connected outputs, the primary one first.
	Outputs() []string
	// Open makes a window on the named output, or on the Focused one. It stays
	// invisible until its first Present.
	Open(output string) (Window, error)
	// Fullscreen reports whether the user is in a fullscreen window. It is
	// false where the window system does not say.
	Fullscreen() bool
	// Limitations lists what this window system cannot do. It is safe from any
	// goroutine, and does not wait for the display.
	Limitations() []Limitation
	AttentionWatcher
	// Changes receives a value after the outputs, a window's Screen or a
	// window's Ready may have changed. Values coalesce.
	Changes() <-chan struct{}
	// Done is closed when the connection has ended, by Close or by loss.
	Done() <-chan struct{}
	// Err says why Done is closed.
	Err() error
	// Close ends the connection, which removes every window.
	Close() error
}

// Window is one toast on one output: above other windows, never focused, and
// transparent to the pointer.
type Window interface {
	// Screen describes the window's output as it is now. Once ok is false the
	// output is gone and the window can only be closed.
	Screen() (screen Screen, ok bool)
	// Ready reports whether the display wants another animation frame. It may
	// stay false for ever (a screen that is off); Present works regardless.
	// Once it has been false, Changes fires when it turns true.
	Ready() bool
	// Present shows a frame, moving and resizing the window in the same step.
	// The frame is on its way to the server when Present returns, and the
	// window keeps no reference to its pixels.
	Present(Frame) error
	// Close removes the window from the screen and releases what it holds.
	Close()
}

// Screen is what a toast must know of its output to be drawn and placed.
type Screen struct {
	Output string
	// Area is the size of the work area.
	Area image.Point
	// Scale is device pixels to a logical pixel.
	Scale float64
	// ResampledTo is the output's own scale where toasts cannot be drawn at it,
	// so that the compositor resizes them from Scale. Elsewhere it is 0.
	ResampledTo float64
	// Refresh is the time between the output's frames, or 0 if that is not known.
	Refresh time.Duration
	// Translucent is false where alpha cannot be blended. The window is then
	// cut to the pixels that are at least half opaque, and Opacity is ignored.
	Translucent bool
}

// Frame is one picture of a toast, and where it goes.
type Frame struct {
	// Pixels is premultiplied, with bounds from (0,0) to
	// DeviceSize(Bounds.Size(), Screen.Scale).
	Pixels *image.RGBA
	// SamePixels promises that Pixels holds what it held at this window's last
	// successful Present, so that a move alone needs no copy.
	SamePixels bool
	// Bounds may overhang the work area by the toast's shadow.
	Bounds image.Rectangle
	// Opacity scales every pixel, from 0 (invisible) to 255 (as drawn).
	Opacity uint8
	// KeepScreenOn holds off the screen saver until a frame without it, or Close.
	KeepScreenOn bool
}

// DeviceSize converts a logical size to device pixels. It rounds half away
// from zero, as Wayland's fractional-scale protocol does.
func DeviceSize(logical image.Point, scale float64) image.Point {
	return image.Pt(int(math.Round(float64(logical.X)*scale)), int(math.Round(float64(logical.Y)*scale)))
}
