// Command toastd shows toasts for the programs on a session bus.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"os"
	"path/filepath"

	"github.com/toastd/toastd/dbusapi"
	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/desktop/backend"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/version"
	"github.com/toastd/toastd/internal/xdg"
)

// Exit codes past 1 are faults that a restart would not cure, and the systemd
// unit lists them. They come from sysexits.h, as a Go panic exits with 2.
const (
	exitFailure     = 1
	exitUsage       = 64
	exitUnavailable = 69
	exitConfig      = 78
)

const usage = `Usage: toastd [flags]

Shows toasts for the programs on the session bus. See toastd(1).

  --backend auto|x11|wayland   the window system (default auto)
  --config PATH                the config file (default $XDG_CONFIG_HOME/toastd/config.toml)
  --check-config               validate the config, print its effective form and exit
  --check-desktop              check the display, fonts and files, print JSON and exit
  --draw FILE KEY=VALUE...     draw a toast to a PNG file, with no bus or display, and exit
  --notifications              also serve org.freedesktop.Notifications
  --replace                    take over from a running daemon
  --log-level LEVEL            debug, info, warn or error (default info)
  --version                    print the version and exit
`

type flags struct {
	backend                            backend.Kind
	config                             config.File
	notifications, replace             bool
	checkConfig, checkDesktop, version bool
	logLevel                           slog.Level
	// drawPath is the file for --draw, and drawArgs describe its toast.
	drawPath string
	drawArgs []string
}

func parseFlags(args []string) (flags, error) {
	f := flags{config: config.File{Path: xdg.Env(os.Getenv).ConfigFile(), Optional: true, Pictures: images.Parser{}}}
	set := flag.NewFlagSet("toastd", flag.ContinueOnError)
	set.SetOutput(io.Discard)
	set.Func("backend", "", func(name string) (err error) {
		f.backend, err = backend.Kinds.Parse(value.Of(name))
		return err
	})
	set.Func("config", "", func(path string) (err error) {
		// Callers are told the path, and are in other folders.
		f.config.Path, err = filepath.Abs(path)
		f.config.Optional = false
		return err
	})
	set.Func("log-level", "", func(name string) error {
		level, err := value.Keywords[uint8]{"debug", "info", "warn", "error"}.Parse(value.Of(name))
		f.logLevel = []slog.Level{slog.LevelDebug, slog.LevelInfo, slog.LevelWarn, slog.LevelError}[level]
		return err
	})
	set.StringVar(&f.drawPath, "draw", "", "")
	set.BoolVar(&f.checkConfig, "check-config", false, "")
	set.BoolVar(&f.checkDesktop, "check-desktop", false, "")
	set.BoolVar(&f.notifications, "notifications", false, "")
	set.BoolVar(&f.replace, "replace", false, "")
	set.BoolVar(&f.version, "version", false, "")
	err := set.Parse(args)
	f.drawArgs = set.Args()
	if err == nil && set.NArg() > 0 && f.drawPath == "" {
		err = fmt.Errorf("unexpected argument %s; to show a toast, use `toastctl show`", value.Quote(set.Arg(0)))
	}
	return f, err
}

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	f, err := parseFlags(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage)
		return 0
	case err != nil:
		fmt.Fprintf(os.Stderr, "toastd: %v (see toastd --help)\n", err)
		return exitUsage
	case f.version:
		fmt.Println("toastd", version.String())
		return 0
	case f.checkDesktop:
		return checkDesktop(f)
	}
	cfg, err := f.config.Load()
	switch {
	case err == nil:
	case f.drawPath == "" && !f.checkConfig && startedBySession():
		// The reloader finds the fault again, and says so in a toast.
		cfg = f.config.Fallback()
	default:
		reportFailedStart(err.Error())
		return exitConfig
	}
	if f.drawPath != "" {
		return drawToFile(f.drawPath, f.drawArgs, cfg, newLogger(os.Stderr, f.logLevel))
	}
	if f.checkConfig {
		printConfig(cfg)
		for _, warning := range cfg.Warnings {
			fmt.Fprintln(os.Stderr, "toastd: warning:", warning)
		}
		return 0
	}
	lines := &logQueue{out: os.Stderr, direct: newLogger(os.Stderr, f.logLevel)}
	err = serve(f, cfg, newLogger(lines, f.logLevel))
	lines.flush()
	if err == nil {
		return 0
	}
	reportFailedStart("toastd: " + err.Error())
	if errors.Is(err, dbusapi.ErrNameTaken) || errors.As(err, new(noDisplayError)) {
		return exitUnavailable
	}
	return exitFailure
}

// newLogger quotes every value that needs it, so no text can forge a line.
func newLogger(out io.Writer, level slog.Level) *slog.Logger {
	toJournal := os.Getenv("JOURNAL_STREAM") != "" && os.Getenv("NOTIFY_SOCKET") != ""
	return slog.New(slog.NewTextHandler(out, &slog.HandlerOptions{
		Level: level,
		ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
			if toJournal && a.Key == slog.TimeKey {
				return slog.Attr{}
			}
			return a
		},
	}))
}
