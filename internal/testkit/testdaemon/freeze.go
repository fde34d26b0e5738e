package testdaemon

import (
	"syscall"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// FreezeFullBus stops the bus while the daemon has more to send than its socket
// holds. That takes a toast with a long text in the queue.
func FreezeFullBus(conn *dbus.Conn, daemon, bus *testdesk.Process) {
	const name, path = "org.toastd.Toast1", "/org/toastd/Toast1"
	// The calls reach the daemon's socket while it is stopped, so that it
	// answers them when the bus is.
	daemon.Signal(syscall.SIGSTOP)
	for range 200 {
		conn.Object(name, path).Go(name+".ListToasts", 0, nil)
	}
	testdesk.NameOwner(conn, name)
	bus.Signal(syscall.SIGSTOP)
	daemon.Signal(syscall.SIGCONT)
}
