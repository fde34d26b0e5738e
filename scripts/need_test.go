// Package scripts holds the Makefile's helpers. Its only Go is their tests.
package scripts

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// runNeed runs scripts/need on a system that has a few basic tools and the
// given stand-ins, each of which is the body of a shell script.
func runNeed(t *testing.T, standIns map[string]string, groups ...string) []string {
	t.Helper()
	bin := t.TempDir()
	for _, tool := range []string{"dirname", "tr", "env", "mktemp", "mkdir", "cp", "rm"} {
		path, err := exec.LookPath(tool)
		testdesk.Must(t, err)
		testdesk.Must(t, os.Symlink(path, filepath.Join(bin, tool)))
	}
	for name, body := range standIns {
		testdesk.Must(t, os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\n"+body+"\n"), 0o755))
	}
	need := exec.Command("./need", groups...)
	need.Env = []string{"PATH=" + bin, "PEERS=" + filepath.Join(bin, "peers")}
	output, err := need.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return strings.Split(strings.TrimSpace(string(output)), "\n")
}

func TestOffDebianItNamesOnlyWhatIsMissing(t *testing.T) {
	got := runNeed(t, map[string]string{"dunst": ""}, "peer", "lint")
	want := []string{"  shellcheck (Debian's shellcheck)", "  mako (Debian's mako-notifier)", "  pulseaudio (Debian's pulseaudio)"}
	if !slices.Equal(got[1:], want) {
		t.Errorf("got %q, want a heading and %q", got, want)
	}
}

func TestOnDebianItAnnouncesPackagesAndInstallsNoPeer(t *testing.T) {
	got := runNeed(t, map[string]string{
		"id": "echo 1000", "dpkg-query": "exit 1", "apt-get": "", "sudo": `echo sudo "$5" "$6"`,
		"dpkg-deb": `[ "$1" = --field ] && echo libraries || { mkdir -p "$3/usr/bin"; : >"$3/usr/bin/peer"; }`,
	}, "peer", "lint")
	if !strings.HasSuffix(got[0], " shellcheck") || !strings.HasSuffix(got[1], " dunst mako-notifier pulseaudio") {
		t.Errorf("it began with %q, want the packages and the peers", got[:2])
	}
	want := []string{"sudo update -o", "sudo install shellcheck", "sudo satisfy libraries", "sudo satisfy libraries", "sudo satisfy libraries"}
	if !slices.Equal(got[2:], want) {
		t.Errorf("it ran %q, want %q", got[2:], want)
	}
}
