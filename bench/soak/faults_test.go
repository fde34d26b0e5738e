package soak

import (
	"bytes"
	"image"
	"image/color"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/image/font/gofont/gomono"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// savePolicy blocks an app, and returns a check that the file has not changed since.
func (r *rig) savePolicy() (checkKept func()) {
	r.t.Helper()
	r.must("SetAppEnabled", "pest", false)
	saved, err := os.ReadFile(r.policyFile())
	testdesk.Must(r.t, err)
	return func() {
		r.t.Helper()
		if now, err := os.ReadFile(r.policyFile()); err != nil || string(now) != string(saved) || !strings.Contains(string(now), "pest") {
			r.t.Errorf("the saved policy went from %q to %q (%v)", saved, now, err)
		}
	}
}

func (r *rig) policyFile() string {
	return filepath.Join(r.desk.Getenv("XDG_STATE_HOME"), "toastd", "policy.json")
}

// loseWhileBusy kills a server under a stream of updates, and wants a clean exit.
func (r *rig) loseWhileBusy(server *testdesk.Process, message string) (toasts []uint32) {
	r.start("")
	checkKept := r.savePolicy()
	toasts = []uint32{r.show("visible", "On screen", nil), r.show("waiting", "Behind it", nil)}
	r.ledger.awaitShown(toasts[0])
	for i := 0; !r.daemon.Exited() && i < 2000; i++ {
		if i == 100 {
			server.Signal(syscall.SIGKILL)
		}
		// These fail from some point on.
		_, _ = r.enqueue("soak", "visible", strings.Repeat("Busy ", 1+i%50), forever, nil)
	}
	if code := r.daemon.Wait(); code != 0 {
		r.t.Errorf("exit code %d, want 0", code)
	}
	r.checkLogged(message)
	checkKept()
	return toasts
}

func TestDisplayLoss(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		for _, id := range r.loseWhileBusy(r.display, "the display has gone") {
			if reason := r.ledger.awaitHidden(id).reason; reason != "shutdown" {
				t.Errorf("toast %d ended as %s, want shutdown", id, reason)
			}
		}
		r.ledger.audit()
	})
}

func TestBusLoss(t *testing.T) {
	onBothBackEnds(t, func(_ *testing.T, r *rig) { r.loseWhileBusy(r.bus, "the session bus has gone") })
}

// checkCannotSave breaks the state folder, and wants a refusal that costs nothing else.
func (r *rig) checkCannotSave(cause string, sabotage, repair func() error) {
	r.t.Helper()
	r.start("")
	checkKept := r.savePolicy()
	testdesk.Must(r.t, sabotage())
	if err := r.call("SetAppEnabled", "pest", true).Err; refusal(err) != "Failed" || !containsAll(err.Error(), []string{"nothing changed", cause}) {
		r.t.Errorf("saving was answered with %v, want a failure that says %q", err, cause)
	}
	r.checkLogged("the policy was not changed", cause)
	checkKept()
	if _, err := r.enqueue("pest", "", "Let me in", 0, nil); refusal(err) != "Blocked" {
		r.t.Errorf("the blocked app was answered with %v", err)
	}
	r.checkStillDraws()
	testdesk.Must(r.t, repair())
	r.must("SetAppEnabled", "pest", true)
}

func TestFullStateFolder(t *testing.T) {
	onBothBackEnds(t, func(_ *testing.T, r *rig) {
		// Filling a file system takes a mount, and so root. This gives the same error at the same step.
		draft := r.policyFile() + ".toastd-draft"
		r.checkCannotSave("no space left on device", func() error { return os.Symlink("/dev/full", draft) }, func() error { return os.RemoveAll(draft) })
	})
}

func TestReadOnlyStateFolder(t *testing.T) {
	onBothBackEnds(t, func(_ *testing.T, r *rig) {
		r.giveUpRoot()
		folder := filepath.Dir(r.policyFile())
		r.checkCannotSave("permission denied", func() error { return os.Chmod(folder, 0o500) }, func() error { return os.Chmod(folder, 0o700) })
	})
}

