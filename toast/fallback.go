package toast

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/godbus/dbus/v5"
)

const (
	// startPatience is how long toastd gets to start. Under systemd, dbus-daemon
	// does not hear of a failure, and would wait for two minutes.
	startPatience = 5 * time.Second
	// startPause spares each toast the cost of another failed start.
	startPause = time.Minute
)

// WithFallback gives every toast of a client the option [Fallback].
func WithFallback() ClientOption { return func(c *Client) { c.fallback = true } }

// Fallback sends the toast to the desktop's own notification server if toastd is
// neither running nor startable. Its text, title, icon, priority, duration and bar
// carry over, and it can be updated, cancelled and waited for. Its look and place
// are the server's. An app that the user has blocked in toastd stays blocked.
func Fallback() Option { return func(r *request) { r.fallback = true } }

// enqueueOrNotify sends a toast that may fall back. t is nil if no Toast follows it.
func (l *link) enqueueOrNotify(ctx context.Context, app string, r request, enqueue method, t *Toast) (id ID, err error) {
	all := &l.notifications
	if err := all.calling.lock(ctx); err != nil {
		return 0, err
	}
	defer all.calling.unlock()
	// An update goes where its toast is, even if toastd has started since.
	if n := all.find(r.token); n == nil || n.openID() == 0 {
		// Left to the bus, a slow start would show the toast a second time.
		enqueue.onlyIfRunning = true
		err = l.call(ctx, enqueue, &id)
		if errors.Is(err, ErrNoDaemon) && l.startDaemon(ctx) {
			err = l.call(ctx, enqueue, &id)
		}
		if !errors.Is(err, ErrNoDaemon) {
			all.forget(r.token)
			return id, err
		}
	}
	if err := checkNotBlocked(app); err != nil {
		return 0, err
	}
	id, err = l.notify(ctx, app, r, t)
	if errors.Is(err, ErrNoDaemon) || errors.Is(err, ErrDaemonGone) {
		message := ErrNoDaemon.Error() + ", and neither is a notification server"
		if cause, ok := errors.AsType[dbus.Error](err); ok {
			message += ": " + cause.Error()
		}
		return 0, refusal{ErrNoDaemon, message}
	}
	return id, err
}

func (l *link) startDaemon(ctx context.Context) (started bool) {
	if time.Since(l.notifications.failedStart) < startPause {
		return false
	}
	patience, cancel := context.WithTimeout(ctx, startPatience)
	defer cancel()
	err := l.call(patience, busMethod("StartServiceByName", arg{"name", daemonName}, arg{"flags", uint32(0)}), new(uint32))
	if err != nil && ctx.Err() == nil {
		l.notifications.failedStart = time.Now()
	}
	return err == nil
}

// checkNotBlocked reads toastd's saved policy, as a block holds while toastd is down.
func checkNotBlocked(app string) error {
	state := os.Getenv("XDG_STATE_HOME")
	if !filepath.IsAbs(state) {
		state = filepath.Join(os.Getenv("HOME"), ".local", "state")
	}
	path := filepath.Join(state, "toastd", "policy.json")
	var policy struct {
		Apps map[string]struct{ Blocked bool }
	}
	// As in toastd, a file that is missing or damaged blocks nothing.
	saved, _ := os.ReadFile(path)
	_ = json.Unmarshal(bytes.TrimPrefix(saved, []byte("\ufeff")), &policy)
	if policy.Apps[app].Blocked {
		return refusal{ErrBlocked, fmt.Sprintf("app %q is blocked by the user, in %s", app, path)}
	}
	return nil
}
