package toast_test

import (
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

// peer is a real notification server, alone on its desktop.
type peer struct {
	*rig
	server     *testdesk.Process
	screenshot func() *image.RGBA
	count      func() int
	dismiss    func()
}

// newFallbackDesktop keeps the fallback's own files on the desk, so its test cannot be parallel.
func newFallbackDesktop(t *testing.T) *rig {
	r := newDesktop(t)
	for _, name := range []string{"XDG_STATE_HOME", "XDG_RUNTIME_DIR"} {
		t.Setenv(name, r.desk.Getenv(name))
	}
	r.client = r.newClient("app", toast.WithFallback())
	return r
}

func startDunst(r *rig) peer {
	return peer{
		rig: r, server: r.desk.StartDunst(), screenshot: r.Screenshot, dismiss: func() { r.desk.Run("dunstctl", "close-all") },
		count: func() (count int) {
			_, err := fmt.Sscan(r.desk.Run("dunstctl", "count", "displayed"), &count)
			r.must(err)
			return count
		},
	}
}

func startMako(r *rig) peer {
	sway := r.desk.StartSway(testdesk.SwayOptions{})
	return peer{
		rig: r, server: r.desk.StartMako(), dismiss: func() { r.desk.Run("makoctl", "dismiss", "--all") },
		screenshot: func() *image.RGBA { return sway.Screenshot("") },
		count:      func() int { return strings.Count(r.desk.Run("makoctl", "list"), `"summary"`) },
	}
}

func (p peer) awaitCount(want int) {
	p.t.Helper()
	testdesk.Eventually(p.t, fmt.Sprint(want, " notifications"), func() bool { return p.count() == want })
}

func TestFallbackOnRealServers(t *testing.T) {
	for name, start := range map[string]func(*rig) peer{"dunst": startDunst, "mako": startMako} {
		t.Run(name, func(t *testing.T) {
			p := start(newFallbackDesktop(t))
			p.testContent()
			p.testEndings()
			p.testTokens()
			p.testProgress()

			steady := p.show("steady")
			p.server.Signal(syscall.SIGKILL)
			p.wantEnd(steady, toast.Shutdown, toast.ErrDaemonGone)
			wantError(t, steady.Show(p.ctx), toast.ErrNoDaemon, "neither is a notification server")
		})
	}
}

func (p peer) testContent() {
	const markup = `<span background="#ff0000">R&amp;D</span>`
	shown := p.show(markup, toast.WithTitle(markup), toast.WithProgress(40), toast.WithIconImage(testdesk.Solid(image.Pt(600, 600), green)))
	testdesk.Eventually(p.t, "the icon", func() bool { return testdesk.ColorBounds(p.screenshot(), green).Dx() > 20 })
	picture := p.screenshot()
	if dir := os.Getenv("TOASTD_SCREENSHOTS"); dir != "" {
		testdesk.SavePNG(p.t, filepath.Join(dir, "fallback-"+filepath.Base(p.t.Name())+".png"), picture)
	}
	if !testdesk.ColorBounds(picture, red).Empty() {
		p.t.Error("the text was read as markup")
	}
	id := shown.ID()
	shown.SetText("updated")
	p.must(shown.Show(p.ctx))
	if count := p.count(); count != 1 || shown.ID() != id {
		p.t.Errorf("after an update there are %d, and the id %d is %d", count, id, shown.ID())
	}
	p.must(shown.Cancel(p.ctx))
	p.wantEnd(shown, toast.Cancelled, nil)
	p.awaitCount(0)
}

func (p peer) testEndings() {
	var heard []string
	brief := p.client.MakeText("brief", 100*time.Millisecond)
	brief.OnShown(func() { heard = append(heard, "shown") })
	brief.OnHidden(func(reason toast.Reason) { heard = append(heard, string(reason)) })
	for range 2 {
		p.must(brief.Show(p.ctx))
		p.wantEnd(brief, toast.Expired, nil)
	}
	if want := []string{"shown", "expired", "shown", "expired"}; !slices.Equal(heard, want) {
		p.t.Errorf("heard %v, want %v", heard, want)
	}
	unwanted := p.show("unwanted")
	p.dismiss()
	p.wantEnd(unwanted, toast.Dismissed, nil)
}

// testTokens has a new client for each call, as a script would.
func (p peer) testTokens() {
	for level := range 3 {
		_, err := p.newClient("app").Show(p.ctx, "Volume", toast.Fallback(), toast.WithToken("level"), toast.WithProgress(level), toast.WithDuration(forever))
		p.must(err)
	}
	p.awaitCount(1)
	if found, err := p.newClient("app").Cancel(p.ctx, "level"); !found || err != nil {
		p.t.Errorf("Cancel gives %v, %v", found, err)
	}
	p.awaitCount(0)
	p.show("one")
	p.show("two")
	if count, err := p.client.CancelAll(p.ctx); count != 2 || err != nil {
		p.t.Errorf("CancelAll gives %d, %v", count, err)
	}
	p.awaitCount(0)
}

func (p peer) testProgress() {
	calls := p.monitor("Notify")
	bar := p.startProgress("Uploading")
	bar.Set(7)
	calls.AwaitOutput("int32 7\n")
	p.must(bar.Done(p.ctx, errors.New("disk full")))
	calls.AwaitOutput("Failed: disk full")
	p.awaitCount(1)
}

func TestFallbackIsOnlyForAnAbsentDaemonAndNeverPastABlock(t *testing.T) {
	r := newFallbackDesktop(t)
	dunst := startDunst(r)
	_, err := r.newClient("app").Show(r.ctx, "nobody asked")
	wantError(t, err, toast.ErrNoDaemon, "not running")

	r.startDaemon()
	r.show("for toastd")
	r.awaitOnly("|for toastd|")
	r.must(r.client.SetAppEnabled(r.ctx, "app", false))
	_, err = r.client.Show(r.ctx, "blocked")
	wantError(t, err, toast.ErrBlocked, "app")
	r.daemon.Stop()
	_, err = r.client.Show(r.ctx, "still blocked")
	wantError(t, err, toast.ErrBlocked, "policy.json")

	_, err = r.newClient("other").Show(r.ctx, "for dunst", toast.Fallback(), toast.WithPriority(toast.High), toast.WithIcon("folder"), toast.WithDuration(toast.Long))
	r.must(err)
	for _, line := range []string{"appname: 'other'", "summary: 'for dunst'", "urgency: CRITICAL", "icon: 'folder'", "timeout: 3500"} {
		dunst.server.AwaitOutput(line)
	}
	if got := strings.Count(dunst.server.Output(), "summary:"); got != 1 {
		t.Errorf("dunst got %d notifications, want 1", got)
	}
}

func TestFallbackStartsTheDaemonIfItCan(t *testing.T) {
	toastd, _ := exec.LookPath("toastd") // The test fails without it.
	for name, command := range map[string]string{"starts": toastd, "fails": "/bin/false", "hangs": "/bin/sleep 60"} {
		t.Run(name, func(t *testing.T) {
			r := newFallbackDesktop(t)
			r.bus.Stop()
			r.desk.StartBus(filepath.Dir(r.desk.WriteFile("services/org.toastd.Toast1.service", "[D-BUS Service]\nName=org.toastd.Toast1\nExec="+command+"\n")))
			server := startStacker(r)
			r.show("hello")
			if fellBack := len(server.received()) == 1; fellBack == (name == "starts") {
				t.Errorf("the server got %q", server.received())
			}
		})
	}
}

// stacker is a notification server that ignores replaces_id and timeouts, and has no markup.
type stacker struct {
	mu   sync.Mutex
	all  []string
	open map[uint32]bool
}

func startStacker(r *rig, capabilities ...string) *stacker {
	const name = "org.freedesktop.Notifications"
	s, conn := &stacker{open: map[uint32]bool{}}, r.desk.Connect()
	r.must(conn.ExportMethodTable(map[string]any{
		"GetCapabilities": func() ([]string, *dbus.Error) { return append(capabilities, "body"), nil },
		"Notify": func(_ string, _ uint32, _, summary, body string, _ []string, _ map[string]dbus.Variant, _ int32) (uint32, *dbus.Error) {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.all = append(s.all, summary+"|"+body)
			s.open[uint32(len(s.all))] = true
			return uint32(len(s.all)), nil
		},
		"CloseNotification": func(id uint32) *dbus.Error {
			s.mu.Lock()
			defer s.mu.Unlock()
			delete(s.open, id)
			return nil
		},
	}, "/org/freedesktop/Notifications", name))
	_, err := conn.RequestName(name, 0)
	r.must(err)
	return s
}

func (s *stacker) received() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.all)
}

