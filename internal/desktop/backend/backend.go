// Package backend chooses between Wayland and X11.
package backend

import (
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"github.com/toastd/toastd/internal/desktop/checkup"
	"github.com/toastd/toastd/internal/screen/display"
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

// Lacks reports whether a feature is among the Limitations.
func (c Connection) Lacks(feature display.Feature) bool {
	return slices.ContainsFunc(c.Limitations(), func(l display.Limitation) bool { return l.Feature == feature })
}

// Connect opens the display. Its error is one line that says what to do.
func Connect(kind Kind, getenv func(string) string, log *slog.Logger) (Connection, error) {
	switch {
	case kind == X11:
		return open(X11, "asked for", getenv, log)
	case kind == Wayland:
		return open(Wayland, "asked for", getenv, log)
	case getenv(variables[Wayland]) == "" && getenv(variables[X11]) == "":
		return Connection{}, missingVariable("no display: neither WAYLAND_DISPLAY nor DISPLAY is set")
	case getenv(variables[Wayland]) == "":
		return open(X11, "WAYLAND_DISPLAY is not set", getenv, log)
	}
	conn, err := open(Wayland, "the compositor has layer-shell", getenv, log)
	if err == nil {
		return conn, nil
	}
	why := err.Error()
	if errors.Is(err, wayland.ErrNoLayerShell) {
		why = "the Wayland compositor has no wlr-layer-shell" // The error advises X11, which is tried next.
	}
	conn, err = open(X11, why, getenv, log)
	if err != nil {
		err = fmt.Errorf("%s; and on X11: %w", why, err)
	}
	return conn, err
}

// variables name each window system's display.
var variables = [...]string{X11: "DISPLAY", Wayland: "WAYLAND_DISPLAY"}

func open(kind Kind, why string, getenv func(string) string, log *slog.Logger) (Connection, error) {
	if getenv(variables[kind]) == "" {
		return Connection{}, missingVariable(variables[kind] + " is not set")
	}
	connect := x11.Connect
	if kind == Wayland {
		connect = wayland.Connect
	}
	backend, err := connect(getenv, log)
	return Connection{backend, kind, why}, err
}

// missingVariable is the error for a display variable that is not set. Most often
// the session has it, and only the bus that started the daemon does not.
func missingVariable(fault string) error {
	return fmt.Errorf("%s; if D-Bus or systemd starts toastd, run this in your session and from its startup file: %s", fault, checkup.ImportCommand)
}
