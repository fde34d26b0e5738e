package wayland

import (
	"fmt"
	"net"
	"os"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// quirks are the ways in which one compositor needs different treatment. No
// protocol gives a compositor's name or version, so they are inferred.
type quirks struct {
	// namespace names every layer surface. Users' compositor rules match it.
	namespace string
	// workAreaIncludesPanels is set for Plasma 5, whose panels are not layer
	// surfaces. See measurePanels.
	workAreaIncludesPanels bool
	// oldLayersCoverLocker is set for sway up to 1.7. See stayBelowNewLayers.
	oldLayersCoverLocker bool
	// destroyingPassesFocus is set for sway since 1.10, and for compositors that
	// cannot be told from it. See destroyLayers.
	destroyingPassesFocus bool
}

// findQuirks goes by the globals on offer and the name of the compositor's process.
func (g *globals) findQuirks(program string) quirks {
	// KWin 5.27 has version 3 of the layer shell, and KWin 6.0 has version 5.
	const kwin6LayerShell = 5
	isKWin := g.isOffered(wlwire.PlasmaShell, 1)
	canChangeLayer := g.isOffered(wlwire.LayerShell, wlwire.LayerSetLayerSince)
	hasSessionLock := g.isOffered(wlwire.SessionLockManager, 1)

	// KWin 5.27 to 6.6 reads the namespace as a window type. It takes one that it
	// does not know for an application's window, and zooms that in and out.
	switch {
	case isKWin && g.isOffered(wlwire.LayerShell, kwin6LayerShell):
		// Any other type that floats above windows would end Show Desktop.
		return quirks{namespace: "dock"}
	case isKWin:
		// KWin 5 also stacks by type: a dock or a notification would be hidden
		// by a fullscreen window.
		return quirks{namespace: "on-screen-display", workAreaIncludesPanels: true}
	}
	return quirks{
		namespace:             "toastd",
		oldLayersCoverLocker:  canChangeLayer && !hasSessionLock && strings.Contains(program, "sway"),
		destroyingPassesFocus: canChangeLayer && hasSessionLock,
	}
}

// peerName is the name of the process at the other end of a connection, or ""
// if that cannot be learned.
func peerName(conn *net.UnixConn) string {
	raw, err := conn.SyscallConn()
	if err != nil {
		return ""
	}
	var name []byte
	// Every failure leaves the name empty.
	_ = raw.Control(func(fd uintptr) {
		if peer, err := unix.GetsockoptUcred(int(fd), unix.SOL_SOCKET, unix.SO_PEERCRED); err == nil {
			name, _ = os.ReadFile(fmt.Sprintf("/proc/%d/comm", peer.Pid))
		}
	})
	return strings.TrimSpace(string(name))
}
