package main

import (
	"context"
	"log/slog"
	"os"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/desktop/a11y"
	"github.com/toastd/toastd/internal/desktop/portal"
	"github.com/toastd/toastd/internal/desktop/screenlock"
	"github.com/toastd/toastd/internal/draw/theme"
	"github.com/toastd/toastd/internal/wire/buswire"
	"github.com/toastd/toastd/queue"
)

// desktopPatience bounds how long a service that hangs can delay the start.
const desktopPatience = 500 * time.Millisecond

// followDesktop connects the manager to the colour scheme, the screen lock and
// screen readers. They have a connection of their own, so nothing that those
// services do can delay a caller.
//
// It waits for their present state: the toast that has the bus start the daemon
// must not flash up on a locked screen, or in the wrong colours.
func followDesktop(ctx context.Context, toasts *manager.Manager, log *slog.Logger) {
	session, err := connectSession(ctx)
	if err != nil {
		log.Warn("not following the colour scheme, screen lock or screen readers", "error", err)
		return
	}
	appearanceKnown := portal.Watch(ctx, session, log, func(a portal.Appearance) {
		toasts.Do(func(s *manager.State) { s.SetDesktop(theme.Desktop{Scheme: a.Scheme, IconTheme: a.IconTheme}) })
	})
	lockKnown := screenlock.Watch(ctx, session, os.Getenv, log, func(locked bool) {
		toasts.Do(func(s *manager.State) { s.SetLocked(locked) })
	})
	toasts.Observe(speaker{a11y.Start(ctx, session, os.Getenv, log)})
	patience, cancel := context.WithTimeout(ctx, desktopPatience)
	defer cancel()
	for _, known := range append(lockKnown, appearanceKnown) {
		select {
		case <-known:
		case <-patience.Done():
		}
	}
}

func connectSession(ctx context.Context) (*dbus.Conn, error) {
	socket, err := buswire.DialSession(os.Getenv)
	if err != nil {
		return nil, err
	}
	conn, err := dbus.NewConn(socket, dbus.WithContext(ctx), dbus.WithSignalHandler(dbus.NewSequentialSignalHandler()))
	if err == nil {
		err = conn.Auth(nil)
	}
	if err == nil {
		err = conn.Hello()
	}
	return conn, err
}

// speaker is Android's trySendAccessibilityEvent.
type speaker struct{ announcer *a11y.Announcer }

func (s speaker) ToastChanged(e manager.Event) {
	t := e.Toast
	switch {
	case e.Change != queue.Hidden:
		s.announcer.Show(a11y.Toast{
			ID: uint32(t.ID), App: t.App, Title: t.Content.Title, Text: t.Content.Text,
			Progress: t.Content.Progress.Value, HasProgress: t.Content.Progress.Set,
		})
	case t.Shown:
		s.announcer.Hide(uint32(t.ID))
	}
}
