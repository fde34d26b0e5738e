package toast

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/godbus/dbus/v5"
)

// The refusals, for [errors.Is]. A refused call has changed nothing, and the
// error's message names the cause.
var (
	ErrInvalidArgs    = errors.New("invalid argument")
	ErrLimitsExceeded = errors.New("past a size limit")
	ErrQueueFull      = errors.New("the queue is full")
	ErrBlocked        = errors.New("the user has blocked this app")
	ErrRateLimited    = errors.New("rate limited")
	ErrNotFound       = errors.New("no such toast or action")
)

// The failures, for [errors.Is].
var (
	// ErrNoBus means that the session bus cannot be reached, or has gone.
	ErrNoBus = errors.New("no session bus")
	// ErrNoDaemon means that toastd is not running, and the bus did not start it.
	ErrNoDaemon = errors.New("toastd is not running")
	// ErrDaemonGone means that toastd ended during a call or a wait.
	ErrDaemonGone = errors.New("toastd has gone")
	// ErrClosed means that the Client has been closed.
	ErrClosed = errors.New("the toast client is closed")
	// ErrNotShown is Wait's answer for a Toast that no Show has been accepted for.
	ErrNotShown = errors.New("the toast has not been shown")
)

const standardError = busName + ".Error."

var refusals = map[string]error{
	standardError + "InvalidArgs":     ErrInvalidArgs,
	standardError + "LimitsExceeded":  ErrLimitsExceeded,
	daemonName + ".Error.QueueFull":   ErrQueueFull,
	daemonName + ".Error.Blocked":     ErrBlocked,
	daemonName + ".Error.RateLimited": ErrRateLimited,
	daemonName + ".Error.NotFound":    ErrNotFound,
}

// refusal is one of the Err values, in words that say more.
type refusal struct {
	kind    error
	message string
}

func (r refusal) Error() string { return r.message }
func (r refusal) Unwrap() error { return r.kind }

func invalid(format string, args ...any) error {
	return refusal{ErrInvalidArgs, fmt.Sprintf(format, args...)}
}

// translate gives a D-Bus error its Err value.
func translate(err dbus.Error) error {
	if kind, ok := refusals[err.Name]; ok {
		return refusal{kind, err.Error()}
	}
	switch name := strings.TrimPrefix(err.Name, standardError); {
	case isFailedStart(name, err.Error()):
		return fmt.Errorf("%w, and the bus could not start it: %w", ErrNoDaemon, err)
	case name == "ServiceUnknown", name == "NameHasNoOwner":
		return ErrNoDaemon
	case name == "NoReply", name == "NoServer":
		return fmt.Errorf("%w: %w", ErrDaemonGone, err)
	}
	return err
}

func isFailedStart(errorName, message string) bool {
	// dbus-broker has no error of its own for this, so only its message tells.
	if errorName == "NameHasNoOwner" {
		return strings.HasPrefix(message, "Could not activate")
	}
	return errorName == "TimedOut" || strings.HasPrefix(errorName, "Spawn.") || strings.HasPrefix(errorName, "org.freedesktop.systemd1.")
}

// checkString refuses what D-Bus cannot carry.
func checkString(name, text string) error {
	if !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		return invalid("%s: got %.120q, want UTF-8 without NUL", name, text)
	}
	return nil
}

// mend makes any text fit for D-Bus: a stray byte in a file's name is no reason
// to lose the message.
func mend(text string) string {
	const replacement = string(utf8.RuneError)
	return strings.ReplaceAll(strings.ToValidUTF8(text, replacement), "\x00", replacement)
}

func checkSize(name string, size, limit int) error {
	if size > limit {
		return refusal{ErrLimitsExceeded, fmt.Sprintf("%s: too long: got %d bytes, want at most %d", name, size, limit)}
	}
	return nil
}
