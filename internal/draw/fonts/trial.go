package fonts

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime/metrics"
	"slices"
	"strconv"
	"syscall"
	"time"

	"github.com/toastd/toastd/internal/draw/late"
)

// go-text believes a font's counts and offsets, so one wrong bit can make it
// allocate gigabytes, which Go cannot recover from. Each font is therefore first
// loaded by a child process, once in the life of its file.
const (
	// trialVariable tells a child the font's offset in its standard input.
	trialVariable = "TOASTD_TRY_FONT"
	// The costliest real fonts take a third of this memory, and a twentieth of this time.
	maxTrialBytes, maxTrialTime = 96 << 20, 2 * time.Second
	// exitTooCostly differs from the codes of a crash.
	exitTooCostly = 3
	// maxPassed bounds the list of fonts that have passed.
	maxPassed = 256
)

var errFailedTrial = fmt.Errorf("it is damaged: loading it takes more than %d MiB or %v", maxTrialBytes>>20, maxTrialTime)

// holdsTrials is whether this program, when it is run again, would try a font.
var holdsTrials bool

// EnableTrials guards a program against damaged fonts. It must come first in the
// program: in a child that was started to try a font, it does so and exits.
func EnableTrials() {
	holdsTrials = true
	offset, err := strconv.ParseUint(os.Getenv(trialVariable), 10, 32)
	if err != nil {
		return
	}
	go func() {
		for range time.Tick(time.Millisecond) {
			exitIfTooCostly()
		}
	}()
	if file, err := fontIn(os.Stdin); err == nil {
		// The parent meets any other fault for itself.
		_, _ = loadFace(New(Options{}), faceKey{location: location{offset: uint32(offset)}}, file, true)
	}
	exitIfTooCostly()
	os.Exit(0)
}

// exitIfTooCostly counts processor time, so that a busy machine fails no font.
func exitIfTooCostly() {
	memory := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(memory)
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // These arguments cannot fail.
	if memory[0].Value.Uint64() > maxTrialBytes || time.Duration(usage.Utime.Nano()) > maxTrialTime {
		os.Exit(exitTooCostly)
	}
}

// tryOnce returns an error for a font that is not safe to load.
func (l *Library) tryOnce(file fontFile, offset uint32) error {
	if !holdsTrials || file.opened == nil {
		return nil
	}
	name := fmt.Sprint(file.version, " ", offset)
	if !slices.Contains(l.passed, name) {
		l.readCache(passedFile, func(d *decoder) { l.passed = d.texts() })
	}
	if slices.Contains(l.passed, name) {
		return nil
	}
	exit, err := startTrial(file.opened, offset)
	if err != nil {
		l.options.Log.Warn("using a font without trying it first", "file", file.opened.Name(), "error", err)
		return nil
	}
	if err := <-exit; err != nil {
		if failed, ok := errors.AsType[*exec.ExitError](err); ok && failed.ExitCode() == exitTooCostly {
			return errFailedTrial
		}
		return fmt.Errorf("the process that tried it failed: %w", err)
	}
	l.passed = append(l.passed[max(0, len(l.passed)-maxPassed):], name)
	l.writeCache(passedFile, func(e *encoder) { e.texts(l.passed) })
	return nil
}

// startTrial does not wait long for the child to start: that closes its copies
// of our files, which hangs if one is on a mount that does.
func startTrial(font *os.File, offset uint32) (exit <-chan error, err error) {
	return late.Within(time.Second/2, "a child process", func() (<-chan error, error) {
		// This path works even after an upgrade has replaced the program's file.
		child := exec.Command("/proc/self/exe")
		child.Env = []string{fmt.Sprint(trialVariable, "=", offset), "GORACE=atexit_sleep_ms=0"}
		child.Stdin = font
		if err := child.Start(); err != nil {
			return nil, err
		}
		exit := make(chan error, 1)
		go func() { exit <- child.Wait() }()
		return exit, nil
	})
}
