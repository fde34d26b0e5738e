package main

import (
	"log/slog"
	"strings"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/desktop/checkup"
)

func checkFonts(cfg *config.Config, log *slog.Logger) checkup.Finding {
	const fix = "install the Noto fonts (on Debian: fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji)"
	switch fonts := newRenderer(log).Fonts(cfg.Metrics); {
	case fonts.Embedded:
		return checkup.Warn("fonts", "no system font was found, so the built-in one is used", fix)
	case len(fonts.Missing) > 0:
		return checkup.Warn("fonts", fonts.Family+"; no font has "+strings.Join(fonts.Missing, ", "), fix)
	default:
		return checkup.Passed("fonts", fonts.Family)
	}
}
