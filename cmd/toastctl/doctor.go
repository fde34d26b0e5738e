package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/internal/desktop/checkup"
	"github.com/toastd/toastd/internal/version"
	"github.com/toastd/toastd/toast"
)

// checkTimeout is shorter than callTimeout, as no answer is an answer here.
const checkTimeout = 10 * time.Second

func doctorCommand() *cobra.Command {
	return withJSON(&cobra.Command{
		Use:   "doctor",
		Short: "Check the bus, daemon, display, fonts and config, and say what to fix",
		Args:  cobra.NoArgs,
		RunE: run(func(ctx context.Context, s session) error {
			findings := examine(ctx, s.Client)
			var rows [][]string
			for _, f := range findings {
				lines := strings.Split(f.Detail, "\n")
				if f.Fix != "" {
					lines = append(lines, "fix: "+f.Fix)
				}
				rows = append(rows, []string{string(f.Verdict), f.Check, lines[0]})
				for _, line := range lines[1:] {
					rows = append(rows, []string{"", "", line})
				}
			}
			if err := s.print(findings, rows...); err != nil || !slices.ContainsFunc(findings, isFailure) {
				return err
			}
			return quietExit(exitNo)
		}),
	})
}

func isFailure(f checkup.Finding) bool { return f.Verdict == checkup.Failure }

func examine(ctx context.Context, client *toast.Client) []checkup.Finding {
	calls, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	status, err := startedStatus(calls, client)
	if errors.Is(err, toast.ErrNoBus) {
		return examineWithoutBus(ctx, err)
	}
	findings := []checkup.Finding{checkup.Passed("bus", "connected")}
	if err != nil {
		desktop := checkDesktop(ctx)
		return slices.Concat(findings, []checkup.Finding{explainAbsence(err, desktop)}, desktop)
	}
	findings = append(findings, checkDaemon(calls, client, status)...)
	limitations := checkLimitations(calls, client)
	for _, f := range checkDaemonsDesktop(ctx, status) {
		// As over ssh: the daemon has a display, though this shell has none.
		if f.Check == "display" && isFailure(f) {
			f = checkup.Warn("display", "not checked: the daemon has one ("+status.Backend+"), but this shell cannot reach it",
				"run this in a terminal on that desktop")
		}
		findings = append(findings, f)
	}
	return append(findings, limitations...)
}

func examineWithoutBus(ctx context.Context, err error) []checkup.Finding {
	bus := checkup.Failed("bus", err.Error(),
		"run this in a new terminal on your desktop; if that has no bus either, install dbus-user-session or start it with dbus-run-session")
	if known, ok := errors.AsType[*toast.BusError](err); ok && known.Fix != "" {
		bus = checkup.Failed("bus", known.Cause, known.Fix)
		if known.WrongUser {
			return []checkup.Finding{bus} // Root's fonts and config say nothing of the user's.
		}
	}
	return append([]checkup.Finding{bus}, checkDesktop(ctx)...)
}

// checkLimitations has a warning for each thing that the daemon's desktop cannot do.
func checkLimitations(ctx context.Context, client *toast.Client) (findings []checkup.Finding) {
	limitations, err := client.Limitations(ctx)
	if err != nil {
		return []checkup.Finding{checkup.Warn("desktop", "not checked: the daemon does not say what it cannot do here: "+err.Error(), "`"+restartCommand+"`")}
	}
	for _, l := range limitations {
		findings = append(findings, checkup.Warn(string(l.Feature), l.Detail, l.Fix))
	}
	return findings
}

