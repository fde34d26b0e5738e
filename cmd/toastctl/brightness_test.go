package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// lightShell has a folder that stands in for /sys/class.
type lightShell struct {
	*shell
	toasts *wiretap
}

func newLightShell(t *testing.T) lightShell {
	s := newShell(t)
	s.WriteFile("class/other", "")
	return lightShell{s, s.tapBus()}
}

// addLight takes a name such as "backlight/acpi_video0".
func (s lightShell) addLight(name string, level, most int) (levelFile string) {
	s.WriteFile("class/"+name+"/max_brightness", strconv.Itoa(most)+"\n")
	return s.WriteFile("class/"+name+"/brightness", strconv.Itoa(level)+"\n")
}

// withoutPrivilege are the flags of setpriv that hold even root to a file's mode.
func withoutPrivilege() []string {
	flags := []string{"--inh-caps=-all", "--ambient-caps=-all"}
	if os.Getuid() == 0 {
		flags = append(flags, "--bounding-set=-all")
	}
	return flags
}

// press runs toastctl in a mount namespace of its own, where the folder is /sys/class.
func (s lightShell) press(args ...string) testdesk.Result {
	namespaces := []string{"--mount"}
	if os.Getuid() != 0 {
		namespaces = append(namespaces, "--map-current-user", "--keep-caps")
	}
	enter := []string{"sh", "-ec", `mount --bind class /sys/class; exec "$@"`, "sh", "setpriv"}
	return s.Try("unshare", slices.Concat(namespaces, enter, withoutPrivilege(), []string{"toastctl"}, args)...)
}

func (s lightShell) wantPress(args, levelFile, level, toast string) {
	s.t.Helper()
	if got := s.press(strings.Fields(args)...); got != (testdesk.Result{}) {
		s.t.Fatalf("%s gave %+v", args, got)
	}
	if got, err := os.ReadFile(levelFile); strings.TrimSpace(string(got)) != level {
		s.t.Errorf("after %s the light is at %q (%v), want %s", args, got, err, level)
	}
	s.toasts.wantOnly(toast)
}

func TestBrightnessKeysWithoutLogind(t *testing.T) {
	s := newLightShell(t)
	wantFailure(t, s.press("brightness", "up"), exitNo, "/sys/class/backlight has no backlight")
	panel, keyboard := s.addLight("backlight/panel", 480, 960), s.addLight("leds/tpacpi::kbd_backlight", 1, 2)

	s.wantPress("brightness", panel, "480", "Brightness|50|display-brightness")
	s.wantPress("brightness +5%", panel, "528", "Brightness|55|")
	s.wantPress("brightness -100", panel, "10", "Brightness|1|")
	s.wantPress("brightness 0 --min 0", panel, "1", "Brightness|1|")
	s.wantPress("brightness down", panel, "1", "Brightness|1|")
	s.wantPress("brightness 10", panel, "96", "Brightness|10|")
	s.toasts.wantRisingTo(90, holdKey(16, func() testdesk.Result { return s.press("brightness", "up") }))

	s.wantPress("brightness down --device *kbd_backlight", keyboard, "0", "Keyboard light|0|keyboard-brightness")
	s.wantPress("brightness up --device tpacpi::kbd_backlight", keyboard, "1", "Keyboard light|50|")
	s.wantPress("brightness down --device *kbd* --min 1", keyboard, "1", "Keyboard light|50|")
	if got := s.awaitText("Keyboard light").App; got != "brightness" {
		t.Errorf("the app is %q, want brightness", got)
	}

	wantFailure(t, s.press("brightness", "--device", "nope"), exitNo, "want one of panel, tpacpi::kbd_backlight")
	s.addLight("backlight/broken", -1, 0)
	wantFailure(t, s.press("brightness", "--device", "broken"), exitNo, "has no levels")
}

func TestBrightnessGoesThroughLogind(t *testing.T) {
	s := newLightShell(t)
	panel := s.addLight("backlight/panel", 50, 100)
	testdesk.Must(t, os.Chmod(panel, 0o444))
	wantFailure(t, s.press("brightness", "up"), exitBlocked, "no permission to set panel")

	s.StartSystemBus()
	logind := s.ConnectSystem()
	var inBackground atomic.Bool
	setBrightness := func(class, name string, level uint32) *dbus.Error {
		if inBackground.Load() {
			return dbus.NewError("org.freedesktop.login1.NotYourDevice", []any{"Session is not in foreground, refusing."})
		}
		file := filepath.Join(s.Dir, "class", class, name, "brightness")
		if err := errors.Join(os.Remove(file), os.WriteFile(file, []byte(strconv.Itoa(int(level))), 0o444)); err != nil {
			return dbus.MakeFailedError(err)
		}
		return nil
	}
	testdesk.Must(t, logind.ExportMethodTable(map[string]any{"SetBrightness": setBrightness}, "/org/freedesktop/login1/session/auto", "org.freedesktop.login1.Session"))
	_, err := logind.RequestName("org.freedesktop.login1", 0)
	testdesk.Must(t, err)
	s.wantPress("brightness up", panel, "55", "Brightness|55|")

	inBackground.Store(true)
	wantFailure(t, s.press("brightness", "up"), exitBlocked, "not in foreground")
	testdesk.Must(t, os.Chmod(panel, 0o644))
	s.wantPress("brightness up", panel, "60", "Brightness|60|")
}

func TestCapsLockReadsEveryKeyboard(t *testing.T) {
	s := newLightShell(t)
	s.addLight("leds/input3::numlock", 1, 1)
	wantFailure(t, s.press("caps-lock"), exitNo, "no keyboard has a Caps Lock light")
	builtIn := s.addLight("leds/input3::capslock", 0, 1)
	s.wantPress("caps-lock", builtIn, "0", "Caps Lock off|")
	s.addLight("leds/input9::capslock", 1, 1)
	s.wantPress("caps-lock", builtIn, "0", "Caps Lock on|")
	if got := s.awaitText("Caps Lock on").App; got != "caps-lock" {
		t.Errorf("the app is %q, want caps-lock", got)
	}
}
