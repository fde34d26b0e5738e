package desktops

import (
	"fmt"
	"image"
	"image/color"
	"log/slog"
	"slices"
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/wayland"
)

func TestKWinWayland(t *testing.T) {
	const scale = 1.5
	desk := testdesk.New(t)
	desk.StartBus()
	plasma := desk.StartPlasma(testdesk.PlasmaOptions{Scale: scale, Outputs: 2})
	plasma.StartShell()
	d := &desktop{desk: desk, screen: plasma.Screen, backend: "wayland", scale: scale, lock: plasma.Lock}
	for i, bounds := range plasma.Outputs {
		d.monitors = append(d.monitors, monitor{bounds: bounds, workArea: plasma.WorkArea(i)})
	}
	d.runSuite(t)

	kwin := kwinTests{plasma}
	d.run(t, "limitations", kwin.testLimitations)
	d.run(t, "every device pixel", kwin.testEveryDevicePixel)
	d.run(t, "window type", kwin.testWindowType)
	d.run(t, "above fullscreen", kwin.testAboveFullscreen)
	d.run(t, "panel on any edge", kwin.testPanelOnAnyEdge)
	d.run(t, "unplugged output", kwin.testUnpluggedOutput)
}

// kwinTests drive the Wayland back end directly, to check what only KWin can show.
type kwinTests struct{ *testdesk.Plasma }

var (
	kwinFill = color.RGBA{0xd0, 0x10, 0xe0, 0xff}
	kwinDots = color.RGBA{0x10, 0xf0, 0x10, 0xff}
)

func connectToKWin(t *testing.T, d *desktop) display.Backend {
	t.Helper()
	backend, err := wayland.Connect(d.desk.Getenv, slog.New(slog.DiscardHandler))
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = backend.Close() })
	return backend
}

func openOnKWin(t *testing.T, backend display.Backend, output int) (display.Window, display.Screen) {
	t.Helper()
	window, err := backend.Open(backend.Outputs()[output])
	testdesk.Must(t, err)
	screen, _ := window.Screen()
	return window, screen
}

func solidFrame(bounds image.Rectangle, scale float64) display.Frame {
	return display.Frame{Pixels: testdesk.Solid(display.DeviceSize(bounds.Size(), scale), kwinFill), Bounds: bounds, Opacity: 255}
}

func (k kwinTests) awaitFill(t *testing.T, want image.Rectangle) {
	t.Helper()
	testdesk.Eventually(t, fmt.Sprint("the surface to cover ", want), func() bool {
		return testdesk.ColorBounds(k.Screen.Screenshot(), kwinFill) == want
	})
}

func (k kwinTests) testLimitations(t *testing.T, d *desktop) {
	var features []display.Feature
	for _, limitation := range connectToKWin(t, d).Limitations() {
		features = append(features, limitation.Feature)
	}
	if want := []display.Feature{display.FeatureFullscreen, display.FeatureLock}; !slices.Equal(features, want) {
		t.Errorf("the limitations are %q, want %q", features, want)
	}
}

// Any resampling would blend the squares of a chequerboard of single pixels.
func (k kwinTests) testEveryDevicePixel(t *testing.T, d *desktop) {
	backend := connectToKWin(t, d)
	for output := range k.Outputs {
		window, screen := openOnKWin(t, backend, output)
		if screen.Scale != d.scale || screen.Refresh == 0 {
			t.Fatalf("before its first frame, a window on output %d is told %+v", output, screen)
		}
		for _, bounds := range []image.Rectangle{image.Rect(100, 50, 301, 111), image.Rect(301, 151, 502, 212), image.Rect(33, 250, 233, 310)} {
			frame := solidFrame(bounds, screen.Scale)
			size := frame.Pixels.Rect.Size()
			for y := range size.Y {
				for x := y % 2; x < size.X; x += 2 {
					frame.Pixels.SetRGBA(x, y, kwinDots)
				}
			}
			testdesk.Must(t, window.Present(frame))
			corner := display.DeviceSize(bounds.Min, screen.Scale).Add(k.Outputs[output].Min)
			testdesk.Eventually(t, fmt.Sprint("a sharp picture at ", bounds), func() bool {
				shot := k.Screen.Screenshot()
				found := testdesk.ColorBounds(shot, kwinDots)
				offBy := found.Min.Sub(corner)
				return offBy.In(image.Rect(-1, -1, 1, 1)) && slices.Equal(testdesk.Crop(shot, found).Pix, frame.Pixels.Pix)
			})
		}
		window.Close()
	}
}

