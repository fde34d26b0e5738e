package x11

import (
	"image"
	"image/color"
	"image/draw"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestShowMoveAndClose(t *testing.T) {
	onEveryDesktop(t, func(t *testing.T, r *rig) {
		w := r.show(spot)
		for i, bounds := range []image.Rectangle{
			spot, spot.Add(image.Pt(5, 5)), image.Rect(10, 20, 700, 300), image.Rect(10, 20, 300, 100), image.Rect(500, 500, 530, 510),
		} {
			fill := []color.RGBA{green, red}[i%2]
			testdesk.Must(t, w.Present(solidFrame(bounds, fill)))
			r.awaitColor(fill, bounds)
			if got := testdesk.Foreground(r.Capture(bounds), fill); !got.Empty() {
				t.Errorf("old pixels remain at %v", got)
			}
			if got := r.Toasts(); !slices.Equal(got, []image.Rectangle{bounds}) {
				t.Errorf("windows at %v, want one at %v", got, bounds)
			}
		}
		w.Close()
		r.awaitColor(green, image.Rectangle{})
	})
}

func TestInputReachesTheWindowUnderneath(t *testing.T) {
	onEveryDesktop(t, func(t *testing.T, r *rig) {
		app := r.OpenApp(image.Rect(100, 100, 600, 400))
		r.show(spot)
		target := image.Pt(300, 175)
		r.Click(target)
		r.Type("hello")
		testdesk.Eventually(t, "the click and the keys", func() bool {
			return slices.Equal(app.Clicks(), []image.Point{target}) && app.Typed() == "hello"
		})
		if app.FocusLosses() != 0 || !app.Focused() {
			t.Errorf("the app lost the focus %d times", app.FocusLosses())
		}
		r.awaitColor(red, spot)
	})
}

func TestWindowHints(t *testing.T) {
	r := newRig(t, "openbox")
	r.show(spot)
	id := strconv.Itoa(int(r.ToastIDs()[0]))
	described := r.desk.Run("xprop", "-id", id) + r.desk.Run("xwininfo", "-id", id)
	for _, want := range []string{
		`WM_NAME(STRING) = "Toast"`, `_NET_WM_NAME(UTF8_STRING) = "Toast"`, `WM_CLASS(STRING) = "toastd", "toastd"`,
		"= _NET_WM_WINDOW_TYPE_NOTIFICATION", "accepts input or input focus: False", "Override Redirect State: yes",
	} {
		if !strings.Contains(described, want) {
			t.Errorf("no %s in:\n%s", want, described)
		}
	}
}

func TestInvisibleUntilTheFirstFrame(t *testing.T) {
	r := newRig(t, "bare")
	r.show(spot).Close()
	r.open(display.Focused)
	r.sync()
	if got := testdesk.Foreground(r.Screenshot(), r.Background); !got.Empty() {
		t.Errorf("something shows at %v", got)
	}
}

// stripedFrame has clear, quarter, three-quarter and fully opaque white stripes.
func stripedFrame() (frame display.Frame, samples [4]image.Point) {
	frame = solidFrame(spot, color.RGBA{})
	for i, alpha := range []uint8{0, 64, 192, 255} {
		stripe := image.Rect(50*i, 0, 50*i+50, 50)
		draw.Draw(frame.Pixels, stripe, image.NewUniform(color.Alpha{alpha}), image.Point{}, draw.Src)
		samples[i] = spot.Min.Add(stripe.Min).Add(image.Pt(25, 25))
	}
	return frame, samples
}

func whiteOver(background color.RGBA, alpha int) color.RGBA {
	blend := func(value uint8) uint8 { return uint8(alpha + int(value)*(255-alpha)/255) }
	return color.RGBA{blend(background.R), blend(background.G), blend(background.B), 0xff}
}

func TestFollowsTheCompositor(t *testing.T) {
	r := newRig(t, "openbox")
	w := r.open(display.Focused)
	frame, samples := stripedFrame()
	expect := func(translucent bool, opacity uint8, alphas [4]int) {
		t.Helper()
		r.awaitChange("the compositor to be noticed", func() bool { return screenOf(w).Translucent == translucent })
		frame.Opacity = opacity
		testdesk.Must(t, w.Present(frame))
		for i, at := range samples {
			r.awaitPixel(at, whiteOver(r.Background, alphas[i]))
		}
		r.AwaitToasts(1)
	}
	cutOut := [4]int{0, 0, 255, 255}
	expect(false, 255, cutOut)
	for range 2 {
		picom := r.StartPicom()
		expect(true, 255, [4]int{0, 64, 192, 255})
		expect(true, 128, [4]int{0, 32, 96, 128})
		picom.Stop()
		expect(false, 128, cutOut)
	}
}

func TestPicomAddsNoShadow(t *testing.T) {
	r := startServer(t, testdesk.X11Options{})
	r.StartPicom("--shadow")
	r.connect().show(spot)
	if got := testdesk.Foreground(r.Screenshot(), r.Background); got != spot {
		t.Errorf("the screen changed at %v, want %v", got, spot)
	}
}

func TestRepaintsWhenUncovered(t *testing.T) {
	r := newRig(t, "bare")
	r.show(spot)
	cover := r.OpenPopup(image.Rectangle{Max: r.Size}, green)
	r.awaitColor(red, image.Rectangle{})
	cover.Close()
	r.awaitColor(red, spot)
}

// Frames of different place, size, shape and colour alternate while the screen
// is watched. Every screenshot must show exactly one of them.
func TestNoFrameIsEverHalfShown(t *testing.T) {
	r := newRig(t, "bare")
	other := image.Rect(150, 120, 450, 230)
	frames := []display.Frame{solidFrame(spot, red), solidFrame(other, green)}
	w := r.show(spot)
	stop, stopped := make(chan struct{}), make(chan error)
	go func() {
		var err error
		for i := 0; err == nil; i++ {
			select {
			case <-stop:
				stopped <- nil
				return
			default:
				err = w.Present(frames[i%2])
			}
		}
		<-stop
		stopped <- err
	}()
	defer func() { close(stop); testdesk.Must(t, <-stopped) }()
	seen := map[color.RGBA]int{}
	testdesk.Eventually(t, "both frames to be seen often", func() bool {
		for range 10 {
			shot := r.Capture(other.Inset(-5))
			bounds, fill := testdesk.Foreground(shot, r.Background), shot.RGBAAt(300, 175)
			uniform := testdesk.Foreground(testdesk.Crop(shot, bounds), fill).Empty()
			if !uniform || bounds.Empty() || bounds != map[color.RGBA]image.Rectangle{red: spot, green: other}[fill] {
				t.Fatalf("saw %v at %v (uniform: %v)", fill, bounds, uniform)
			}
			seen[fill]++
		}
		return min(seen[red], seen[green]) >= 10
	})
}

func TestAGrowingToastIsPaintedOnce(t *testing.T) {
	r := newRig(t, "bare")
	narrow, wide := pillFrame(200), pillFrame(300)
	narrow.Bounds = narrow.Bounds.Add(image.Pt(50, 0))
	w := r.open(display.Focused)
	testdesk.Must(t, w.Present(narrow))
	r.sync()
	damage := r.WatchDamage()
	r.Sync()
	// The server starts by reporting the whole screen.
	for len(damage) > 0 {
		<-damage
	}
	testdesk.Must(t, w.Present(wide))
	r.sync()
	r.Sync()
	painted := 0
	for len(damage) > 0 {
		area := (<-damage).Area
		painted += area.Dx() * area.Dy()
	}
	if window := wide.Bounds.Dx() * wide.Bounds.Dy(); painted == 0 || painted > window*21/20 {
		t.Errorf("%d pixels were painted for a window of %d", painted, window)
	}
}

func TestReusedWindowShowsNothingOld(t *testing.T) {
	r := newRig(t, "bare")
	r.show(spot.Inset(-40)).Close()
	r.sync()
	damage := r.WatchDamage()
	testdesk.Must(t, r.open(display.Focused).Present(solidFrame(spot, green)))
	r.awaitColor(green, spot)
	if len(damage) != 1 {
		t.Errorf("the screen was painted %d times, want once", len(damage))
	}
}

// Without shared memory, this frame needs several requests.
func TestLargeFrameArrivesExactly(t *testing.T) {
	for transport, without := range map[string][]string{"shared_memory=true": nil, "shared_memory=false": {"MIT-SHM"}} {
		t.Run(transport, func(t *testing.T) {
			r := startServer(t, testdesk.X11Options{Size: image.Pt(1001, 701), Without: without}).connect()
			frame, want := solidFrame(image.Rectangle{Max: r.Size}, color.RGBA{}), testdesk.Solid(r.Size, r.Background)
			for y := range r.Size.Y {
				for x := range r.Size.X {
					if y > 1 || (x+y)%2 == 0 {
						pixel := color.RGBA{uint8(x), uint8(y), uint8(x * y >> 8), 0xff}
						frame.Pixels.SetRGBA(x, y, pixel)
						want.SetRGBA(x, y, pixel)
					}
				}
			}
			testdesk.Must(t, r.open(display.Focused).Present(frame))
			r.sync()
			if wrong := testdesk.Difference(want, r.Screenshot()); !wrong.Empty() {
				t.Errorf("wrong pixels within %v", wrong)
			}
			if !strings.Contains(r.logged(), transport) {
				t.Errorf("no %s in the log:\n%s", transport, r.logged())
			}
		})
	}
}

func TestDitheredFrameGetsABackdrop(t *testing.T) {
	r := newRig(t, "bare")
	frame := solidFrame(spot, color.RGBA{})
	for i := range spot.Dx() * spot.Dy() {
		if x, y := i%spot.Dx(), i/spot.Dx(); (x+y)%2 == 0 {
			frame.Pixels.SetRGBA(x, y, red)
		}
	}
	testdesk.Must(t, r.open(display.Focused).Present(frame))
	r.awaitColor(red, spot)
	r.awaitColor(color.RGBA{0x76, 0x76, 0x76, 0xff}, spot)
}

func TestWorksWithoutOptionalExtensions(t *testing.T) {
	r := startServer(t, testdesk.X11Options{Without: []string{"RANDR", "MIT-SHM", "MIT-SCREEN-SAVER", "COMPOSITE"}}).connect()
	frame := solidFrame(spot, red)
	frame.KeepScreenOn = true
	testdesk.Must(t, r.open(wholeScreen).Present(frame))
	r.awaitColor(red, spot)
}

func TestOtherColorDepths(t *testing.T) {
	for _, depth := range []int{16, 30} {
		r := startServer(t, testdesk.X11Options{Depth: depth}).connect()
		damage := r.WatchDamage()
		testdesk.Must(t, r.open(display.Focused).Present(solidFrame(spot, red)))
		for testdesk.Receive(t, "the toast to be painted", damage).Area != spot {
			continue
		}
	}
}

func TestBadFramesAreRefused(t *testing.T) {
	r := newRig(t, "bare")
	w := r.show(spot)
	for want, frame := range map[string]display.Frame{
		"no pixels": {},
		"0x0":       solidFrame(image.Rectangle{}, green),
		"40000x1":   solidFrame(image.Rect(0, 0, 40000, 1), green),
	} {
		if err := w.Present(frame); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	r.awaitColor(red, spot)
	// A position that wraps around in 16 bits would land on the screen.
	testdesk.Must(t, w.Present(solidFrame(spot.Add(image.Pt(1<<16, 0)), red)))
	r.awaitColor(red, image.Rectangle{})
	w.Close()
	w.Close()
	if w.Present(solidFrame(spot, red)) == nil {
		t.Error("a closed window took a frame")
	}
}
