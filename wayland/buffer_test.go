package wayland

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testcompositor"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestBuffersThatAreNotReleased(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	c.HoldBuffers(true)
	var w display.Window
	// Each new toast shows, whatever became of the last one's buffers.
	for range 10 {
		if w != nil {
			w.Close()
		}
		w = open(t, b, display.Focused)
		for range maxHeldBuffers {
			present(t, w, somewhere, red)
		}
		wantError(t, w.Present(frame(w, somewhere, blue)), display.ErrBusy)
	}
	settleAndTakeChange(t, b)
	if pools := c.Usage().Objects[testcompositor.Pool]; pools > maxHeldBuffers+maxSpares || w.Ready() {
		t.Errorf("%d pools are alive, and Ready() = %v", pools, w.Ready())
	}
	c.HoldBuffers(false)
	awaitChange(t, b, "a buffer", w.Ready)
	next := frame(w, somewhere, blue)
	testdesk.Must(t, w.Present(next))
	wantShown(t, onlySurface(t, c, b), next)
}

func TestOnlySmallBuffersOutliveTheirToast(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	for _, test := range []struct {
		bounds image.Rectangle
		pools  int
	}{{image.Rect(0, 0, 1000, 700), 0}, {somewhere, 1}, {somewhere.Inset(5), 1}, {somewhere.Inset(-40), 1}} {
		w := open(t, b, display.Focused)
		present(t, w, test.bounds, red)
		w.Close()
		settle(t, b)
		if got := c.Usage().Objects[testcompositor.Pool]; got != test.pools {
			t.Errorf("%d pools are left after a toast of %v, want %d", got, test.bounds.Size(), test.pools)
		}
	}
}

// The compositor checks every request and every buffer that it holds.
func TestAnySequenceKeepsToTheProtocol(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{Outputs: both, Reveal: testcompositor.RevealOnMap})
	random := rand.New(rand.NewPCG(1, 2))
	var windows [3]display.Window
	shown := 0
	for range 600 {
		w := &windows[random.IntN(len(windows))]
		switch step := random.IntN(12); {
		case *w == nil:
			*w = open(t, b, []string{display.Focused, laptop.Name, monitor.Name}[step%3])
		case step == 0:
			(*w).Close()
			*w = nil
		case step == 1:
			c.HoldBuffers(random.IntN(3) == 0)
		case step == 2:
			c.HoldFrames(random.IntN(3) == 0)
		case step == 3:
			c.SetOutput(testcompositor.Output{Name: laptop.Name, Area: laptop.Area, Scale: 1 + float64(random.IntN(5))/4})
		default:
			bounds := image.Rect(0, 0, 1+random.IntN(40), 1+random.IntN(40)).Add(image.Pt(random.IntN(99)-9, random.IntN(99)-9))
			err := (*w).Present(frame(*w, bounds, color.RGBA{R: uint8(shown), A: 255}))
			if !errors.Is(err, display.ErrBusy) {
				testdesk.Must(t, err)
				shown++
			}
		}
	}
	settle(t, b)
	if shown < 20 {
		t.Errorf("only %d frames were shown", shown)
	}
}

// resources is what toasts could leak, here and in the compositor.
type resources struct{ objects, files, mappings, swayFiles int }

func measure(t *testing.T, sway *testdesk.Sway, b *backend) resources {
	t.Helper()
	settle(t, b)
	countFiles := func(pid int) int {
		entries, err := os.ReadDir(fmt.Sprintf("/proc/%d/fd", pid))
		testdesk.Must(t, err)
		return len(entries)
	}
	maps, err := os.ReadFile("/proc/self/maps")
	testdesk.Must(t, err)
	b.mu.Lock()
	defer b.mu.Unlock()
	return resources{b.wire.Objects(), countFiles(os.Getpid()), strings.Count(string(maps), "memfd:toastd"), countFiles(sway.PID())}
}

func TestResourcesStayFlatOverManyToasts(t *testing.T) {
	sway, b := startSway(t, testdesk.SwayOptions{})
	sway.AddOutput()
	sway.StartWev()
	before := measure(t, sway, b)
	for i := range 300 {
		b.Fullscreen()
		w := open(t, b, display.Focused)
		// Every tenth is too big for the buffers that are kept.
		next := frame(w, image.Rect(0, 0, 50+i, 40+(i%10/9)*900), red)
		next.KeepScreenOn = true
		testdesk.Must(t, w.Present(next))
		testdesk.Must(t, w.Present(next))
		w.Close()
	}
	after := measure(t, sway, b)
	if after.objects > before.objects+2*maxSpares || after.files > before.files ||
		after.mappings > before.mappings+maxSpares || after.swayFiles > before.swayFiles+maxSpares {
		t.Errorf("resources went from %+v to %+v", before, after)
	}
}
