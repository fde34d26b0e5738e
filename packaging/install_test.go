package packaging

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// installed is every file below a prefix. There is no activation file for
// notifications where the bus would find it.
var installed = []string{
	"bin/toastctl",
	"bin/toastd",
	"lib/systemd/user/toastd.service",
	"share/bash-completion/completions/toastctl",
	"share/bash-completion/completions/toastd",
	"share/dbus-1/interfaces/org.toastd.Toast1.xml",
	"share/dbus-1/services/org.toastd.Toast1.service",
	"share/doc/toastd/copyright",
	"share/fish/vendor_completions.d/toastctl.fish",
	"share/fish/vendor_completions.d/toastd.fish",
	"share/man/man1/toastctl.1.gz",
	"share/man/man1/toastd.1.gz",
	"share/man/man5/toastd.5.gz",
	"share/toastd/config.example.toml",
	"share/toastd/org.freedesktop.Notifications.service",
	"share/zsh/site-functions/_toastctl",
	"share/zsh/site-functions/_toastd",
}

// autostartEntry is below the prefix, or below the root for /usr and /usr/local.
const autostartEntry = "etc/xdg/autostart/toastd.desktop"

// wantInstalled checks a prefix's files, given pairs of a usual folder and its stand-in.
func wantInstalled(t *testing.T, prefix string, moved ...string) {
	t.Helper()
	want := strings.Fields(strings.NewReplacer(moved...).Replace(strings.Join(installed, " ")))
	slices.Sort(want)
	if got := filesBelow(t, prefix); !slices.Equal(got, want) {
		t.Errorf("%s has\n%q, want\n%q", prefix, got, want)
	}
}

func wantNothingLeft(t *testing.T, root string) {
	t.Helper()
	if left := mustTool(t, root, nil, "find", ".", "!", "-type", "d", "-o", "-name", "*toast*"); left != "" {
		t.Errorf("left behind:\n%s", left)
	}
}

func TestInstallAndUninstall(t *testing.T) {
	t.Parallel()
	stage := t.TempDir()
	// As under sudo: Go is not to be had, and the umask may be strict.
	broken := t.TempDir()
	testdesk.Must(t, os.Symlink("/bin/false", filepath.Join(broken, "go")))
	run := func(target string) {
		mustTool(t, clone(t), []string{"PATH=" + broken + ":" + os.Getenv("PATH")},
			"sh", "-c", `umask 077 && make "$@"`, "sh", target, "PREFIX=/opt/toast", "DESTDIR="+stage)
	}
	run("install")
	prefix := filepath.Join(stage, "opt/toast")
	wantInstalled(t, prefix, "bin/toastd ", "bin/toastd "+autostartEntry+" ")
	if private := mustTool(t, stage, nil, "find", "opt", "!", "-perm", "-o=r"); private != "" {
		t.Errorf("other users cannot read:\n%s", private)
	}
	wantText(t, "the unit", read(t, prefix, "lib/systemd/user/toastd.service"), `ExecStart="/opt/toast/bin/toastd"`)
	for _, program := range []string{"toastd", "toastctl"} {
		if got := mustTool(t, stage, nil, filepath.Join(prefix, "bin", program), "--version"); got != program+" "+version+"\n" {
			t.Errorf("%s --version printed %q, want the tag %s", program, got, version)
		}
	}
	run("uninstall")
	wantNothingLeft(t, filepath.Join(stage, "opt/toast"))
}

// autostartAsCOSMIC runs a desktop entry as cosmic-session 1.0 does without systemd:
// all before the first space is the program, and only the rest is unquoted.
func autostartAsCOSMIC(desk *testdesk.Desk, entry string) {
	_, command, _ := strings.Cut(entry, "\nExec=")
	command, _, _ = strings.Cut(command, "\n")
	program, args, _ := strings.Cut(command, " ")
	desk.Run("sh", "-c", `exec "$0" `+args, program)
}

