package examples

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// buildAsAnotherModule builds an example as its reader would, where this module's
// internal packages are out of reach.
func buildAsAnotherModule(t *testing.T, example string) string {
	t.Helper()
	testdesk.NeedsSystem(t)
	root, err := filepath.Abs("..")
	testdesk.Must(t, err)
	dir := t.TempDir()
	testdesk.Must(t, os.CopyFS(dir, os.DirFS(example)))
	for _, command := range [][]string{
		{"cp", filepath.Join(root, "go.sum"), "."},
		{"go", "mod", "init", "example.org/" + example},
		{"go", "mod", "edit", "-require=github.com/toastd/toastd@v0.0.0", "-replace=github.com/toastd/toastd=" + root},
		{"go", "build", "-mod=mod", "-o", example},
	} {
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Dir = dir
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%q: %v\n%s", command, err, output)
		}
	}
	return filepath.Join(dir, example)
}

func TestCopyFileReportsItsOutcome(t *testing.T) {
	t.Parallel()
	program, content := buildAsAnotherModule(t, "copyfile"), strings.Repeat("toast", 1<<20)
	copyWell := func(desk *testdesk.Desk) {
		desk.WriteFile("big.iso", content)
		desk.Run(program, "big.iso", "copy.iso")
		desk.Run("cmp", "big.iso", "copy.iso")
	}
	copyInVain := func(t *testing.T, desk *testdesk.Desk) {
		if got := desk.Try(program, "big.iso", "copy.iso"); got.Code != 1 || got.Stderr != "open copy.iso: file exists\n" {
			t.Errorf("copying over a file gave %+v", got)
		}
	}

	t.Run("under toastd", func(t *testing.T) {
		s := newSession(t, lingering)
		calls := s.Start("dbus-monitor", "member=EnqueueToastWithOptions")
		calls.AwaitOutput("NameLost")
		copyWell(s.Desk)
		calls.AwaitOutput(`"progress"`)
		s.wantToast("Copying big.iso|Finished|")
		s.Run("toastctl", "dismiss", "--all")
		copyInVain(t, s.Desk)
		s.wantToast("Copying big.iso|Failed: open copy.iso: file exists|")
	})

	t.Run("under dunst alone", func(t *testing.T) {
		desk := testdesk.New(t)
		desk.StartBus()
		desk.StartX11(testdesk.X11Options{})
		dunst := desk.StartDunst()
		copyWell(desk)
		dunst.AwaitOutput("progress: 0")
		dunst.AwaitOutput("summary: 'Copying big.iso'\n\tbody: 'Finished'")
		copyInVain(t, desk)
		dunst.AwaitOutput("body: 'Failed: open copy.iso: file exists'")
		testdesk.Eventually(t, "the two outcomes alone", func() bool { return desk.Run("dunstctl", "count", "displayed") == "2\n" })
	})
}
