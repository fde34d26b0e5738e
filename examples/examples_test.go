package examples

import (
	"cmp"
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

// lingering keeps toasts until a slow test has looked at them.
const lingering = "[durations]\nshort_ms = 300000\nlong_ms = 300000\n"

// A test machine has no sound card or backlight, so these answer in the real
// programs' formats.
const (
	pactl = `#!/bin/sh
read -r level <level
case $1,$3 in
get-sink-volume,) printf 'Volume: front-left: 32768 / %3d%% / -18.06 dB,   front-right: 32768 / %3d%% / -18.06 dB\n        balance 0.00\n' $level $level ;;
get-sink-mute,) [ -e muted ] && echo 'Mute: yes' || echo 'Mute: no' ;;
set-sink-volume,-*) echo $((level ${3%\%})) >level ;;
set-sink-volume,*) echo ${3%\%} >level ;;
set-sink-mute,toggle) rm muted 2>/dev/null || touch muted ;;
*) exit 1 ;;
esac`
	brightnessctl = `#!/bin/sh
case $* in
*--machine-readable*'set +5%') echo intel_backlight,backlight,528,55%,960 ;;
*--machine-readable*'set 5%-') echo intel_backlight,backlight,432,45%,960 ;;
*) exit 1 ;;
esac`
)

func (s session) standIn(name, script string) {
	s.t.Helper()
	// A child writes it: a descriptor of ours, inherited by another test's fork, would make it busy.
	s.Run("install", "-D", s.WriteFile(name+".sh", script), "bin/"+name)
	s.Setenv("PATH", filepath.Join(s.Dir, "bin")+":"+s.Getenv("PATH"))
}

// wantToast waits for a toast to be on screen alone, checks that its
// "title|text|progress" matches a pattern, and returns it.
func (s session) wantToast(pattern string) toast.Record {
	s.t.Helper()
	s.screen.AwaitToasts(1)
	toasts, err := s.client.Toasts(s.t.Context())
	if err != nil || len(toasts) != 1 {
		s.t.Fatalf("got %+v (%v), want one toast", toasts, err)
	}
	got := toasts[0].Title + "|" + toasts[0].Text + "|"
	if toasts[0].Progress != nil {
		got += fmt.Sprint(*toasts[0].Progress)
	}
	if !regexp.MustCompile("^" + strings.ReplaceAll(pattern, "|", `\|`) + "$").MatchString(got) {
		s.t.Errorf("got the toast %q, want %q", got, pattern)
	}
	return toasts[0]
}

func TestVolumeKeysUpdateOneToast(t *testing.T) {
	t.Parallel()
	s := newSession(t, lingering)
	s.standIn("pactl", pactl)
	s.WriteFile("level", "92\n")
	var first toast.ID
	for _, press := range []struct{ key, want string }{
		{"up", "|Volume|97"}, {"up", "|Volume|100"}, {"down", "|Volume|95"}, {"mute", "|Muted|0"}, {"mute", "|Volume|95"},
	} {
		s.Run("examples/volume", press.key)
		got := s.wantToast(press.want)
		first = cmp.Or(first, got.ID)
		if got.ID != first || got.Priority != toast.High {
			t.Errorf("got %+v, want the first toast updated, at high priority", got)
		}
	}
	s.WriteFile("level", "150\n")
	s.Run("examples/volume", "down")
	s.wantToast("|Volume|145")
}

func TestBrightnessKeys(t *testing.T) {
	t.Parallel()
	s := newSession(t, lingering)
	s.standIn("brightnessctl", brightnessctl)
	s.Run("examples/brightness", "up")
	s.wantToast("|Brightness|55")
	s.Run("examples/brightness", "down")
	s.wantToast("|Brightness|45")
	bounds := s.screen.AwaitToasts(1)[0]
	if bounds.Dx() != bounds.Dy() {
		t.Errorf("the window is %v, want a square", bounds.Size())
	}
	amber := color.RGBA{0xf5, 0xa6, 0x23, 0xff}
	testdesk.Eventually(t, "an amber bar", func() bool { return testdesk.ColorBounds(s.screen.Capture(bounds), amber).Dx() > 50 })
}

func TestWhenDoneKeepsTheCommandsOutputAndCode(t *testing.T) {
	t.Parallel()
	s := newSession(t, lingering)
	if got := s.Run("examples/when-done", "echo", "$HOME", "--help"); got != "$HOME --help\n" {
		t.Errorf("it printed %q", got)
	}
	s.wantToast(`Finished in \d+ s|echo \$HOME --help|`)
	s.Run("toastctl", "dismiss")
	if got := s.Try("examples/when-done", "sh", "-c", "exit 3"); got.Code != 3 {
		t.Errorf("got %+v, want exit code 3", got)
	}
	s.wantToast(`Failed with exit code 3 after \d+ s|sh -c exit 3|`)
}

func TestCopyProgress(t *testing.T) {
	t.Parallel()
	s := newSession(t, lingering)
	content := strings.Repeat("toast", 1<<20)
	s.WriteFile("-big one.iso", content)
	s.Run("examples/copy-progress", "-big one.iso", "copy.iso")
	s.wantToast("|Copying -big one.iso|100")

	for target, want := range map[string]string{"copy.iso": "already exists", "absent/copy.iso": "No such file"} {
		if got := s.Try("examples/copy-progress", "copy.iso", target); got.Code == 0 || !strings.Contains(got.Stderr, want) {
			t.Errorf("copying to %s gave %+v, want a failure that says %q", target, got, want)
		}
	}
	if copied, err := os.ReadFile(filepath.Join(s.Dir, "copy.iso")); string(copied) != content {
		t.Errorf("the copy has %d bytes (%v), want the source's %d", len(copied), err, len(content))
	}
}

func TestNowPlayingShowsItsCard(t *testing.T) {
	t.Parallel()
	s := newSession(t, lingering)
	player := s.Start(s.build("./nowplaying"))
	s.wantToast(`Clair de lune|Claude Debussy|3\d`)
	bounds := s.screen.AwaitToasts(1)[0]
	if bounds.Dx() != 340 {
		t.Errorf("the window is %v, want the layout's width of 340", bounds.Size())
	}
	moon := color.RGBA{0xff, 0xf4, 0xd8, 0xff}
	testdesk.Eventually(t, "the cover's moon", func() bool { return testdesk.ColorBounds(s.screen.Capture(bounds), moon).Dx() > 15 })

	s.Run("toastctl", "dismiss")
	if code := player.Wait(); code != 0 {
		t.Errorf("exit code %d, want 0", code)
	}
}