func TestAServerThatStacksUpdatesIsNotFlooded(t *testing.T) {
	for name, capabilities := range map[string][]string{"plain": nil, "claims to update": {"x-canonical-private-synchronous"}} {
		t.Run(name, func(t *testing.T) {
			r := newFallbackDesktop(t)
			server := startStacker(r, capabilities...)
			loop := r.client.MakeText("a < b", forever, toast.WithTitle("Sorting"))
			for percent := range 100 {
				loop.SetProgress(percent)
				r.must(loop.Show(r.ctx))
			}
			testdesk.Eventually(t, "the last level", func() bool { return slices.Contains(server.received(), "Sorting|99% · a < b") })
			loop.SetText("Sorted")
			r.must(loop.Show(r.ctx))
			// Four are for the quarters, one for the last level and one for the text. A slow machine adds a few.
			if got := server.received(); len(got) > 12 || !slices.Contains(got, "Sorting|50% · a < b") || got[len(got)-1] != "Sorting|99% · Sorted" {
				t.Errorf("the server got %q", got)
			}

			before := len(server.received())
			bar := r.startProgress("Copying")
			for percent := range 101 {
				bar.SetText(fmt.Sprint("file ", percent))
				bar.Set(percent)
				r.must(bar.Apply(r.ctx))
			}
			r.must(bar.Done(r.ctx, nil))
			if got := server.received()[before:]; len(got) > 12 || got[len(got)-1] != "file 100|Finished" {
				t.Errorf("the server got %q", got)
			}
			server.mu.Lock()
			defer server.mu.Unlock()
			if len(server.open) != 2 {
				t.Errorf("%d are open, want one for each job", len(server.open))
			}
		})
	}
}

func TestFallbackChecksItsInputAndEndsAWaitOnTime(t *testing.T) {
	r := newFallbackDesktop(t)
	server := startStacker(r)
	for words, option := range map[string]toast.Option{
		`"progress": got 201`: toast.WithProgress(201), `"priority": got "top"`: toast.WithPriority("top"), "text": toast.WithIconBytes([]byte("no image")),
	} {
		_, err := r.client.Show(r.ctx, "", option)
		wantError(t, err, toast.ErrInvalidArgs, words)
	}
	brief := r.client.MakeText("two\nlines", 100*time.Millisecond)
	r.must(brief.Show(r.ctx))
	r.wantEnd(brief, toast.Expired, nil)
	if got := server.received(); !slices.Equal(got, []string{"app|two\nlines"}) {
		t.Errorf("the server got %q", got)
	}
}
