package main

import (
	"context"
	"fmt"
	"log/slog"
	"strings"
	"sync/atomic"
	"time"

	"github.com/toastd/toastd/internal/desktop/checkup"
	"github.com/toastd/toastd/internal/draw/theme"
	"github.com/toastd/toastd/internal/screen/backend"
)

const lookCheckTimeout = 3 * time.Second

// checkLook finds the desktop's look as the daemon does.
func checkLook(screen backend.Connection, log *slog.Logger) (theme.Desktop, checkup.Finding) {
	ctx, cancel := context.WithTimeout(context.Background(), lookCheckTimeout)
	defer cancel()
	session, err := connectSession(ctx)
	if err != nil {
		return theme.Desktop{}, checkup.Warn("look", "not checked: the desktop's settings are on the session bus", "")
	}
	var latest atomic.Pointer[theme.Desktop]
	latest.Store(&theme.Desktop{})
	<-watchLook(ctx, session, screen, log, func(look theme.Desktop) { latest.Store(&look) })
	look := *latest.Load()
	if ctx.Err() != nil {
		return look, checkup.Warn("look", fmt.Sprintf("not checked: the desktop portal gave no answer in %v", lookCheckTimeout),
			"`systemctl --user restart xdg-desktop-portal`")
	}
	return look, checkup.Passed("look", describeLook(look))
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
