package main

import (
	"fmt"
	"log/slog"
	"os"
	"strings"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/desktop/checkup"
	"github.com/toastd/toastd/render"
)

const listFamilies = "install it, or choose a name from `fc-list : family`"

// checkFonts draws with the fonts that toasts would use, and reports what is wrong with them.
func checkFonts(cfg *config.Config, desktop theme.Desktop, log *slog.Logger) checkup.Finding {
	const installNoto = "install the Noto fonts (on Debian: fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji)"
	metrics := cfg.MetricsOn(desktop)
	report := newRenderer(log).Fonts(metrics)
	var problems, fixes []string
	if len(report.Faulty) > 0 {
		problems = append(problems, report.Faulty...)
		fixes = append(fixes, "reinstall or remove the faulty font")
	}
	if report.Substitute {
		problems = append(problems, describeSubstitute(metrics, report))
		fixes = append(fixes, listFamilies)
	}
	switch {
	case report.Embedded:
		problems = append(problems, "no system font was found, so the built-in one is used")
		fixes = append(fixes, installNoto)
	case len(report.Missing) > 0:
		problems = append(problems, report.Family+"; no font has "+strings.Join(report.Missing, ", "))
		fixes = append(fixes, installNoto)
	}
	if len(problems) == 0 {
		return checkup.Passed("fonts", report.Family)
	}
	return checkup.Warn("fonts", strings.Join(problems, "; "), strings.Join(fixes, "; "))
}

// printConfig prints a config as the installed fonts make it turn out, and warns
// if its font will not be used.
func printConfig(cfg *config.Config) {
	metrics := cfg.MetricsOn(theme.Desktop{})
	var report render.FontReport
	if metrics.Font != theme.DefaultMetrics().Font {
		report = newRenderer(slog.New(slog.DiscardHandler)).TextFont(metrics)
		cfg.SetFontSize(report.Size)
	}
	fmt.Print(cfg)
	for _, fault := range report.Faulty {
		fmt.Fprintln(os.Stderr, "toastd: warning:", fault)
	}
	if report.Substitute {
		fmt.Fprintf(os.Stderr, "toastd: warning: %s; %s\n", describeSubstitute(metrics, report), listFamilies)
	}
}

func describeSubstitute(metrics theme.Metrics, report render.FontReport) string {
	return fmt.Sprintf("the font %q is not installed, so %s is used", metrics.Font, report.Family)
}
