package manager

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// alarm rings at a time on the wall clock. Go's timers stand still while the
// machine is suspended, so one set for the morning would ring hours late.
type alarm struct {
	ring   func()
	fd     int
	file   *os.File
	closed bool
}

// set replaces the time to ring at. The zero time is never.
func (a *alarm) set(at time.Time) (err error) {
	if a.closed || a.file == nil && at.IsZero() {
		return nil
	}
	if a.file == nil {
		a.fd, err = unix.TimerfdCreate(unix.CLOCK_REALTIME, unix.TFD_NONBLOCK|unix.TFD_CLOEXEC)
		if err != nil {
			return os.NewSyscallError("timerfd_create", err)
		}
		a.file = os.NewFile(uintptr(a.fd), "alarm")
		go a.listen(a.file)
	}
	var spec unix.ItimerSpec
	if !at.IsZero() {
		spec.Value, err = unix.TimeToTimespec(at)
		if err != nil {
			return err
		}
	}
	err = unix.TimerfdSettime(a.fd, unix.TFD_TIMER_ABSTIME|unix.TFD_TIMER_CANCEL_ON_SET, &spec, nil)
	if errors.Is(err, unix.ECANCELED) { // The clock has jumped, but the timer is set.
		return nil
	}
	return os.NewSyscallError("timerfd_settime", err)
}

func (a *alarm) listen(file *os.File) {
	var expirations [8]byte
	for {
		// ECANCELED says that the clock was set, which can also change what is due.
		if _, err := file.Read(expirations[:]); err != nil && !errors.Is(err, unix.ECANCELED) {
			return
		}
		a.ring()
	}
}

func (a *alarm) close() {
	a.closed = true
	if a.file != nil {
		_ = a.file.Close() // Nothing was written.
	}
}
