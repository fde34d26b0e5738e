package packaging

import (
	"debug/elf"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func debFile(t *testing.T, arch string) string {
	return packageFile(t, fmt.Sprintf("toastd_%s-1_%s.deb", version, arch))
}

func TestEveryPackageHasStaticProgramsForItsArchitecture(t *testing.T) {
	t.Parallel()
	for _, arch := range []struct {
		name, alias string
		machine     elf.Machine
	}{{"amd64", "x86_64", elf.EM_X86_64}, {"arm64", "aarch64", elf.EM_AARCH64}} {
		check := func(prefix string, moved ...string) {
			wantInstalled(t, prefix, moved...)
			wantStatic(t, filepath.Join(prefix, "bin/toastd"), arch.machine)
			wantStatic(t, filepath.Join(prefix, "bin/toastctl"), arch.machine)
			wantText(t, "the activation file", read(t, prefix, "share/dbus-1/services/org.toastd.Toast1.service"), `Exec="/usr/bin/toastd"`)
			wantText(t, "the autostart entry", read(t, prefix, "..", autostartEntry), `Exec=env "/usr/bin/toastctl" start`)
			wantText(t, "the copyright file", read(t, prefix, "share/doc/toastd/copyright"), "The toastd authors", "godbus", "The Go Authors")
		}
		unpack := func(name string) string {
			root := t.TempDir()
			mustTool(t, root, nil, "bsdtar", "-xf", packageFile(t, name))
			return root
		}
		check(filepath.Join(unpack(fmt.Sprintf("toastd-%s-1.%s.rpm", version, arch.alias)), "usr"))
		check(filepath.Join(unpack(fmt.Sprintf("toastd-%s-1-%s.pkg.tar.zst", version, arch.alias)), "usr"))

		root := t.TempDir()
		mustTool(t, root, nil, "dpkg-deb", "--extract", debFile(t, arch.name), ".")
		check(filepath.Join(root, "usr"), "site-functions", "vendor-completions")

		root, name := t.TempDir(), fmt.Sprintf("toastd-%s-linux-%s", version, arch.name)
		mustTool(t, root, []string{"PREFIX=/usr", "DESTDIR=" + root}, filepath.Join(unpack(name+".tar.gz"), name, "install.sh"))
		check(filepath.Join(root, "usr"))
	}
}

func wantStatic(t *testing.T, path string, machine elf.Machine) {
	t.Helper()
	program, err := elf.Open(path)
	testdesk.Must(t, err)
	defer program.Close() //nolint:errcheck // Nothing was written.
	dynamic := slices.ContainsFunc(program.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP })
	if program.Machine != machine || dynamic {
		t.Errorf("%s is for %v (dynamic: %t), want a static program for %v", path, program.Machine, dynamic, machine)
	}
}

func TestDebInstallsAndTheBusStartsIt(t *testing.T) {
	t.Parallel()
	deb := debFile(t, runtime.GOARCH)
	desk := testdesk.New(t)
	root := filepath.Dir(desk.WriteFile("root/dpkg.log", ""))
	desk.WriteFile("root/var/lib/dpkg/status", "")
	dpkg := func(args ...string) string {
		// The private root has no bus package, and dpkg wants to see the system's tools.
		return mustTool(t, root, []string{"PATH=" + os.Getenv("PATH") + ":/usr/sbin:/sbin"}, "dpkg",
			append([]string{"--root", root, "--log", filepath.Join(root, "dpkg.log"), "--force-not-root", "--force-depends", "--force-script-chrootless"}, args...)...)
	}
	dpkg("--install", deb)

	// The bus is not in that root, so the path to the program is moved into it.
	const service = "org.toastd.Toast1.service"
	desk.WriteFile("services/"+service, desk.Run("sed", "s|/usr/bin/|"+root+"&|", filepath.Join(root, "usr/share/dbus-1/services", service)))
	screen := desk.StartX11(testdesk.X11Options{})
	desk.StartBus(filepath.Join(desk.Dir, "services"))
	desk.Run("dbus-send", enqueue("--print-reply", "Backup finished")...)
	awaitToast(t, screen)
	wantText(t, "the status", desk.Run(filepath.Join(root, "usr/bin/toastctl"), "status", "--json"), `"version":"`+version+`"`)

	stop := stopCommand(t, desk)
	if output := dpkg("--install", deb); strings.Contains(output, stop) {
		t.Errorf("an upgrade printed what a removal should:\n%s", output)
	}
	wantText(t, "dpkg's output", dpkg("--purge", "toastd"), stop)
	if left, _ := filepath.Glob(filepath.Join(root, "usr/*")); left != nil {
		t.Errorf("left behind: %q", left)
	}
}
