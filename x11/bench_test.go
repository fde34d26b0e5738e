package x11

import (
	"image"
	"image/color"
	"slices"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// pillFrame is the size and shape of a typical toast.
func pillFrame(width int) display.Frame {
	const radius = 24
	frame := solidFrame(image.Rect(0, 0, width, 2*radius).Add(image.Pt(20, 200)), color.RGBA{})
	for y := range 2 * radius {
		for x := range width {
			if dx, dy := max(0, radius-x, x-width+radius), y-radius; dx*dx+dy*dy <= radius*radius {
				frame.Pixels.SetRGBA(x, y, color.RGBA{uint8(x / 4 % 2 * 200), 40, 40, 240})
			}
		}
	}
	return frame
}

// timeToPixels reports the median time from the start of act to the last damage
// that it causes, and to its return. Every other frame is wider by growth. The
// time for each operation includes waiting for quiet.
func timeToPixels(b *testing.B, r *rig, prepare func(), growth int, act func(display.Frame)) {
	frames := []display.Frame{pillFrame(300), pillFrame(300 + growth)}
	damage := r.WatchDamage()
	lastDamage := func() (last time.Time) {
		for quiet := testdesk.Patience; ; quiet = 3 * time.Millisecond {
			select {
			case report := <-damage:
				last = report.At
			case <-time.After(quiet):
				return last
			}
		}
	}
	act(frames[1])
	lastDamage()
	var calls, latencies []time.Duration
	for b.Loop() {
		if prepare != nil {
			prepare()
			lastDamage()
		}
		start := time.Now()
		act(frames[len(latencies)%2])
		calls = append(calls, time.Since(start))
		latencies = append(latencies, lastDamage().Sub(start))
	}
	for unit, times := range map[string][]time.Duration{"µs-to-return": calls, "µs-to-pixels": latencies} {
		slices.Sort(times)
		b.ReportMetric(float64(times[len(times)/2].Microseconds()), unit)
	}
}

func benchmarkDesktops(b *testing.B, run func(*testing.B, *rig)) {
	for _, desktop := range []string{"bare", "picom"} {
		b.Run(desktop, func(b *testing.B) { run(b, newRig(b, desktop)) })
	}
	b.Run("two monitors", func(b *testing.B) {
		r := twoMonitors(b, "openbox")
		r.OpenApp(image.Rect(50, 50, 250, 150))
		run(b, r)
	})
}

func BenchmarkNewToast(b *testing.B) {
	benchmarkDesktops(b, func(b *testing.B, r *rig) {
		var w display.Window
		timeToPixels(b, r, func() { w.Close() }, 40, func(frame display.Frame) {
			w = r.open(display.Focused)
			testdesk.Must(b, w.Present(frame))
		})
	})
}

func BenchmarkUpdate(b *testing.B) { benchmarkUpdate(b, 0) }
func BenchmarkResize(b *testing.B) { benchmarkUpdate(b, 40) }

func benchmarkUpdate(b *testing.B, growth int) {
	benchmarkDesktops(b, func(b *testing.B, r *rig) {
		w := r.open(display.Focused)
		timeToPixels(b, r, nil, growth, func(frame display.Frame) { testdesk.Must(b, w.Present(frame)) })
	})
}

// BenchmarkFrames sends frames as fast as the server takes them.
func BenchmarkFrames(b *testing.B) {
	benchmarkDesktops(b, func(b *testing.B, r *rig) {
		w, frame := r.open(display.Focused), pillFrame(300)
		b.ReportAllocs()
		for b.Loop() {
			testdesk.Must(b, w.Present(frame))
		}
	})
}
