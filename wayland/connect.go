// Package wayland shows toasts on a compositor that has wlr-layer-shell.
//
// It is part of the daemon and not a supported API.
package wayland

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"time"

	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// ErrNoLayerShell means that the compositor works but cannot show a toast
// natively, as with GNOME and Weston.
var ErrNoLayerShell = errors.New("the Wayland compositor has no wlr-layer-shell: use --backend x11, which goes through Xwayland")

// greetingTimeout keeps a frozen compositor from hanging the daemon's start.
const greetingTimeout = 10 * time.Second

// Connect connects to the compositor that WAYLAND_DISPLAY names.
func Connect(getenv func(string) string, log *slog.Logger) (display.Backend, error) {
	path, err := socketPath(getenv)
	if err != nil {
		return nil, err
	}
	b, err := connect(path, greetingTimeout, log)
	if err != nil {
		return nil, err
	}
	return b, nil
}

func socketPath(getenv func(string) string) (string, error) {
	name, dir := getenv("WAYLAND_DISPLAY"), getenv("XDG_RUNTIME_DIR")
	switch {
	case name == "":
		return "", errors.New("WAYLAND_DISPLAY is not set: start toastd from inside a Wayland session")
	case filepath.IsAbs(name):
		return name, nil
	case dir == "":
		return "", fmt.Errorf("XDG_RUNTIME_DIR is not set: set it to the folder that holds the Wayland socket %q", name)
	}
	return filepath.Join(dir, name), nil
}

func connect(path string, timeout time.Duration, log *slog.Logger) (*backend, error) {
	conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: path, Net: "unix"})
	if err != nil {
		if cause, ok := errors.AsType[*os.SyscallError](err); ok {
			err = cause.Err // The wrappers repeat the path.
		}
		return nil, fmt.Errorf("no Wayland compositor at %q (%w): check that it is running and that WAYLAND_DISPLAY names it", path, err)
	}
	b := newBackend(wlwire.NewClient(conn), log)
	watchdog := time.AfterFunc(timeout, func() {
		b.end(fmt.Errorf("the Wayland compositor at %q did not answer in %v: check that it is not frozen", path, timeout))
	})
	defer watchdog.Stop()
	go b.readEvents()
	if err := b.greet(peerName(conn)); err != nil {
		b.end(err)
		return nil, err
	}
	return b, nil
}

// greet binds the globals and waits for the outputs to describe themselves.
// program is the name of the compositor's process, if that is known.
func (b *backend) greet(program string) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.registry = b.wire.New(b.handleRegistry)
	b.wire.Send(wlwire.Display, wlwire.DisplayGetRegistry).ID(b.registry)
	if err := b.roundTrip(); err != nil {
		return err
	}
	b.quirks = b.findQuirks(program)
	if err := b.bindGlobals(); err != nil {
		return err
	}
	b.emptyRegion = b.wire.New(nil)
	b.wire.Send(b.compositor, wlwire.CompositorCreateRegion).ID(b.emptyRegion)
	b.followLock()
	b.updateLimitations()
	return b.roundTrip()
}
