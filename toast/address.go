package toast

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"

	"github.com/godbus/dbus/v5"
)

const addressVariable = "DBUS_SESSION_BUS_ADDRESS"

// usersRuntimeDirs is where logind gives each user a folder, named by the user's id.
var usersRuntimeDirs = "/run/user"

// BusError is an [ErrNoBus] from an attempt to connect.
type BusError struct {
	// Cause is in words for the user. Fix has a command that works, or is empty.
	Cause, Fix string
	// WrongUser is whether the desktop is another user's, as it is under sudo.
	WrongUser bool

	err error
}

func (e *BusError) Error() string {
	if e.Fix == "" {
		return fmt.Sprintf("%v: %s", ErrNoBus, e.Cause)
	}
	return fmt.Sprintf("%v: %s; %s", ErrNoBus, e.Cause, e.Fix)
}

// Unwrap gives [ErrNoBus], and the system's own error.
func (e *BusError) Unwrap() error { return errors.Join(ErrNoBus, e.err) }

func ownUID() string { return strconv.Itoa(os.Geteuid()) }

func runtimeDir() string {
	return cmp.Or(os.Getenv("XDG_RUNTIME_DIR"), filepath.Join(usersRuntimeDirs, ownUID()))
}

func addressIn(dir string) string {
	return "unix:path=" + dbus.EscapeBusAddressValue(filepath.Join(dir, "bus"))
}

func usualAddress(uid string) string { return addressIn(filepath.Join(usersRuntimeDirs, uid)) }

func hasUsualBus(uid string) bool {
	info, err := os.Stat(filepath.Join(usersRuntimeDirs, uid, "bus"))
	return err == nil && info.Mode().Type() == fs.ModeSocket
}

// sessionAddress finds the bus as dbus-send does, and under cron or ssh in its
// usual place. It never launches one: no daemon would be on it.
func sessionAddress() (string, error) {
	if address := os.Getenv(addressVariable); address != "" && address != "autolaunch:" {
		return address, nil
	}
	// Root may have a bus of its own, but the screen is that of whoever ran sudo.
	if caller := os.Getenv("SUDO_UID"); os.Geteuid() == 0 && caller != "0" && hasUsualBus(caller) && os.Getenv("XDG_RUNTIME_DIR") == "" {
		return "", asUser(caller, "under sudo this runs as root, and the desktop is not root's", "", nil)
	}
	return addressIn(runtimeDir()), nil
}

// explainSessionFailure says why the address from sessionAddress did not work.
// It only looks at other sockets: a toast must not go to a bus that nobody chose.
func explainSessionFailure(address string, err error) error {
	failure := &BusError{Cause: fmt.Sprintf("cannot connect to %s (%v)", address, err), err: err}
	isAbsent := errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ECONNREFUSED)
	// A bus turns another user away by hanging up, at any point of the handshake.
	isRefused := errors.Is(err, errHandshake) || errors.Is(err, syscall.EPIPE) || errors.Is(err, fs.ErrPermission)
	isNamed := address == os.Getenv(addressVariable)
	switch {
	case isRefused && os.Geteuid() == 0:
		cause := "the bus at " + address + " does not admit root"
		for _, uid := range usersWithABus() {
			if path, _ := socketPath(address); path == filepath.Join(usersRuntimeDirs, uid, "bus") {
				return asUser(uid, cause, "", err)
			}
		}
		return asUser(os.Getenv("SUDO_UID"), cause, fmt.Sprintf(" env %s='%s'", addressVariable, address), err)
	case isRefused:
		failure.Cause = "the bus at " + address + " does not admit this user"
	case isAbsent && isNamed:
		failure.Cause = addressVariable + " is " + address + ", where no bus is, as in a shell left from an earlier login"
	case isAbsent:
		failure.Cause = addressVariable + " is not set, and there is no bus at " + address
		if users := usersWithABus(); os.Geteuid() == 0 && len(users) > 0 && !hasUsualBus("0") {
			return asUser(users[len(users)-1], "this runs as root, and the desktop is not root's", "", err)
		}
	}
	if own := usualAddress(ownUID()); own != address && hasUsualBus(ownUID()) {
		failure.Fix = fmt.Sprintf("run `export %s=%s`", addressVariable, own)
	}
	return failure
}

// usersWithABus lists user ids in rising order, so that a login screen's comes before a person's.
func usersWithABus() (uids []string) {
	entries, _ := os.ReadDir(usersRuntimeDirs) // Without the folder there are none.
	for _, entry := range entries {
		if hasUsualBus(entry.Name()) {
			uids = append(uids, entry.Name())
		}
	}
	slices.SortStableFunc(uids, func(a, b string) int { return len(a) - len(b) })
	return uids
}

// asUser advises root to become a user. Package os/user could give any name, but
// would bring cgo into every program that shows a toast.
func asUser(uid, cause, environment string, err error) error {
	name := "'#" + uid + "'"
	if uid == os.Getenv("SUDO_UID") {
		name = cmp.Or(os.Getenv("SUDO_USER"), "USER")
	}
	return &BusError{Cause: cause, Fix: "put `sudo -u " + name + environment + "` before the command", WrongUser: true, err: err}
}
