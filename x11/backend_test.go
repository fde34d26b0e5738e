package x11

import (
	"image"
	"io"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestCookie(t *testing.T) {
	r := startServer(t, testdesk.X11Options{Cookie: true})
	r.connect().show(spot).Close()
	testdesk.Must(t, os.Rename(r.desk.Getenv("XAUTHORITY"), filepath.Join(r.desk.Getenv("HOME"), ".Xauthority")))
	r.desk.Setenv("XAUTHORITY", "")
	r.connect().show(corner)
}

func TestConnectSaysWhatToDo(t *testing.T) {
	r := startServer(t, testdesk.X11Options{Cookie: true})
	good := r.desk.Getenv("XAUTHORITY")
	wrong, fifo := filepath.Join(r.desk.Dir, "wrong"), filepath.Join(r.desk.Dir, "fifo")
	r.desk.Run("xauth", "-f", wrong, "add", r.Display, ".", strings.Repeat("0", 32))
	testdesk.Must(t, syscall.Mkfifo(fifo, 0o600))
	closed, err := net.Listen("tcp", "127.0.0.1:0")
	testdesk.Must(t, err)
	testdesk.Must(t, closed.Close())
	for _, test := range []struct{ display, authority, want string }{
		{"", good, "DISPLAY is not set"},
		{"wayland-0\n", good, "such as :0"},
		{tcpDisplay(closed), good, "names a running server"},
		{r.Display + ".3", good, "has no screen 3"},
		{r.Display, "", "neither XAUTHORITY nor HOME"},
		{r.Display, good + "\n", "no such file"},
		{r.Display, fifo, "not a regular file"},
		{r.Display, r.desk.WriteFile("damaged", "\x01\x00\xff\xffjunk"), "has no cookie"},
		{r.Display, wrong, "refused the cookie"},
	} {
		env := map[string]string{"DISPLAY": test.display, "XAUTHORITY": test.authority}
		_, err := Connect(func(name string) string { return env[name] }, slog.New(slog.DiscardHandler))
		if err == nil || !strings.Contains(err.Error(), test.want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%q: got %q, want one line with %q", env, err, test.want)
		}
	}
}

func tcpDisplay(listener net.Listener) string {
	return "127.0.0.1:" + strconv.Itoa(listener.Addr().(*net.TCPAddr).Port-6000)
}

// forward relays one TCP connection to the server, as ssh -X does, and hangs up
// after so many bytes from the server.
func (r *rig) forward(limit int64) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testdesk.Must(r.t, err)
	server, err := net.Dial("unix", "/tmp/.X11-unix/X"+r.Display[1:])
	testdesk.Must(r.t, err)
	r.t.Cleanup(func() { _, _ = listener.Close(), server.Close() })
	go func() {
		client, err := listener.Accept()
		if err != nil {
			return
		}
		go func() { _, _ = io.Copy(server, client) }()
		_, _ = io.CopyN(client, server, limit)
		_, _ = client.Close(), server.Close()
	}()
	r.desk.Setenv("DISPLAY", tcpDisplay(listener))
}

func TestRemoteDisplay(t *testing.T) {
	r := startServer(t, testdesk.X11Options{})
	r.forward(1 << 30)
	r.connect().show(image.Rect(0, 0, 700, 500))
	if !strings.Contains(r.logged(), "the display is remote") {
		t.Errorf("the log does not explain the lack of shared memory:\n%s", r.logged())
	}
}

func TestServerLostAtAnyPointOfConnecting(t *testing.T) {
	r := startServer(t, testdesk.X11Options{})
	for limit := int64(0); ; limit += 37 {
		r.forward(limit)
		if backend, err := Connect(r.desk.Getenv, slog.New(slog.DiscardHandler)); err == nil {
			testdesk.Must(t, backend.Close())
			return
		} else if text := err.Error(); !strings.Contains(text, "lost the X server") && !strings.Contains(text, "broke off") {
			t.Fatalf("after %d bytes: %v", limit, err)
		}
	}
}

func TestServerLoss(t *testing.T) {
	r := twoMonitors(t, "bare")
	w := r.open("left")
	testdesk.Must(t, w.Present(solidFrame(spot, red)))
	r.Server.Stop()
	testdesk.Receive(t, "Done", r.backend.Done())
	// Enough requests to fill every queue in xgb.
	for range 3000 {
		if _, err := r.backend.Open(display.Focused); err == nil || r.backend.Fullscreen() {
			t.Fatal("the lost server still answers")
		}
	}
	if err := w.Present(solidFrame(spot, red)); err == nil || !strings.HasPrefix(err.Error(), "lost the X server") {
		t.Errorf("got %v", err)
	}
	w.Close()
}

