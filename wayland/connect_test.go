package wayland

import (
	"errors"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testcompositor"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

func wantOneLine(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) || strings.Contains(err.Error(), "\n") {
		t.Errorf("got error %q, want one line with %q", err, text)
	}
}

func TestConnectSaysWhatIsMissing(t *testing.T) {
	for want, env := range map[string]map[string]string{
		"WAYLAND_DISPLAY is not set":                    {"XDG_RUNTIME_DIR": t.TempDir()},
		"XDG_RUNTIME_DIR is not set":                    {"WAYLAND_DISPLAY": "wayland-0"},
		`a\nb" (no such file or directory): check that`: {"WAYLAND_DISPLAY": "a\nb", "XDG_RUNTIME_DIR": "/nowhere"},
		"no Wayland compositor at":                      {"WAYLAND_DISPLAY": strings.Repeat("long\n", 30), "XDG_RUNTIME_DIR": t.TempDir()},
	} {
		b, err := Connect(func(name string) string { return env[name] }, quiet)
		wantOneLine(t, err, want)
		if b != nil {
			t.Errorf("%s: a back end came with the error", want)
		}
	}
}

func TestConnectToASocketInTheRuntimeFolder(t *testing.T) {
	dir, name := filepath.Split(testcompositor.StartAlone(t, testcompositor.Options{}).Socket())
	env := map[string]string{"XDG_RUNTIME_DIR": dir, "WAYLAND_DISPLAY": name}
	open(t, dial(t, func(name string) string { return env[name] }), testcompositor.DefaultOutput.Name)
}

func TestConnectRefusesAnAncientCompositor(t *testing.T) {
	c := testcompositor.StartAlone(t, testcompositor.Options{Versions: versions{wlwire.Compositor: 2}})
	_, err := Connect(naming(c), quiet)
	wantOneLine(t, err, "version 3 of wl_compositor")
}

func TestConnectGivesUpOnAFrozenCompositor(t *testing.T) {
	c := testcompositor.StartAlone(t, testcompositor.Options{})
	c.Freeze(true)
	_, err := connect(c.Socket(), 10*time.Millisecond, quiet)
	wantOneLine(t, err, "did not answer")
}

func TestWestonHasXwaylandButNoLayerShell(t *testing.T) {
	desk := testdesk.New(t)
	desk.StartWeston()
	_, err := Connect(desk.Getenv, quiet)
	wantError(t, err, ErrNoLayerShell)
	if outputs := desk.Run("xrandr"); !strings.Contains(outputs, "1280x720") {
		t.Errorf("Xwayland's outputs are:\n%s", outputs)
	}
}

func TestProtocolErrorEndsTheConnection(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	w := open(t, b, display.Focused)
	testdesk.Must(t, b.Err())
	c.Fail("out of\npatience")
	// A write that finds the socket closed must not hide the reason.
	err := w.Present(frame(w, somewhere, red))
	if _, ok := errors.AsType[*wlwire.ProtocolError](err); !ok {
		t.Errorf("Present returned %v", err)
	}
	testdesk.Receive(t, "the connection to end", b.Done())
	wantOneLine(t, b.Err(), `out of\npatience`)
}

func TestEveryCallIsSafeAfterTheCompositorHasGone(t *testing.T) {
	c, b := startScripted(t, testcompositor.Options{})
	w := open(t, b, display.Focused)
	present(t, w, somewhere, red)
	c.Stop()
	testdesk.Receive(t, "the connection to end", b.Done())

	_, err := b.Open(display.Focused)
	wantError(t, err, errLost)
	wantError(t, w.Present(frame(w, somewhere, red)), errLost)
	if _, ok := w.Screen(); ok || b.Fullscreen() {
		t.Error("the window still has a screen, or something is fullscreen")
	}
	w.Close()
	testdesk.Must(t, b.Close())
	wantError(t, b.Err(), errLost)
}

func TestCloseUnblocksCallsToAFrozenCompositor(t *testing.T) {
	for name, call := range map[string]func(*backend, display.Window) error{
		"waiting for an answer": func(b *backend, _ display.Window) error {
			_, err := b.Open(display.Focused)
			return err
		},
		"writing to a full socket": func(_ *backend, w display.Window) error {
			for toggling := frame(w, somewhere, red); ; toggling.KeepScreenOn = !toggling.KeepScreenOn {
				if err := w.Present(toggling); err != nil && !errors.Is(err, display.ErrBusy) {
					return err
				}
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			c, b := startScripted(t, testcompositor.Options{})
			w := open(t, b, display.Focused)
			c.Freeze(true)
			result := make(chan error, 1)
			go func() { result <- call(b, w) }()
			testdesk.Eventually(t, "the call to block", func() bool {
				return isParkedIn("sync.(*Cond).Wait", "(*backend).Open") || isParkedIn("waitWrite", "(*window).Present")
			})
			testdesk.Must(t, b.Close())
			wantError(t, testdesk.Receive(t, "the call to return", result), errClosed)
		})
	}
}

// isParkedIn reports whether some goroutine has both functions on its stack.
func isParkedIn(inner, outer string) bool {
	stacks := make([]byte, 1<<20)
	for stack := range strings.SplitSeq(string(stacks[:runtime.Stack(stacks, true)]), "\n\n") {
		if strings.Contains(stack, inner) && strings.Contains(stack, outer) {
			return true
		}
	}
	return false
}