func explainAbsence(err error, desktop []checkup.Finding) checkup.Finding {
	detail := err.Error()
	if errors.Is(err, context.DeadlineExceeded) {
		detail = fmt.Sprintf("no answer in %v", checkTimeout)
	}
	if !failedToStart(err) {
		return checkup.Failed("daemon", detail+", and the bus does not know how to start it",
			"install it (a package, `make install` or `make install-user`), or run `toastd` from your session's autostart")
	}
	if cause := causeFromSystemd(); cause != "" {
		return checkup.Failed("daemon", detail+"\n"+cause+thenRestart(err), "")
	}
	if slices.ContainsFunc(desktop, isFailure) {
		return checkup.Failed("daemon", detail, "correct the failure below"+thenRestart(err))
	}
	return checkup.Failed("daemon", detail+"\nit would start from this shell, so the bus probably does not pass it the display",
		"run `"+checkup.ImportCommand+"` (and add it to your window manager's start-up)"+thenRestart(err))
}

// checkDaemon also lists the reasons that a working daemon shows nothing.
func checkDaemon(ctx context.Context, client *toast.Client, status toast.Status) []checkup.Finding {
	running := checkup.Passed("daemon", fmt.Sprintf("version %s on %s, pid %d", status.Version, status.Backend, status.PID))
	if status.Version != version.String() {
		running = checkup.Warn("daemon", running.Detail+", but toastctl is "+version.String(), "`"+restartCommand+"`")
	}
	findings := []checkup.Finding{running}
	if status.DND.Mode != toast.DNDOff {
		findings = append(findings, checkup.Warn("dnd", "Do Not Disturb is "+describeDND(status.DND), "`toastctl dnd off`"))
	}
	if status.Locked {
		findings = append(findings, checkup.Warn("lock", "the screen is reported as locked, so toasts wait", "unlock it"))
	}
	if status.Covered {
		findings = append(findings, checkup.Warn("covered", "an overview or another window covers the screen, so toasts wait", "close it"))
	}
	if status.Idle {
		findings = append(findings, checkup.Warn("idle", "the user is reported as away, so notifications wait", "move the pointer or press a key"))
	}
	apps, err := client.AppPolicies(ctx)
	if err != nil {
		return append(findings, checkup.Warn("apps", err.Error(), ""))
	}
	var blocked []string
	for _, app := range apps {
		if !app.Enabled {
			blocked = append(blocked, fmt.Sprintf("%q", app.App))
		}
	}
	if blocked != nil {
		findings = append(findings, checkup.Warn("apps", "blocked: "+strings.Join(blocked, ", "), "`toastctl app unblock APP`, if that is not what you want"))
	}
	return findings
}

// checkDaemonsDesktop is checkDesktop with a running daemon's config and window system.
func checkDaemonsDesktop(ctx context.Context, daemon toast.Status) []checkup.Finding {
	var flags []string
	if _, err := os.Stat(daemon.ConfigPath); err == nil {
		flags = []string{"--config", daemon.ConfigPath}
	}
	// Left to choose, toastd also says why it chose. Its choice starts the detail.
	findings := checkDesktop(ctx, flags...)
	if slices.ContainsFunc(findings, func(f checkup.Finding) bool {
		return f.Check == "display" && strings.HasPrefix(f.Detail, daemon.Backend)
	}) {
		return findings
	}
	return checkDesktop(ctx, append(flags, "--backend", daemon.Backend)...)
}

// checkDesktop has toastd make the checks that need its display and font code.
func checkDesktop(ctx context.Context, flags ...string) (findings []checkup.Finding) {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	output, err := exec.CommandContext(ctx, daemonProgram(), append(flags, "--check-desktop")...).Output()
	if err == nil {
		err = json.Unmarshal(output, &findings)
	}
	if err != nil {
		return []checkup.Finding{checkup.Failed("program", "cannot run toastd to check the desktop: "+err.Error(), "install toastd beside toastctl")}
	}
	return findings
}

// daemonProgram prefers the toastd that was installed with this toastctl.
func daemonProgram() string {
	if self, err := os.Executable(); err == nil {
		if beside, err := exec.LookPath(filepath.Join(filepath.Dir(self), "toastd")); err == nil {
			return beside
		}
	}
	return "toastd"
}