func (r *rig) stopServer() {
	r.t.Helper()
	r.sync()
	r.Server.Signal(syscall.SIGSTOP)
	testdesk.Eventually(r.t, "the server to stop", func() bool {
		status, err := os.ReadFile("/proc/" + strconv.Itoa(r.Server.PID()) + "/status")
		return err == nil && strings.Contains(string(status), "(stopped)")
	})
}

// freeze stops the server and fills the back end's buffers. It returns the
// outcome of a further frame, which has to wait.
func (r *rig) freeze(w display.Window) <-chan error {
	r.t.Helper()
	r.stopServer()
	for range 2 {
		if !w.Ready() {
			r.t.Error("not ready, with at most one frame on its way")
		}
		testdesk.Must(r.t, w.Present(solidFrame(corner, red)))
	}
	if w.Ready() {
		r.t.Error("ready, with two frames on their way")
	}
	return r.presentBlocked(w, solidFrame(corner, green))
}

func (r *rig) presentBlocked(w display.Window, frame display.Frame) <-chan error {
	r.t.Helper()
	result := make(chan error, 1)
	go func() { result <- w.Present(frame) }()
	b := r.backend.(*backend)
	testdesk.Eventually(r.t, "Present to block", func() bool {
		if b.mu.TryLock() {
			b.mu.Unlock()
			return false
		}
		return true
	})
	return result
}

func TestFrozenServer(t *testing.T) {
	for name, without := range map[string][]string{"shared memory": nil, "socket": {"MIT-SHM"}} {
		t.Run(name, func(t *testing.T) {
			r := startServer(t, testdesk.X11Options{Without: without}).connect()
			w := r.show(spot)
			blocked := r.freeze(w)
			r.Server.Signal(syscall.SIGCONT)
			testdesk.Must(t, testdesk.Receive(t, "Present to resume", blocked))
			testdesk.Receive(t, "Changes to announce Ready", r.backend.Changes())
			r.awaitChange("Ready", w.Ready)
			r.awaitColor(green, corner)

			blocked = r.freeze(w)
			testdesk.Must(t, r.backend.Close())
			if testdesk.Receive(t, "Close to unblock Present", blocked) == nil || r.backend.Err() == nil {
				t.Error("no error after Close")
			}
			r.Server.Signal(syscall.SIGCONT)
			r.AwaitToasts(0)
		})
	}
}

func TestCloseUnblocksAFullSocket(t *testing.T) {
	r := startServer(t, testdesk.X11Options{Without: []string{"MIT-SHM"}}).connect()
	w := r.open(display.Focused)
	r.stopServer()
	blocked := r.presentBlocked(w, solidFrame(image.Rect(0, 0, 2000, 1000), red))
	testdesk.Must(t, r.backend.Close())
	if testdesk.Receive(t, "Close to unblock Present", blocked) == nil {
		t.Error("no error after Close")
	}
}

func TestShowingAToastNeedsNoRoundTrip(t *testing.T) {
	r := newRig(t, "bare")
	r.stopServer()
	shown := make(chan error)
	go func() {
		w, err := r.backend.Open(display.Focused)
		if err == nil {
			w.Screen()
			err = w.Present(solidFrame(spot, red))
		}
		shown <- err
	}()
	testdesk.Must(t, testdesk.Receive(t, "a toast to be sent to a stopped server", shown))
	r.Server.Signal(syscall.SIGCONT)
	r.awaitColor(red, spot)
}

func TestXwayland(t *testing.T) {
	r := &rig{t: t, desk: testdesk.New(t)}
	r.desk.StartWeston()
	w := r.connect().open(display.Focused)
	r.awaitChange("Weston to offer translucency", func() bool { return screenOf(w).Translucent })
	testdesk.Must(t, w.Present(solidFrame(spot, red)))
	testdesk.Eventually(t, "the toast to be mapped", func() bool {
		described := r.desk.Try("xwininfo", "-name", "Toast").Stdout
		return strings.Contains(described, "IsViewable") && strings.Contains(described, "200x50+200+150")
	})
	r.expectLimitations(display.FeatureFullscreen, display.FeatureLock, display.FeatureIdle, display.FeatureKeepScreenOn, display.FeaturePanels)
}
