package manager

import (
	"time"

	"golang.org/x/sys/unix"
)

// suspendMeter measures the time that the machine spends suspended, which Go's
// monotonic clock leaves out.
type suspendMeter struct {
	// readTotal returns the time spent suspended since boot.
	readTotal func() time.Duration
	total     time.Duration
	// readAt is when total was read.
	readAt time.Time
}

func newSuspendMeter(now time.Time) suspendMeter {
	return suspendMeter{readTotal: suspendedSinceBoot, total: suspendedSinceBoot(), readAt: now}
}

// advance returns the time spent suspended that it has not returned before. It
// asks the kernel at most once a second by the wall clock, which runs on during
// a suspend, so a burst of calls makes no system calls.
func (m *suspendMeter) advance(now time.Time) time.Duration {
	if now.Round(0).Sub(m.readAt).Abs() < time.Second {
		return 0
	}
	m.readAt = now
	// The kernel's two clocks are read one after the other, so less than this is noise.
	span := m.readTotal() - m.total
	if span < time.Second {
		return 0
	}
	m.total += span
	return span
}

func suspendedSinceBoot() time.Duration {
	var withSuspend, without unix.Timespec
	// Neither call can fail with these clocks. In this order a delay between
	// the two makes the result too small, never too large.
	_ = unix.ClockGettime(unix.CLOCK_BOOTTIME, &withSuspend)
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &without)
	return time.Duration(withSuspend.Nano() - without.Nano())
}