func TestInstallForUser(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	home := filepath.Join(desk.Dir, "Q & A")
	desk.Setenv("HOME", home)
	desk.Setenv("XDG_DATA_HOME", "")
	// The build needs the developer's caches, which are otherwise found from HOME.
	for _, name := range []string{"GOCACHE", "GOMODCACHE", "GOENV"} {
		desk.Setenv(name, strings.TrimSpace(mustTool(t, ".", nil, "go", "env", name)))
	}
	run := func(target string) string {
		return mustTool(t, clone(t), append(desk.Environ(), "XDG_DATA_HOME="), "make", target, "BUILD="+filepath.Join(desk.Dir, "build"))
	}
	prefix := filepath.Join(home, ".local")
	wantText(t, "make's output", run("install-user"), "not on your PATH")
	wantInstalled(t, prefix, "lib/systemd", "share/systemd")
	verifyUnit(t, desk, filepath.Join(prefix, "share/systemd/user/toastd.service"), prefix)

	screen := desk.StartX11(testdesk.X11Options{})
	desk.StartBus(strings.ReplaceAll(filepath.Join(prefix, "share/dbus-1/services"), "&", "&amp;"))
	entry := "config/autostart/toastd.desktop"
	desk.Run("desktop-file-validate", filepath.Join(desk.Dir, entry))
	autostartAsCOSMIC(desk, read(t, desk.Dir, entry))
	if testdesk.NameOwner(desk.Connect(), toastName) == "" {
		t.Error("the autostart entry did not start toastd")
	}
	desk.Run(filepath.Join(prefix, "bin/toastctl"), "show", "--duration", "1m", "Hello")
	awaitToast(t, screen)

	// An upgrade replaces the programs while they run, and leaves a choice alone.
	const turnedOff = "[Desktop Entry]\nHidden=true\n"
	desk.WriteFile(entry, turnedOff)
	run("install-user")
	if got := read(t, desk.Dir, entry); got != turnedOff {
		t.Errorf("an upgrade turned the start at login back on:\n%s", got)
	}

	wantText(t, "make's output", run("uninstall-user"), stopCommand(t, desk))
	wantNothingLeft(t, prefix)
	wantNothingLeft(t, filepath.Join(desk.Dir, "config/autostart"))
}

func TestUninstallNamesNoDaemonThatIsNotItsOwn(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	installFor(t, desk)
	desk.StartX11(testdesk.X11Options{})
	desk.StartBus()
	desk.Start(filepath.Join(clone(t), "build/toastd")).AwaitOutput("msg=ready")
	if output := desk.Run(filepath.Join(clone(t), "build/install.sh"), "--user", "--uninstall"); strings.Contains(output, "kill") {
		t.Errorf("uninstalling printed:\n%s", output)
	}
}

func TestInstallRefusesAPrefixThatServicesCannotName(t *testing.T) {
	t.Parallel()
	for _, prefix := range []string{"relative", "~/.local", `/opt/a"b`, "/opt/100%", "/opt/a\nb"} {
		stage := t.TempDir()
		output, err := tool(stage, []string{"PREFIX=" + prefix, "DESTDIR=" + stage + "/"}, filepath.Join(clone(t), "build/install.sh"))
		if err == nil || !strings.Contains(output, prefix) || filesBelow(t, stage) != nil {
			t.Errorf("PREFIX=%q: got %q and the files %q, want a refusal that names it", prefix, output, filesBelow(t, stage))
		}
	}
}

func TestCompletions(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	share := filepath.Join(installFor(t, desk), "share")
	bash := func(line string) string {
		return desk.Run("bash", "-c", `
			. /usr/share/bash-completion/bash_completion
			COMP_LINE=$1 COMP_POINT=${#1} COMP_WORDS=($1)
			COMP_CWORD=$((${#COMP_WORDS[@]} - 1)) program=${COMP_WORDS[0]}
			_completion_loader "$program"
			function=$(complete -p "$program" | sed 's/.*-F \([^ ]*\).*/\1/')
			"$function" "$program" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
			echo "${COMPREPLY[*]}"`, "bash", line)
	}
	fish := func(line string) string { return desk.Run("fish", "-c", "complete -C $argv[1]", line) }
	for line, want := range map[string]string{
		"toastd --backend w": "wayland", "toastd --rep": "--replace", "toastctl doc": "doctor", "toastctl show --style su": "success",
	} {
		wantText(t, "bash's completion of "+line, bash(line), want)
		wantText(t, "fish's completion of "+line, fish(line), want)
	}
	wantText(t, "zsh's completers", desk.Run("zsh", "-fec", `
		fpath=($1 $fpath); autoload compinit; compinit -uD
		autoload +X $_comps[toastd] $_comps[toastctl]; echo $_comps[toastd] $_comps[toastctl]`,
		"zsh", filepath.Join(share, "zsh/site-functions")), "_toastd _toastctl")
}

func TestInstallTouchesOnlyItsFiles(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	neighbour := desk.WriteFile("home/.local/bin/toastd.new", "mine")
	installFor(t, desk)
	if kept := read(t, neighbour); kept != "mine" {
		t.Errorf("the file beside toastd has %q", kept)
	}
}
