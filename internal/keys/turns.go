package keys

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"time"

	"github.com/toastd/toastd/internal/xdg"
)

// Turns puts the presses of one key in order. Each press is a process, and those
// of a held key overlap.
//
// A press takes one turn to change the level, and another to show it, so that a
// daemon that is slow to answer holds up no change.
type Turns struct{ path string }

// TurnsOf returns the turns of a command, such as "volume".
func TurnsOf(command string) Turns {
	dir := os.Getenv("XDG_RUNTIME_DIR")
	if !filepath.IsAbs(dir) {
		dir = xdg.Env(os.Getenv).CacheDir()
		_ = os.MkdirAll(dir, 0o700) // Opening a file in it reports a failure.
	}
	return Turns{filepath.Join(dir, "toastctl-"+command)}
}

// Outcome is a reading, and when it was taken.
type Outcome struct {
	Reading
	at time.Time
}

// Change runs a change while no other does.
func (t Turns) Change(ctx context.Context, change func() (Reading, error)) (Outcome, error) {
	turn, err := t.take(ctx, "change")
	if err != nil {
		return Outcome{}, err
	}
	defer turn.end()
	reading, err := change()
	if err != nil {
		return Outcome{}, err
	}
	turn.leaveNote(reading.note())
	return Outcome{reading, time.Now()}, nil
}

// note is how a press tells a watcher that a change is already being shown.
func (r Reading) note() string { return fmt.Sprintln(r.Device, r.Percent, r.Muted) }

// Show runs show, unless a later outcome has been shown meanwhile.
func (t Turns) Show(ctx context.Context, outcome Outcome, show func() error) error {
	turn, err := t.take(ctx, "show")
	if err != nil {
		return err
	}
	defer turn.end()
	// A time in the future is from before the clock was set back.
	lastShown, _ := strconv.ParseInt(turn.note(), 10, 64)
	if outcome.at.UnixNano() < lastShown && lastShown <= time.Now().UnixNano() {
		return nil
	}
	if err := show(); err != nil {
		return err
	}
	turn.leaveNote(strconv.FormatInt(outcome.at.UnixNano(), 10))
	return nil
}

// A turn is a locked file, which holds a note from one turn to the next. The
// kernel ends the turn of a process that dies.
type turn struct{ file *os.File }

func (t Turns) take(ctx context.Context, purpose string) (turn, error) {
	file, err := os.OpenFile(t.path+"."+purpose, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return turn{}, fmt.Errorf("taking turns with other presses: %w", err)
	}
	// A press under sudo must not lock the user out. The folder is private.
	_ = file.Chmod(0o666)
	mine, locked := turn{file}, make(chan error, 1)
	go func() { locked <- syscall.Flock(int(file.Fd()), syscall.LOCK_EX) }()
	select {
	case err = <-locked:
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err != nil {
		mine.end()
		return turn{}, fmt.Errorf("waiting for another toastctl to unlock %s: %w", file.Name(), err)
	}
	return mine, nil
}

func (t turn) end() { _ = t.file.Close() }

// Notes only spare the user a second toast, so their errors are not worth a failed press.
func (t turn) note() string {
	note, _ := io.ReadAll(t.file)
	return string(note)
}

func (t turn) leaveNote(note string) {
	_, _ = t.file.WriteAt([]byte(note), 0)
	_ = t.file.Truncate(int64(len(note)))
}
