// Package dbusapi serves org.toastd.Toast1 and org.freedesktop.Notifications:
// D-Bus calls come in, and the manager's operations go out.
//
// It is part of the daemon and not a supported API: programs use package toast.
package dbusapi

import (
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"

	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/policy"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/screen/display"
	"github.com/toastd/toastd/internal/wire/buswire"
	"github.com/toastd/toastd/queue"
)

const (
	toastName = "org.toastd.Toast1"
	toastPath = "/org/toastd/Toast1"
)

// Options are the parts that a Server works with.
type Options struct {
	Manager *manager.Manager
	Store   *policy.Store
	// Reload reads the config again.
	Reload func() error
	// Limitations lists what this desktop cannot do. It must not block.
	Limitations func() []display.Limitation
	// CheckIcon says why an icon cannot be drawn, or that it is damaged.
	CheckIcon func(*images.Source) error
	// ConfigPath, Backend and Version are reported to callers.
	ConfigPath, Backend, Version string
	// Notifications serves org.freedesktop.Notifications whatever the config says.
	Notifications bool
	// Replace takes the bus names from a daemon that lets go of them.
	Replace bool
	Getenv  func(string) string
	Log     *slog.Logger
}

// Server is the daemon on the session bus.
type Server struct {
	Options
	conn     buswire.Conn
	peers    peers
	open     openNotifications
	replaced chan struct{}
	checking chan struct{}

	namesMu sync.Mutex
	// wantsNotifications is whether the name has been asked for, and
	// ownsNotifications whether the bus gave it.
	wantsNotifications bool
	ownsNotifications  atomic.Bool
}

// New returns a server that is not yet on the bus.
func New(o Options) *Server {
	s := &Server{
		Options: o, open: newOpenNotifications(),
		replaced: make(chan struct{}, 1), checking: make(chan struct{}, maxChecking),
	}
	s.peers = newPeers(s.conn.AwaitRoom)
	return s
}

// Connect joins the session bus, without a name. Calls can arrive from then on.
func (s *Server) Connect() error {
	socket, err := buswire.DialSession(s.Getenv)
	if err != nil {
		return fmt.Errorf("no session bus (%w): run toastd in a desktop session, or under dbus-run-session", err)
	}
	if err := s.conn.Connect(socket, s.dispatch); err != nil {
		return fmt.Errorf("%w: check DBUS_SESSION_BUS_ADDRESS", err)
	}
	s.Manager.Observe(s)
	s.Manager.OnQuiet(s.quietChanged)
	return nil
}

// Done is closed when the bus is lost.
func (s *Server) Done() <-chan struct{} { return s.conn.Done() }

// Replaced receives a value when another daemon takes over.
func (s *Server) Replaced() <-chan struct{} { return s.replaced }

// Close leaves the bus, after sending the signals that wait.
func (s *Server) Close() { s.conn.Close() }

// ToastChanged implements manager.Observer.
func (s *Server) ToastChanged(e manager.Event) {
	t := e.Toast
	id, app, token := buswire.Uint32(t.ID), buswire.String(t.App), buswire.String(t.Token)
	switch e.Change {
	case queue.Shown:
		s.Log.Debug("shown", "id", t.ID, "app", t.App)
		s.conn.Emit(toastPath, toastName, "ToastShown", id, app, token)
	case queue.Hidden:
		s.Log.Debug("hidden", "id", t.ID, "app", t.App, "reason", e.Reason)
		s.conn.Emit(toastPath, toastName, "ToastHidden", id, app, token, buswire.String(e.Reason))
		s.endNotification(t.ID, closeReasonFor(e.Reason))
	}
}
