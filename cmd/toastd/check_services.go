package main

import (
	"context"
	"fmt"
	"log/slog"
	"strings"
	"sync/atomic"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/desktop/appearance"
	"github.com/toastd/toastd/internal/desktop/backend"
	"github.com/toastd/toastd/internal/desktop/buswatch"
	"github.com/toastd/toastd/internal/desktop/checkup"
)

const servicesTimeout = 3 * time.Second

// checkServices makes the checks that need the session bus. It also returns the
// desktop's look.
func checkServices(cfg *config.Config, screen backend.Connection, log *slog.Logger) (theme.Desktop, []checkup.Finding) {
	ctx, cancel := context.WithTimeout(context.Background(), servicesTimeout)
	defer cancel()
	session, err := connectSession(ctx)
	if err != nil {
		return theme.Desktop{}, []checkup.Finding{checkup.Warn("look", "not checked: the desktop's settings are on the session bus", "")}
	}
	var findings []checkup.Finding
	if cfg.Notifications {
		findings = checkNotifications(ctx, session)
	}
	look, finding := checkLook(ctx, session, screen, log)
	return look, append(findings, finding)
}

// checkNotifications finds nothing while toastd is not running, which another
// check reports.
func checkNotifications(ctx context.Context, session *dbus.Conn) []checkup.Finding {
	switch daemon := buswatch.OwnerOf(ctx, session, "org.toastd.Toast1"); daemon {
	case "":
		return nil
	case buswatch.OwnerOf(ctx, session, "org.freedesktop.Notifications"):
		return []checkup.Finding{checkup.Passed("notifications", "toastd shows them")}
	}
	return []checkup.Finding{checkup.Warn("notifications", "the config turns them on, but toastd is not the one that serves them",
		"stop the other daemon; GNOME Shell and Plasma always serve their own")}
}

// checkLook finds the desktop's look as the daemon does.
func checkLook(ctx context.Context, session *dbus.Conn, screen backend.Connection, log *slog.Logger) (theme.Desktop, checkup.Finding) {
	var latest atomic.Pointer[theme.Desktop]
	latest.Store(&theme.Desktop{})
	<-watchLook(ctx, session, screen, log, func(look theme.Desktop) { latest.Store(&look) })
	look := *latest.Load()
	if ctx.Err() != nil {
		return look, checkup.Warn("look", fmt.Sprintf("not checked: the desktop portal gave no answer in %v", servicesTimeout),
			"`systemctl --user restart xdg-desktop-portal`")
	}
	detail := describeLook(look)
	if buswatch.OwnerOf(ctx, session, appearance.PortalName) == "" {
		detail += " (no portal is running)"
	}
	return look, checkup.Passed("look", detail)
}

func describeLook(look theme.Desktop) string {
	if look == (theme.Desktop{}) {
		return "the desktop asks for nothing but the defaults"
	}
	parts := []string{[...]string{theme.Dark: "dark", theme.Light: "light"}[look.Scheme]}
	if look.Font != "" {
		parts = append(parts, fmt.Sprintf("font %q", look.Font))
	}
	if look.TextScale != 0 && look.TextScale != 1 {
		parts = append(parts, fmt.Sprintf("text scale %.4g", look.TextScale))
	}
	if accent := look.Accent; accent.A != 0 {
		parts = append(parts, fmt.Sprintf("accent #%02x%02x%02x", accent.R, accent.G, accent.B))
	}
	if look.IconTheme != "" {
		parts = append(parts, fmt.Sprintf("icons %q", look.IconTheme))
	}
	if look.AnimationOff {
		parts = append(parts, "animation off")
	}
	return "the desktop asks for: " + strings.Join(parts, ", ")
}
