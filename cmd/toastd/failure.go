package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/coreos/go-systemd/v22/daemon"
)

// reportFailedStart prints why the daemon cannot start. It also leaves that with
// systemd, as the unit's status: a bus tells its callers only that the start
// failed, so toastctl asks systemd for the cause.
func reportFailedStart(message string) {
	fmt.Fprintln(os.Stderr, message)
	// A status is one line. If it cannot be sent, the journal still has the message.
	_, _ = daemon.SdNotify(false, "STATUS="+strings.ToValidUTF8(strings.ReplaceAll(message, "\n", "; "), "?"))
}
