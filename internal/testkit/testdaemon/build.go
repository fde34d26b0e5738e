// Package testdaemon builds the real toastd and toastctl, and runs them on a
// test desk.
package testdaemon

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"runtime/debug"
	"slices"
	"testing"
)

// Main is a TestMain that puts freshly built programs first on the PATH. They
// have the race detector if the test has.
func Main(m *testing.M) {
	os.Exit(func() int {
		flag.Parse()
		if testing.Short() {
			return m.Run() // The tests that run the programs are left out.
		}
		dir, err := os.MkdirTemp("", "toastd-bin")
		if err == nil {
			defer os.RemoveAll(dir) //nolint:errcheck // It is a temporary folder.
			err = Install(dir, testHasRaceDetector())
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			return 1
		}
		return m.Run()
	}())
}

// Install is Build, and puts dir first on this process's PATH.
func Install(dir string, race bool) error {
	if err := Build(dir, race); err != nil {
		return err
	}
	return os.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

// Build builds the programs into dir: as they are released, or with the race detector.
func Build(dir string, race bool) error {
	flags, cgo := []string{"-trimpath", "-ldflags=-s -w"}, "0"
	if race {
		flags, cgo = []string{"-race"}, "1"
	}
	build := exec.Command("go", slices.Concat([]string{"build"}, flags, []string{"-o", dir + "/", "github.com/toastd/toastd/cmd/..."})...)
	build.Env = append(os.Environ(), "CGO_ENABLED="+cgo)
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building toastd: %w\n%s", err, output)
	}
	return nil
}

func testHasRaceDetector() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}
