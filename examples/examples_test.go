package examples

import (
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// lingering keeps toasts until a slow test has looked at them.
const lingering = "[durations]\nshort_ms = 300000\nlong_ms = 300000\n"

// wantToast waits for a toast to be on screen alone, and checks that its
// "title|text|progress" matches a pattern.
func (s session) wantToast(pattern string) {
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
