package keys

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/godbus/dbus/v5"
)

// Lights is the folder in which the kernel lists backlights and LEDs.
type Lights string

// SystemLights are this machine's.
const SystemLights Lights = "/sys/class"

// The kernel's classes of light.
const backlights, leds = "backlight", "leds"

// Light is a panel's backlight, or an LED such as a keyboard's light.
type Light struct{ class, dir string }

func (l Lights) list(class string) (lights []Light) {
	entries, _ := os.ReadDir(filepath.Join(string(l), class)) // A machine with none has no folder.
	for _, entry := range entries {
		lights = append(lights, Light{class, filepath.Join(string(l), class, entry.Name())})
	}
	return lights
}

// Find returns the light whose name matches a pattern such as "*kbd_backlight".
// An empty pattern means the built-in panel.
func (l Lights) Find(pattern string) (Light, error) {
	panels := l.list(backlights)
	slices.SortStableFunc(panels, func(a, b Light) int { return a.rank() - b.rank() })
	if pattern == "" {
		if len(panels) == 0 {
			return Light{}, fmt.Errorf("%w: %s has no backlight; an external monitor's cannot be set", ErrNoDevice, filepath.Join(string(l), backlights))
		}
		return panels[0], nil
	}
	var names []string
	for _, light := range append(panels, l.list(leds)...) {
		if matches, _ := filepath.Match(pattern, light.name()); matches { // A bad pattern matches nothing.
			return light, nil
		}
		names = append(names, light.name())
	}
	return Light{}, unknownDevice("backlight or LED", pattern, names)
}

// CapsLock reads 100% if the Caps Lock light of any keyboard is on, or else 0%.
func (l Lights) CapsLock() (Reading, error) {
	lights := slices.DeleteFunc(l.list(leds), func(led Light) bool { return !strings.HasSuffix(led.name(), ":capslock") })
	if len(lights) == 0 {
		return Reading{}, fmt.Errorf("%w: no keyboard has a Caps Lock light in %s", ErrNoDevice, filepath.Join(string(l), leds))
	}
	for _, light := range lights {
		if level, err := light.number("brightness"); err != nil || level > 0 {
			return Reading{Device: light.name(), Percent: 100}, err
		}
	}
	return Reading{}, nil
}

// rank orders backlights as the kernel's documentation advises. Of the raw ones,
// a laptop with two graphics cards wants the one whose connector is in use.
func (l Light) rank() int {
	switch kind, _ := l.text("type"); kind {
	case "firmware":
		return 0
	case "platform":
		return 1
	}
	if state, _ := l.text("device/enabled"); state == "enabled" {
		return 2
	}
	return 3
}

func (l Light) name() string { return filepath.Base(l.dir) }

// IsPanel reports whether it lights a screen.
func (l Light) IsPanel() bool { return l.class == backlights }

func (l Light) text(attribute string) (string, error) {
	content, err := os.ReadFile(filepath.Join(l.dir, attribute))
	if errors.Is(err, fs.ErrPermission) {
		err = fmt.Errorf("%w: %w", ErrNoPermission, err)
	}
	return strings.TrimSpace(string(content)), err
}

func (l Light) number(attribute string) (int, error) {
	text, err := l.text(attribute)
	if err != nil {
		return 0, err
	}
	number, err := strconv.Atoi(text)
	if err != nil || number < 0 {
		return 0, fmt.Errorf("%s holds %q, want a number", filepath.Join(l.dir, attribute), text)
	}
	return number, nil
}

// Change makes a change that goes no lower than minPercent, and returns the
// result. A panel is never turned off.
func (l Light) Change(change Change, minPercent float64) (Reading, error) {
	full, err := l.number("max_brightness")
	if err != nil {
		return Reading{}, err
	}
	if full == 0 {
		return Reading{}, fmt.Errorf("%w: %s has no levels", ErrNoDevice, l.dir)
	}
	// Not actual_brightness, which may lag, or be on another scale.
	before, err := l.number("brightness")
	if err != nil {
		return Reading{}, err
	}
	units := scale{full: full, most: full, least: int(math.Ceil(minPercent * float64(full) / 100))}
	if l.IsPanel() {
		units.least = max(units.least, 1)
	}
	level := units.apply(change, before)
	if level != before {
		err = l.set(level)
	}
	// A light that is on at all is not at 0%.
	return Reading{Device: l.name(), Percent: max(int(math.Round(units.percent(level))), min(level, 1))}, err
}

func (l Light) set(level int) error {
	logindErr := l.setThroughLogind(level)
	if logindErr == nil {
		return nil
	}
	err := os.WriteFile(filepath.Join(l.dir, "brightness"), []byte(strconv.Itoa(level)), 0o644)
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS) {
		return fmt.Errorf("%w to set %s: use the active session of logind, or make the file writable (logind: %w; %w)", ErrNoPermission, l.name(), logindErr, err)
	}
	return err
}

func (l Light) setThroughLogind(level int) error {
	ctx, cancel := context.WithTimeout(context.Background(), answerTimeout)
	defer cancel() // This closes the connection.
	bus, err := dbus.ConnectSystemBus(dbus.WithContext(ctx))
	if err != nil {
		return err
	}
	// "auto" is the caller's session, or for a user's service their main one.
	session := bus.Object("org.freedesktop.login1", "/org/freedesktop/login1/session/auto")
	return session.CallWithContext(ctx, "org.freedesktop.login1.Session.SetBrightness", 0, l.class, l.name(), uint32(level)).Err
}
