package wayland

import (
	"image"
	"slices"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// typical is a one-line toast with its shadow.
var typical = image.Rect(240, 460, 560, 540)

// timeEach reports the median time of one step, leaving out what follows it.
func timeEach(b *testing.B, step, after func()) {
	b.Helper()
	b.ReportAllocs()
	var times []time.Duration
	for b.Loop() {
		start := time.Now()
		step()
		times = append(times, time.Since(start))
		after()
	}
	slices.Sort(times)
	b.ReportMetric(float64(times[len(times)/2].Nanoseconds()), "ns/op")
}

func BenchmarkOpenAndPresent(b *testing.B) {
	for outputs, name := range []string{"one output", "two outputs"} {
		b.Run(name, func(b *testing.B) {
			sway, backend := startSway(b, testdesk.SwayOptions{})
			for range outputs {
				sway.AddOutput()
			}
			toast := display.Frame{Pixels: testdesk.Solid(typical.Size(), red), Bounds: typical, Opacity: 255}
			var w display.Window
			timeEach(b, func() {
				w = open(b, backend, display.Focused)
				testdesk.Must(b, w.Present(toast))
			}, func() {
				w.Close()
				settle(b, backend)
			})
		})
	}
}

func BenchmarkUpdate(b *testing.B) {
	_, backend := startSway(b, testdesk.SwayOptions{})
	w := open(b, backend, display.Focused)
	toast := frame(w, typical, red)
	timeEach(b, func() { testdesk.Must(b, w.Present(toast)) }, func() { settle(b, backend) })
}

func BenchmarkFullscreen(b *testing.B) {
	sway, backend := startSway(b, testdesk.SwayOptions{})
	sway.StartWev()
	timeEach(b, func() { backend.Fullscreen() }, func() { settle(b, backend) })
}
