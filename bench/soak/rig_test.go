package soak

import (
	"flag"
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/toastd/toastd/bench/internal/proc"
	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

var full = flag.Bool("full", false, "run the full soak, not the short form")

// sized picks a number for the short or the full form.
func sized(short, long int) int {
	if *full {
		return long
	}
	return short
}

// release is the daemon as it is shipped. The race detector's own memory would
// hide a leak and break a cap.
var release string

func TestMain(m *testing.M) {
	os.Exit(func() int {
		dir, err := os.MkdirTemp("", "toastd-soak")
		if err == nil {
			defer os.RemoveAll(dir) //nolint:errcheck // It is a temporary folder.
			err = testdaemon.Build(dir, false)
		}
		if err == nil {
			err = os.Chmod(dir, 0o755) // One test runs it as another user.
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			return 1
		}
		release = filepath.Join(dir, "toastd")
		return m.Run()
	}())
}

// A rig is a bus and a display, and then the daemon on them.
type rig struct {
	t    *testing.T
	desk *testdesk.Desk
	// x11 is nil on Wayland.
	x11          *testdesk.X11
	bus, display *testdesk.Process
	screenshot   func() *image.RGBA

	program string
	// user, if set, runs the daemon.
	user   *syscall.Credential
	daemon *testdesk.Process
	meter  proc.Meter
	// The rig's own client lives as long as the bus, and ledger is what it has heard.
	client
	ledger *ledger
}

func onBothBackEnds(t *testing.T, test func(*testing.T, *rig)) { onScreensOf(t, image.Point{}, test) }

// onScreensOf takes the zero size for the usual one.
func onScreensOf(t *testing.T, size image.Point, test func(*testing.T, *rig)) {
	for _, name := range []string{"x11", "wayland"} {
		t.Run(name, func(t *testing.T) {
			r := &rig{t: t, desk: testdesk.New(t), program: release}
			r.bus = r.desk.StartBus()
			if name == "x11" {
				r.x11 = r.desk.StartX11(testdesk.X11Options{Size: size})
				r.display, r.screenshot = r.x11.Server, r.x11.Screenshot
			} else {
				sway := r.desk.StartSway(testdesk.SwayOptions{Size: size})
				r.display, r.screenshot = sway.Process, func() *image.RGBA { return sway.Screenshot("") }
			}
			r.client = client{r.desk.Connect()}
			// One scan of the system's fonts serves every test.
			r.desk.Setenv("XDG_CACHE_HOME", filepath.Join(filepath.Dir(release), "cache"))
			test(t, r)
		})
	}
}

// start runs the daemon with a new ledger. The test fails if it panics or races.
func (r *rig) start(config string) {
	r.t.Helper()
	testdaemon.Configure(r.desk, config)
	cmd := r.desk.Command(r.program, "--notifications")
	cmd.SysProcAttr.Credential = r.user
	ledger := newLedger(r.t, r.desk.Connect())
	r.adopt(testdaemon.StartCommand(r.t, r.desk, cmd), ledger)
}

func (r *rig) adopt(daemon *testdesk.Process, ledger *ledger) {
	r.daemon, r.meter, r.ledger = daemon, proc.Of(r.t, daemon.PID()), ledger
}

func (r *rig) stop() {
	r.t.Helper()
	r.daemon.Signal(syscall.SIGTERM)
	if code := r.daemon.Wait(); code != 0 {
		r.t.Fatalf("toastd stopped with exit code %d", code)
	}
	testdesk.Eventually(r.t, "the bus name to be free", func() bool { return testdesk.NameOwner(r.conn, service) == "" })
}

// show enqueues a toast that must be accepted, and that stays until it is removed.
func (r *rig) show(token, text string, with options) uint32 {
	r.t.Helper()
	id, err := r.enqueue("soak", token, text, forever, with)
	testdesk.Must(r.t, err)
	return id
}

func (r *rig) must(method string, args ...any) {
	r.t.Helper()
	testdesk.Must(r.t, r.call(method, args...).Err)
}

// status adds up some numbers from one answer of GetStatus.
func (r *rig) status(keys ...string) (sum int) {
	r.t.Helper()
	var status map[string]any
	testdesk.Must(r.t, r.call("GetStatus").Store(&status))
	for _, key := range keys {
		sum += int(status[key].(uint32))
	}
	return sum
}

func (r *rig) queued() int { return r.status("visible", "waiting") }

// The colours of the toast that proves the daemon to be drawing.
var probeBackground, probeInk = color.RGBA{0xc0, 0x10, 0x80, 0xff}, color.RGBA{0x00, 0xff, 0x00, 0xff}

func (r *rig) enqueueProbe() uint32 {
	r.t.Helper()
	return r.show("probe", "Still standing", options{"background": "#c01080", "foreground": "#00ff00"})
}

// awaitProbe waits for the probe's frame and text to be on screen.
func (r *rig) awaitProbe(id uint32) {
	r.t.Helper()
	r.ledger.awaitShown(id)
	testdesk.Eventually(r.t, "a toast's pixels", func() bool {
		picture := r.screenshot()
		inside := testdesk.Crop(picture, testdesk.ColorBounds(picture, probeBackground).Inset(14))
		isInk := func(_ image.Point, c color.RGBA) bool { return c.G > probeInk.G/2 && c.R < probeBackground.R/2 }
		return testdesk.BoundsWhere(inside, isInk).Dx() > 40
	})
}

// checkStillDraws shows a toast, sees it and takes it away.
func (r *rig) checkStillDraws() {
	r.t.Helper()
	r.awaitProbe(r.enqueueProbe())
	r.must("CancelToast", "soak", "probe")
	testdesk.Eventually(r.t, "the toast to leave", func() bool { return testdesk.ColorBounds(r.screenshot(), probeBackground).Empty() })
}

// checkLogged wants one line of the log to have all of some texts.
func (r *rig) checkLogged(texts ...string) {
	r.t.Helper()
	testdesk.Eventually(r.t, fmt.Sprintf("a log line with %q", texts), func() bool {
		for line := range strings.Lines(r.daemon.Output()) {
			if containsAll(line, texts) {
				return true
			}
		}
		return false
	})
}

func containsAll(text string, parts []string) bool {
	for _, part := range parts {
		if !strings.Contains(text, part) {
			return false
		}
	}
	return true
}
