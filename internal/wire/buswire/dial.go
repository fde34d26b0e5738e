package buswire

import (
	"errors"
	"fmt"
	"net"
	"path/filepath"
	"strings"

	"github.com/godbus/dbus/v5"
)

// DialSession opens a socket to the session bus. Unlike godbus, it never
// launches a bus, which no other program would find.
func DialSession(getenv func(string) string) (net.Conn, error) {
	addresses := getenv("DBUS_SESSION_BUS_ADDRESS")
	if addresses == "" || addresses == "autolaunch:" {
		dir := getenv("XDG_RUNTIME_DIR")
		if dir == "" {
			return nil, errors.New("DBUS_SESSION_BUS_ADDRESS is not set")
		}
		return net.Dial("unix", filepath.Join(dir, "bus"))
	}
	var err error
	for address := range strings.SplitSeq(strings.TrimSuffix(addresses, ";"), ";") {
		var socket net.Conn
		socket, err = dial(address)
		if err == nil {
			return socket, nil
		}
	}
	return nil, err
}

func dial(address string) (net.Conn, error) {
	if parameters, isUnix := strings.CutPrefix(address, "unix:"); isUnix {
		for parameter := range strings.SplitSeq(parameters, ",") {
			key, escaped, _ := strings.Cut(parameter, "=")
			name, err := dbus.UnescapeBusAddressValue(escaped)
			if prefix, ok := map[string]string{"path": "", "abstract": "@"}[key]; ok && err == nil {
				return net.Dial("unix", prefix+name)
			}
		}
	}
	return nil, fmt.Errorf("bus address %q is not a Unix socket", address)
}
