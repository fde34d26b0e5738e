package wltap

import (
	"image"
	"image/color"
	"log/slog"
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/wayland"
)

func TestTapRelaysPixelsAndCountsOnlyThem(t *testing.T) {
	desk := testdesk.New(t)
	sway := desk.StartSway(testdesk.SwayOptions{})
	tap := Insert(t, desk)
	backend, err := wayland.Connect(desk.Getenv, slog.New(slog.DiscardHandler))
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = backend.Close() })

	// Opening a window commits two surfaces, neither with a buffer.
	window, err := backend.Open(display.Focused)
	testdesk.Must(t, err)
	red, bounds := color.RGBA{R: 0xff, A: 0xff}, image.Rect(100, 100, 300, 150)
	testdesk.Must(t, window.Present(display.Frame{Pixels: testdesk.Solid(bounds.Size(), red), Bounds: bounds, Opacity: 0xff}))
	testdesk.Eventually(t, "the pixels", func() bool { return testdesk.ColorBounds(sway.Screenshot(""), red) == bounds })
	testdesk.Receive(t, "the commit", tap.Commits)

	idsWithOne := tap.HighestID()
	for range 10 {
		_, err = backend.Open(display.Focused)
		testdesk.Must(t, err)
	}
	if extra := len(tap.Commits); extra != 0 {
		t.Errorf("%d commits without pixels were counted", extra)
	}
	if got := tap.HighestID(); got < idsWithOne+10 {
		t.Errorf("ten more windows took the highest id from %d to %d", idsWithOne, got)
	}
}