// giveUpRoot has the daemon run as a user whom permissions bind.
func (r *rig) giveUpRoot() {
	const nobody = 65534
	if os.Getuid() != 0 {
		return
	}
	r.user = &syscall.Credential{Uid: nobody, Gid: nobody}
	r.ownFontCache()
	testdesk.Must(r.t, filepath.WalkDir(r.desk.Dir, func(path string, _ fs.DirEntry, _ error) error { return os.Lchown(path, nobody, nobody) }))
}

// ownFontCache gives the rig one font, Go Mono, and a cache of its own. It
// returns the font's path.
func (r *rig) ownFontCache() string {
	// The padding makes it large enough to be read a glyph at a time.
	font := r.desk.WriteFile("fonts/mono.ttf", string(gomono.TTF)+strings.Repeat("\x00", 1<<20))
	r.desk.Setenv("FONTCONFIG_FILE", r.desk.WriteFile("fonts.conf", "<fontconfig><dir>"+filepath.Dir(font)+"</dir></fontconfig>"))
	r.desk.Setenv("XDG_CACHE_HOME", filepath.Join(r.desk.Dir, "cache"))
	return font
}

func TestCorruptFonts(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		inUse := r.ownFontCache()
		damaged := []string{
			r.desk.WriteFile("fonts/empty.ttf", ""),
			r.desk.WriteFile("fonts/noise.otf", strings.Repeat("OTTO\xff\xfe", 999)),
			r.desk.WriteFile("fonts/cut.ttf", string(gomono.TTF[:len(gomono.TTF)/2])),
		}
		r.start("[text]\nfont = \"Go Mono\"\n")
		r.checkStillDraws()
		for _, file := range damaged {
			r.checkLogged("skipping a font", file)
		}

		// These letters have not been read from the file yet.
		testdesk.Must(t, os.Truncate(inUse, 100))
		r.ledger.awaitShown(r.show("", "Ærøskøbing, Ωμέγα", nil))
		r.checkLogged("skipping a font", inUse)
		r.emptyQueue()
		r.checkStillDraws()
	})
}

func TestCorruptFontCache(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		r.ownFontCache()
		run := func() {
			r.start("")
			r.checkStillDraws()
			r.stop()
		}
		run()
		files, err := filepath.Glob(filepath.Join(r.desk.Getenv("XDG_CACHE_HOME"), "toastd", "*"))
		if err != nil || len(files) == 0 {
			t.Fatalf("no font cache was saved (%v)", err)
		}
		for _, file := range files {
			data, err := os.ReadFile(file)
			testdesk.Must(t, err)
			data[len(data)/2] ^= 0x40
			testdesk.Must(t, os.WriteFile(file, data, 0o600))
		}
		run()
		for _, file := range files {
			r.checkLogged("rebuilding a font cache", file)
		}
		run()
		if strings.Contains(r.daemon.Output(), "font cache") {
			t.Error("the font cache was not repaired")
		}
	})
}

// damagedPNG has a sound header and none of its pixels, so only decoding finds its fault.
func damagedPNG() []byte {
	whole := testdesk.EncodePNG(testdesk.Solid(image.Pt(64, 64), color.RGBA{0xff, 0, 0, 0xff}))
	return whole[:bytes.Index(whole, []byte("IDAT"))+len("IDAT")]
}

func TestDamagedImages(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		r.desk.WriteFile("data/icons/hicolor/index.theme", "[Icon Theme]\nDirectories=48x48\n[48x48]\nSize=48\n")
		r.desk.WriteFile("data/icons/hicolor/48x48/broken-icon.png", string(damagedPNG()))
		r.start("")

		for _, icon := range []any{damagedPNG(), "broken-icon"} {
			r.ledger.awaitShown(r.show("", "The text shows without its icon", options{"icon": icon}))
			r.emptyQueue()
		}
		r.checkLogged("without their icon", "PNG image of 64 by 64")
		r.checkLogged("without their icon", "broken-icon")

		undrawable := r.show("", "A view", options{"view": damagedPNG()})
		r.checkStillDraws()
		if got := r.ledger.awaitHidden(undrawable); got != (story{reason: "error"}) {
			t.Errorf("a toast that cannot be drawn ended as %+v", got)
		}
		r.checkLogged("cannot show a toast", "PNG image of 64 by 64")
		r.emptyQueue()
	})
}
