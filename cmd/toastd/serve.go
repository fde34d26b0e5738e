package main

import (
	"context"
	"log/slog"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/coreos/go-systemd/v22/daemon"

	"github.com/toastd/toastd/dbusapi"
	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/policy"
	"github.com/toastd/toastd/internal/core/scene"
	"github.com/toastd/toastd/internal/desktop/backend"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/screen/presenter"
	"github.com/toastd/toastd/internal/version"
	"github.com/toastd/toastd/internal/xdg"
	"github.com/toastd/toastd/render"
)

type noDisplayError struct{ error }

// serve runs the daemon. It returns an error only if it could not start: losing
// the display or the bus is what a logout looks like.
func serve(f flags, cfg *config.Config, log *slog.Logger) error {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	// Asked for first, so that an early SIGHUP does not kill the daemon.
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	// A log pipe that has closed must not end the daemon either.
	signal.Ignore(syscall.SIGPIPE)

	screen, err := backend.Connect(f.backend, os.Getenv, log)
	if err != nil {
		return noDisplayError{err}
	}
	defer screen.Close() //nolint:errcheck // The process is ending.

	stage := presenter.New(presenter.Options{
		Backend: screen, Renderer: newRenderer(log), Loader: images.NewLoader(os.Getenv), RTL: isRTL(xdg.Env(os.Getenv).Locale()), Log: log,
	})
	desktop := newDesktop(screen, log)
	toasts := manager.New(cfg, func(next scene.Scene) {
		stage.Show(next)
		desktop.sceneChanged(next)
	}, log)
	go stage.Run(ctx, toasts)

	files := &reloader{config: f.config, manager: toasts, log: log}
	files.store = policy.NewStore(xdg.Env(os.Getenv).PolicyFile(), toasts.SetPolicy)
	server := dbusapi.New(dbusapi.Options{
		Manager:       toasts,
		Store:         files.store,
		Reload:        files.reload,
		CheckIcon:     stage.CheckIcon,
		Limitations:   desktop.limitations,
		ConfigPath:    f.config.Path,
		Backend:       screen.Kind.String(),
		Version:       version.String(),
		Notifications: f.notifications,
		Replace:       f.replace,
		Getenv:        os.Getenv,
		Log:           log,
	})
	files.server = server
	if err := server.Connect(); err != nil {
		return err
	}
	defer server.Close()
	defer toasts.Close()
	files.start(ctx)
	files.keepHistory()
	desktop.follow(ctx, toasts)

	terminations := make(chan os.Signal, 1)
	signal.Notify(terminations, syscall.SIGTERM, syscall.SIGINT)
	// If stopping hangs, a second signal ends it.
	defer signal.Stop(terminations)
	if err := server.TakeNames(); err != nil {
		return err
	}
	log.Info("ready", "version", version.String(), "backend", screen.Kind, "because", screen.Why)
	tellSystemd(daemon.SdNotifyReady, log)
	defer tellSystemd(daemon.SdNotifyStopping, log)
	for {
		select {
		case <-hangups:
			go files.reloadAndLog()
			continue
		case sig := <-terminations:
			log.Info("stopping", "signal", sig)
		case <-screen.Done():
			log.Info("stopping: the display has gone", "cause", screen.Err())
		case <-server.Done():
			log.Info("stopping: the session bus has gone")
		case <-server.Replaced():
			log.Info("stopping: another daemon has taken over")
		}
		return nil
	}
}

func tellSystemd(state string, log *slog.Logger) {
	if _, err := daemon.SdNotify(false, state); err != nil {
		log.Warn("cannot reach systemd", "error", err)
	}
}

func newRenderer(log *slog.Logger) *render.Renderer {
	return render.New(render.Options{CacheDir: xdg.Env(os.Getenv).CacheDir(), Locale: xdg.Env(os.Getenv).Locale(), Getenv: os.Getenv, Log: log})
}

func isRTL(locale string) bool {
	language := locale[:strings.IndexAny(locale+"_", "_-.@")]
	return slices.Contains([]string{"ar", "ckb", "dv", "fa", "he", "iw", "ks", "ps", "sd", "syr", "ug", "ur", "yi"}, language) &&
		!strings.HasSuffix(locale, "@devanagari")
}