// KWin zooms normal windows in and out, and stacks every window by its type.
func (k kwinTests) testWindowType(t *testing.T, d *desktop) {
	window, screen := openOnKWin(t, connectToKWin(t, d), 0)
	k.Evaluate("workspace.slotToggleShowDesktop() || true")
	defer k.Evaluate("workspace.slotToggleShowDesktop() || true")
	testdesk.Must(t, window.Present(solidFrame(image.Rect(100, 100, 322, 160), screen.Scale)))
	k.awaitFill(t, image.Rect(150, 150, 483, 240))
	const query = "workspace.clientList().filter(w => w.width == 222).map(w => [w.normalWindow, w.onScreenDisplay, w.active])"
	if got, want := k.Evaluate(query), "[[false,true,false]]"; got != want {
		t.Errorf("%s is %s, want %s", query, got, want)
	}
	if !k.IsShowingDesktop() {
		t.Error("the toast ended Show Desktop")
	}
}

func (k kwinTests) testAboveFullscreen(t *testing.T, d *desktop) {
	u := d.startToastd(t)
	u.openApp(0)
	k.Evaluate("workspace.slotWindowFullScreen() || true")
	u.awaitBounds(0, appColor, "the app to be fullscreen", func(got image.Rectangle) bool { return k.Outputs[0].Inset(2).In(got) })
	u.showBlock()
	u.awaitBlockAt(0, d.defaultPlace(0))
}

func (k kwinTests) testPanelOnAnyEdge(t *testing.T, d *desktop) {
	for _, edge := range []string{"top", "left", "bottom"} {
		k.RunShellScript(fmt.Sprintf("panels()[0].location = %q", edge))
		var workArea image.Rectangle
		testdesk.Eventually(t, "the panel to move to the "+edge, func() bool {
			workArea = k.WorkArea(0)
			whole := k.Outputs[0]
			reserves := map[string]bool{"top": workArea.Min.Y > 0, "left": workArea.Min.X > 0, "bottom": workArea.Max.Y < whole.Max.Y}
			return reserves[edge] && (workArea.Dx() == whole.Dx() || workArea.Dy() == whole.Dy())
		})
		// The pointer makes KWin's active output the one without the panel.
		k.Screen.MovePointer(k.Outputs[1].Min.Add(image.Pt(300, 300)))
		backend := connectToKWin(t, d)
		for output, want := range []image.Rectangle{workArea, k.Outputs[1]} {
			// The second window on an output starts from what the first one learned.
			for range 2 {
				window, screen := openOnKWin(t, backend, output)
				testdesk.Must(t, window.Present(solidFrame(image.Rectangle{Max: screen.Area}, screen.Scale)))
				k.awaitFill(t, want)
				window.Close()
				k.awaitFill(t, image.Rectangle{})
			}
		}
	}
}

// This must come last, as the output cannot be plugged in again.
func (k kwinTests) testUnpluggedOutput(t *testing.T, d *desktop) {
	u := d.startToastd(t)
	u.showBlock("--output", connectToKWin(t, d).Outputs()[1])
	u.awaitBlockAt(1, d.defaultPlace(1))
	k.Unplug(1)
	u.awaitBlockAt(0, d.defaultPlace(0))
}
