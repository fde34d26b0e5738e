package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/internal/keys"
	"github.com/toastd/toastd/toast"
)

// The exit codes. From 64 on they are those of sysexits.h, as toastd's are.
const (
	exitNo          = 1
	exitUsage       = 64
	exitUnavailable = 69
	exitFailure     = 70
	exitTryLater    = 75
	exitBlocked     = 77
	exitConfig      = 78
	exitSignal      = 128
)

// commandError comes from a command that ran. Any other is cobra's, about usage.
type commandError struct{ error }

func (e commandError) Unwrap() error { return e.error }

// codedError is a message and its exit code.
type codedError struct {
	code    int
	message string
}

func (e codedError) Error() string { return e.message }

func quietExit(code int) error { return codedError{code: code} }

func answerNo(format string, args ...any) error {
	return codedError{exitNo, fmt.Sprintf(format, args...)}
}

func badUsage(format string, args ...any) error {
	return codedError{exitUsage, fmt.Sprintf(format, args...)}
}

func exitCode(err error) int {
	if coded, ok := errors.AsType[codedError](err); ok {
		return coded.code
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, toast.ErrNotFound), errors.Is(err, keys.ErrNoDevice):
		return exitNo
	case errors.Is(err, toast.ErrBlocked), errors.Is(err, keys.ErrNoPermission):
		return exitBlocked
	case errors.Is(err, keys.ErrNoServer):
		return exitUnavailable
	case errors.Is(err, toast.ErrInvalidArgs), errors.Is(err, toast.ErrLimitsExceeded):
		return exitUsage
	case errors.Is(err, toast.ErrNoBus), errors.Is(err, toast.ErrNoDaemon), errors.Is(err, toast.ErrDaemonGone), errors.Is(err, context.DeadlineExceeded):
		return exitUnavailable
	case errors.Is(err, toast.ErrQueueFull), errors.Is(err, toast.ErrRateLimited):
		return exitTryLater
	}
	return exitFailure
}

// explainUsage makes an error of cobra's one of bad usage, which points to the
// help of its command.
func explainUsage(cmd *cobra.Command, err error) error {
	if errors.As(err, new(commandError)) {
		return err
	}
	// Cobra spreads its suggestions over several lines.
	return badUsage("%s (see %s --help)", strings.Join(strings.Fields(err.Error()), " "), cmd.CommandPath())
}

func warn(err error) {
	message := err.Error()
	noBus, _ := errors.AsType[*toast.BusError](err)
	switch {
	case message == "":
		return
	case noBus != nil && noBus.Fix != "":
		// The message already says what to do.
	case failedToStart(err):
		message += "; " + adviceOnFailedStart(err)
	case errors.Is(err, toast.ErrNoBus), errors.Is(err, toast.ErrNoDaemon):
		message += "; `toastctl doctor` says what to do"
	}
	fmt.Fprintln(os.Stderr, "toastctl:", printable(message))
}
