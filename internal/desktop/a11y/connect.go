package a11y

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/desktop/buswatch"
)

const (
	launcherName    = "org.a11y.Bus"
	launcherPath    = "/org/a11y/bus"
	statusInterface = "org.a11y.Status"
	registryName    = "org.a11y.atspi.Registry"
	callTimeout     = 25 * time.Second
)

// Start returns at once. Until ctx ends, the Announcer is connected to the
// accessibility bus whenever the desktop says that accessibility is on. While it
// is off, neither that bus nor its launcher is started.
func Start(ctx context.Context, session *dbus.Conn, textsOf TextsOf, getenv func(string) string, log *slog.Logger) *Announcer {
	s := &connector{ctx: ctx, getenv: getenv, log: log, announcer: newAnnouncer(textsOf)}
	go func() {
		defer s.disconnect()
		err := buswatch.Follow(ctx, session, buswatch.Service{
			Name:    launcherName,
			Signals: []buswatch.Signal{buswatch.PropertiesChanged(statusInterface, dbus.WithMatchObjectPath(launcherPath))},
			OnOwner: func(launcher buswatch.Owner) {
				s.disconnect()
				s.followStatus(launcher)
			},
			OnSignal: func(launcher buswatch.Owner, _ *dbus.Signal) { s.followStatus(launcher) },
		})
		if err != nil {
			log.Warn("cannot tell whether a screen reader is on", "error", err)
		}
	}()
	return s.announcer
}

// connector connects and disconnects an Announcer as the status changes.
type connector struct {
	ctx       context.Context
	getenv    func(string) string
	log       *slog.Logger
	announcer *Announcer

	conn    *dbus.Conn
	workers sync.WaitGroup
}

func (s *connector) followStatus(launcher buswatch.Owner) {
	var status map[string]dbus.Variant
	if launcher.Exists() {
		if err := launcher.Call(callTimeout, launcherPath, buswatch.Properties+".GetAll", statusInterface).Store(&status); err != nil {
			s.log.Debug("cannot read the accessibility status", "error", err)
		}
	}
	on := status["IsEnabled"].Value() == true || status["ScreenReaderEnabled"].Value() == true
	if on && s.conn != nil && s.conn.Connected() {
		return
	}
	s.disconnect()
	if on {
		s.warnOfFailure(s.connect(launcher))
	}
}

func (s *connector) connect(launcher buswatch.Owner) error {
	address := s.getenv("AT_SPI_BUS_ADDRESS")
	if address == "" {
		if err := launcher.Call(callTimeout, launcherPath, launcherName+".GetAddress").Store(&address); err != nil {
			return fmt.Errorf("finding the accessibility bus: %w", err)
		}
	}
	objects := newTree(s.getenv)
	conn, err := dbus.Connect(address, dbus.WithContext(s.ctx), dbus.WithHandler(objects),
		dbus.WithSignalHandler(dbus.NewSequentialSignalHandler()))
	if err != nil {
		return fmt.Errorf("connecting to the accessibility bus: %w", err)
	}
	s.conn = conn
	objects.attach(conn)
	ctx := conn.Context()
	startAnnouncing := sync.OnceFunc(func() { s.workers.Go(func() { s.announcer.announceTo(ctx, objects) }) })
	// A registry that restarts has forgotten the applications, so join each one.
	join := func(registry buswatch.Owner) {
		if !registry.Exists() {
			return
		}
		var desktop reference
		if err := registry.Call(callTimeout, rootPath, "org.a11y.atspi.Socket.Embed", objects.root()).Store(&desktop); err != nil {
			s.warnOfFailure(fmt.Errorf("registering with AT-SPI: %w", err))
			return
		}
		objects.setDesktop(desktop)
		s.log.Debug("registered with AT-SPI")
		startAnnouncing()
	}
	s.workers.Go(func() {
		// If it cannot be started, something else may yet start it.
		conn.BusObject().CallWithContext(ctx, "org.freedesktop.DBus.StartServiceByName", 0, registryName, uint32(0))
		s.warnOfFailure(buswatch.Follow(ctx, conn, buswatch.Service{Name: registryName, OnOwner: join}))
	})
	return nil
}

func (s *connector) disconnect() {
	if s.conn != nil {
		_ = s.conn.Close()
		s.conn = nil
	}
	s.workers.Wait()
}

func (s *connector) warnOfFailure(err error) {
	if err != nil && s.ctx.Err() == nil && !errors.Is(err, context.Canceled) {
		s.log.Warn("screen readers will not hear toasts", "error", err)
	}
}
