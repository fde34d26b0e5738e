package main

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"os"
	"strings"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/policy"
	"github.com/toastd/toastd/internal/desktop/backend"
	"github.com/toastd/toastd/internal/desktop/checkup"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/xdg"
)

func checkDesktop(f flags) int {
	log := slog.New(slog.DiscardHandler)
	cfg, configFinding := checkConfig(f.config)
	var findings []checkup.Finding
	conn, err := backend.Connect(f.backend, os.Getenv, log)
	if err != nil {
		findings = append(findings, checkup.Failed("display", err.Error(), ""))
	} else {
		defer conn.Close() //nolint:errcheck // Nothing was shown.
		findings = checkDisplay(conn)
	}
	look, ofServices := checkServices(cfg, conn, log)
	findings = append(findings, ofServices...)
	findings = append(findings, checkFonts(cfg, look, log), configFinding, checkPolicy())
	if err := json.NewEncoder(os.Stdout).Encode(findings); err != nil {
		fmt.Fprintln(os.Stderr, "toastd:", err)
		return exitFailure
	}
	return 0
}

func checkConfig(file config.File) (*config.Config, checkup.Finding) {
	cfg, err := file.Load()
	if err != nil {
		return config.Default(), checkup.Failed("config", err.Error(), "correct it; `toastd --check-config` checks it again")
	}
	if _, err := os.Stat(file.Path); err != nil {
		return cfg, checkup.Passed("config", "the defaults, as there is no "+file.Path)
	}
	return cfg, checkup.Passed("config", file.Path)
}

func checkPolicy() checkup.Finding {
	path := xdg.Env(os.Getenv).PolicyFile()
	saved, err := policy.NewStore(path, nil).Saved()
	if err != nil {
		return checkup.Warn("policy", err.Error(), "")
	}
	return checkup.Passed("policy", fmt.Sprintf("apps with settings: %d (%s)", len(saved.Apps), path))
}

func checkDisplay(conn backend.Connection) []checkup.Finding {
	var outputs []string
	translucent := true
	for _, name := range conn.Outputs() {
		screen, err := screenOf(conn, name)
		if err != nil {
			return []checkup.Finding{checkup.Failed("compositor", fmt.Sprintf("no toast can open on %s: %v", name, err), "")}
		}
		outputs = append(outputs, name+" at "+describeScale(screen))
		translucent = translucent && screen.Translucent
	}
	if outputs == nil {
		return []checkup.Finding{checkup.Warn("display", fmt.Sprintf("%v: %v", conn.Kind, display.ErrNoOutput), "toasts wait until a monitor is connected")}
	}
	compositor := checkup.Passed("compositor", "toasts can be translucent, with shadows and fades")
	if !translucent {
		compositor = checkup.Warn("compositor", "none, so toasts are opaque and do not fade", "run a compositing manager, such as picom")
	}
	detail := fmt.Sprintf("%v (%s); outputs: %s", conn.Kind, conn.Why, strings.Join(outputs, ", "))
	return []checkup.Finding{checkup.Passed("display", detail), compositor}
}

// describeScale leads with the scale that the user set.
func describeScale(screen display.Screen) string {
	if screen.ResampledTo > 0 {
		return fmt.Sprintf("scale %.4g (toasts are drawn at %.4g)", screen.ResampledTo, screen.Scale)
	}
	return fmt.Sprintf("scale %.4g", screen.Scale)
}

// screenOf is what a toast on an output would be drawn for. It shows nothing.
func screenOf(conn backend.Connection, output string) (display.Screen, error) {
	window, err := conn.Open(output)
	if err != nil {
		return display.Screen{}, err
	}
	defer window.Close()
	screen, ok := window.Screen()
	if !ok {
		return screen, display.ErrNoOutput
	}
	return screen, nil
}
