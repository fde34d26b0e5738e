package main

import (
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// startedBySession reports whether the bus or systemd started the daemon, so
// that nobody would see it exit with an error.
func startedBySession() bool {
	// A terminal that they started passes their variables on to what is typed in
	// it. Its shell makes each command the leader of a process group.
	if _, err := unix.IoctlGetTermios(unix.Stdin, unix.TCGETS); err == nil && unix.Getpgrp() == os.Getpid() {
		return false
	}
	return os.Getenv("DBUS_STARTER_ADDRESS") != "" || os.Getenv("DBUS_STARTER_BUS_TYPE") != "" ||
		os.Getenv("NOTIFY_SOCKET") != "" || os.Getenv("SYSTEMD_EXEC_PID") == strconv.Itoa(os.Getpid())
}
