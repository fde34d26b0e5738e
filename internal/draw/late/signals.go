package late

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// deflectSignals keeps the signals that the daemon acts on away from this thread.
// Linux gives each to one thread, and one that waits for a hung mount would sit on it.
func deflectSignals() (undo func()) {
	var blocked, before unix.Sigset_t
	blocked.Val[0] = 1<<(unix.SIGTERM-1) | 1<<(unix.SIGINT-1) | 1<<(unix.SIGHUP-1)
	runtime.LockOSThread()
	_ = unix.PthreadSigmask(unix.SIG_BLOCK, &blocked, &before) // These arguments cannot fail.
	return func() {
		_ = unix.PthreadSigmask(unix.SIG_SETMASK, &before, nil)
		runtime.UnlockOSThread()
	}
}
