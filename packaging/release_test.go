package packaging

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const (
	module  = "github.com/toastd/toastd"
	version = "0.9.1"
)

// work holds the release that the tests share.
var work string

func TestMain(m *testing.M) {
	var err error
	work, err = os.MkdirTemp("", "toastd-release")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	code := m.Run()
	_ = os.RemoveAll(work)
	os.Exit(code)
}

// tool runs a build tool with the developer's caches and module proxy, but none
// of the settings of a make or git that is running the tests. Unlike a desk's
// programs, it may take as long as a cold build does.
func tool(dir string, env []string, name string, args ...string) (string, error) {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return strings.HasPrefix(name, "GIT_") ||
			slices.Contains([]string{"MAKEFLAGS", "VERSION", "PREFIX", "DESTDIR", "BUILD", "DIST", "ARCHES"}, name)
	})
	cmd.Env = slices.Concat(cmd.Env, []string{"GIT_CONFIG_GLOBAL=/dev/null", "GIT_CONFIG_NOSYSTEM=1"}, env)
	output, err := cmd.CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%s %q: %w\n%s", name, args, err, output)
	}
	return string(output), err
}

func mustTool(t *testing.T, dir string, env []string, name string, args ...string) string {
	t.Helper()
	output, err := tool(dir, env, name, args...)
	testdesk.Must(t, err)
	return output
}

// release is a repository with the working tree committed and tagged, and a
// clone of it in which `make` has been run.
var release = sync.OnceValue(func() error {
	_, err := tool("..", nil, "sh", "-ec", `
		git init -q --bare "$1"
		git --git-dir "$1" --work-tree . add -A
		git --git-dir "$1" --work-tree . -c user.name=test -c user.email=test@example.com commit -qm Release
		git --git-dir "$1" tag "$3"
		git clone -q "$1" "$2"
		make -C "$2"`, "sh", filepath.Join(work, "repository"), filepath.Join(work, "clone"), "v"+version)
	return err
})

func repository(t *testing.T) string {
	t.Helper()
	testdesk.NeedsSystem(t)
	testdesk.Must(t, release())
	return filepath.Join(work, "repository")
}

func clone(t *testing.T) string {
	t.Helper()
	testdesk.NeedsSystem(t)
	testdesk.Must(t, release())
	return filepath.Join(work, "clone")
}

var packages = sync.OnceValue(func() error {
	// The checkout's copy of nfpm saves building it again.
	tools, err := filepath.Abs("../build/tools")
	if err == nil {
		_, err = tool(filepath.Join(work, "clone"), nil, "make", "package", "TOOLS="+cmp.Or(os.Getenv("TOOLS"), tools))
	}
	return err
})

// packageFile is a file that `make package` wrote.
func packageFile(t *testing.T, name string) string {
	t.Helper()
	dist := filepath.Join(clone(t), "dist")
	testdesk.Must(t, packages())
	return filepath.Join(dist, name)
}

// installFor does the no-root install into a desk's home, puts it first on the
// desk's PATH and returns the prefix.
func installFor(t *testing.T, desk *testdesk.Desk) string {
	t.Helper()
	prefix := filepath.Join(desk.Getenv("HOME"), ".local")
	desk.Setenv("XDG_DATA_HOME", filepath.Join(prefix, "share"))
	desk.Setenv("PATH", filepath.Join(prefix, "bin")+":"+desk.Getenv("PATH"))
	desk.Run(filepath.Join(clone(t), "build/install.sh"), "--user")
	return prefix
}

// filesBelow lists what is not a folder, relative to root.
func filesBelow(t *testing.T, root string) (files []string) {
	t.Helper()
	testdesk.Must(t, fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return err
	}))
	slices.Sort(files)
	return files
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	testdesk.Must(t, err)
	return string(data)
}

func wantText(t *testing.T, what, got string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%s", what, want, got)
		}
	}
}

// stopCommand is the command that stops the daemon on a desk's bus.
func stopCommand(t *testing.T, desk *testdesk.Desk) string {
	t.Helper()
	var pid uint32
	testdesk.Must(t, desk.Connect().BusObject().Call("org.freedesktop.DBus.GetConnectionUnixProcessID", 0, toastName).Store(&pid))
	return fmt.Sprintf("kill %d\n", pid)
}

// enqueue is dbus-send's arguments for a long toast, after one that says how to send it.
func enqueue(how, text string) []string {
	return []string{
		"--session", how, "--dest=org.toastd.Toast1", "/org/toastd/Toast1", "org.toastd.Toast1.EnqueueToast",
		"string:backup", "string:", "string:" + text, "int32:60000",
	}
}

// awaitToast waits for a toast's pixels.
func awaitToast(t *testing.T, screen *testdesk.X11) {
	t.Helper()
	bounds := screen.AwaitToasts(1)[0]
	testdesk.Eventually(t, "the toast to be painted", func() bool {
		return !testdesk.Foreground(screen.Capture(bounds), screen.Background).Empty()
	})
}
