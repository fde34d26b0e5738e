package main

import (
	"context"
	"errors"
	"os/exec"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/checkup"
	"github.com/toastd/toastd/toast"
)

const (
	restartCommand   = "systemctl --user restart toastd"
	systemctlTimeout = 3 * time.Second
)

// failedToStart reports whether the bus tried to start the daemon in vain. Under
// systemd, dbus-daemon does not hear of the failure, and the call times out.
func failedToStart(err error) bool {
	return errors.Is(err, context.DeadlineExceeded) || errors.Is(err, toast.ErrNoDaemon) && errors.As(err, new(dbus.Error))
}

// adviceOnFailedStart says why the daemon did not start, or else what to try.
func adviceOnFailedStart(err error) string {
	if cause := causeFromSystemd(); cause != "" {
		return cause + thenRestart(err)
	}
	return "if it lacks the display, run `" + checkup.ImportCommand + "`" + thenRestart(err) + "; `toastctl doctor` checks"
}

// thenRestart is the last step of a cure after a timeout: a bus that has not
// heard of a failure would not try again for two minutes.
func thenRestart(err error) string {
	if errors.Is(err, context.DeadlineExceeded) {
		return ", then `" + restartCommand + "`"
	}
	return ""
}

// causeFromSystemd says why the daemon's unit is not running, which no bus passes
// on. It is empty without systemd, or if systemd knows of no fault.
func causeFromSystemd() string {
	ctx, cancel := context.WithTimeout(context.Background(), systemctlTimeout)
	defer cancel()
	output, err := exec.CommandContext(ctx, "systemctl", "--user", "show", "toastd.service",
		"--property=LoadState,Result,ExecMainStatus,StatusText").Output()
	if err != nil {
		return ""
	}
	unit := map[string]string{}
	for line := range strings.Lines(string(output)) {
		name, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "=")
		unit[name] = value
	}
	const cannotExecute, seeJournal = "203", "see `journalctl --user -u toastd`"
	switch result := unit["Result"]; {
	case unit["LoadState"] == "masked":
		return "its systemd unit is masked: run `systemctl --user unmask toastd`"
	case result == "success", result == "":
		return ""
	case unit["StatusText"] != "":
		return "toastd said: " + strings.TrimPrefix(unit["StatusText"], "toastd: ")
	case unit["ExecMainStatus"] == cannotExecute:
		return "systemd cannot run the program that its unit names: install toastd again"
	case result == "start-limit-hit":
		return "it failed too often, so systemd waits 10 s before another start: " + seeJournal
	default:
		return "its systemd unit failed (" + result + ", status " + unit["ExecMainStatus"] + "): " + seeJournal
	}
}
