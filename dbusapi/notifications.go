package dbusapi

import (
	"errors"
	"strconv"

	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/wire/buswire"
	"github.com/toastd/toastd/queue"
)

const (
	notificationsName = "org.freedesktop.Notifications"
	notificationsPath = "/org/freedesktop/Notifications"
)

// closeReason is the reason in NotificationClosed.
type closeReason uint32

const (
	closedExpired closeReason = iota + 1
	closedByUser
	closedByCall
	closedOtherwise
)

func closeReasonFor(reason model.Reason) closeReason {
	switch reason {
	case model.Expired, model.Stale:
		return closedExpired
	case model.Dismissed:
		return closedByUser
	}
	return closedOtherwise
}

// notificationID is a notification's id. It is its toast's where it can be, but a
// sender may choose any number through replaces_id.
type notificationID uint32

// isMadeUp tells the small ids that senders choose, and several apps may share,
// from those that the manager gives out.
func (id notificationID) isMadeUp() bool { return id < 100_000_000 }

// token is that of a notification with this replaces_id.
func (id notificationID) token() string { return "id:" + strconv.FormatUint(uint64(id), 10) }

// openNotifications pairs open notifications with their toasts, under the manager's lock.
type openNotifications struct {
	toastOf map[notificationID]model.ID
	ofToast map[model.ID]notificationID
}

func newOpenNotifications() openNotifications {
	return openNotifications{map[notificationID]model.ID{}, map[model.ID]notificationID{}}
}

// endNotification ends the notification that a toast shows, if it shows one.
func (s *Server) endNotification(toast model.ID, reason closeReason) {
	if id, open := s.open.ofToast[toast]; open {
		delete(s.open.ofToast, toast)
		delete(s.open.toastOf, id)
		s.emitClosed(id, reason)
	}
}

func (s *Server) emitClosed(id notificationID, reason closeReason) {
	s.conn.Emit(notificationsPath, notificationsName, "NotificationClosed", buswire.Uint32(id), buswire.Uint32(reason))
}

func (c *call) notify() {
	n := readNotification(c.args, c.Size > buswire.MaxSize, c.Manager.Config())
	n.request.Sender = c.Sender
	c.submit(&n.request, n.readsFiles(), func() error {
		n.complete(c.Getenv, c.Log)
		return nil
	}, func(state *manager.State) { c.openNotification(state, n.replaces, n.request) })
}

func (c *call) openNotification(state *manager.State, id notificationID, r model.Request) {
	r.Replaces = c.open.toastOf[id]
	if holder := state.Get(r.Replaces); holder != nil && id.isMadeUp() && holder.App != r.App {
		// Signals name only an id, so this app gets another. Its token still finds its toast.
		id, r.Replaces = 0, 0
	}
	// The queue keeps a copy, as the notification still refers to the whole message.
	toast, err := state.Enqueue(new(r))
	if errors.Is(err, queue.ErrImageBytes) && r.Content.HasText() {
		c.Log.Warn("showing a notification without its picture", "app", r.App, "error", err)
		r.Content.Icon = nil
		toast, err = state.Enqueue(new(r))
	}
	// An app cannot know that the user has silenced it, and many die of an error.
	silenced := errors.Is(err, manager.ErrBlocked) || errors.Is(err, manager.ErrRateLimited)
	if err != nil && !silenced {
		c.refuse(err)
		return
	}
	if id == 0 {
		// A repeat or a stack tag updates a toast, but is a new notification.
		id = notificationID(toast)
		for id == 0 || c.open.toastOf[id] != 0 || c.open.ofToast[model.ID(id)] != 0 {
			id = notificationID(state.NewID())
		}
	}
	c.answer(results{buswire.Uint32(id)}, nil)
	switch {
	case !silenced:
		if c.open.ofToast[toast] != id {
			c.endNotification(toast, closedOtherwise)
		}
		c.open.toastOf[id] = toast
		c.open.ofToast[toast] = id
	case r.Replaces == 0:
		c.emitClosed(id, closedOtherwise)
	}
}

// closeNotification succeeds for one that has gone, where the specification has
// an error: a toast often ends sooner than its sender asked.
func (c *call) closeNotification() {
	c.withState(func(state *manager.State) {
		c.answer(nil, nil)
		toast := c.toastToClose(state, notificationID(c.args[0].Value().Int))
		c.endNotification(toast, closedByCall)
		state.Remove(toast, model.Cancelled)
	})
}

// toastToClose prefers the caller's own, as another app may hold the id that it made up.
func (c *call) toastToClose(state *manager.State, id notificationID) model.ID {
	if id.isMadeUp() {
		token := id.token()
		for toast := range c.open.ofToast {
			if t := state.Get(toast); t != nil && t.Sender == c.Sender && t.Token == token {
				return toast
			}
		}
	}
	return c.open.toastOf[id]
}

func (c *call) capabilities() {
	c.answer(results{append(buswire.Strings{"actions", "body", "body-markup", "icon-static", originHint}, stackTagHints...)}, nil)
}

func (c *call) serverInformation() {
	c.answer(results{buswire.String("toastd"), buswire.String("toastd"), buswire.String(c.Version), buswire.String("1.2")}, nil)
}
