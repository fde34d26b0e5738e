// Package backend chooses between Wayland and X11.
package backend

import (
	"errors"
	"fmt"
	"log/slog"

	"github.com/toastd/toastd/internal/checkup"
	"github.com/toastd/toastd/internal/display"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/wayland"
	"github.com/toastd/toastd/x11"
)

// Kind is a window system.
type Kind uint8

// Auto prefers Wayland where it has layer-shell.
const (
	Auto Kind = iota
	X11
	Wayland
)

// Kinds names the kinds.
var Kinds = value.Keywords[Kind]{"auto", "x11", "wayland"}

func (k Kind) String() string { return Kinds[k] }

// Connection is a display, and how it was chosen.
type Connection struct {
	display.Backend
	Kind Kind
	Why  string
}

// Connect opens the display. Its error is one line that says what to do.
func Connect(kind Kind, getenv func(string) string, log *slog.Logger) (Connection, error) {
	hasWayland, hasX11 := getenv("WAYLAND_DISPLAY") != "", getenv("DISPLAY") != ""
	if !hasWayland && !hasX11 {
		return Connection{}, errors.New("no display: neither WAYLAND_DISPLAY nor DISPLAY is set; " +
			"if D-Bus or systemd starts toastd, run this in your session and from its startup file: " + checkup.ImportCommand)
	}
	why := "asked for"
	if kind == Wayland || kind == Auto && hasWayland {
		backend, err := wayland.Connect(getenv, log)
		switch {
		case err == nil && kind == Auto:
			return Connection{backend, Wayland, "the compositor has layer-shell"}, nil
		case err == nil || kind == Wayland:
			return Connection{backend, Wayland, why}, err
		case !hasX11:
			return Connection{}, fmt.Errorf("%w; and DISPLAY is not set, so there is no X11 to fall back on", err)
		}
		why = err.Error()
	} else if kind == Auto {
		why = "WAYLAND_DISPLAY is not set"
	}
	backend, err := x11.Connect(getenv, log)
	if err != nil && kind == Auto && hasWayland {
		err = fmt.Errorf("%s; and on X11: %w", why, err)
	}
	return Connection{backend, X11, why}, err
}
