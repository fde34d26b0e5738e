package soak

import (
	"context"
	"errors"
	"strings"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const (
	service       = "org.toastd.Toast1"
	path          = "/org/toastd/Toast1"
	notifications = "org.freedesktop.Notifications"
	// forever is the longest duration.
	forever = 300_000
)

// options is an a{sv}.
type options map[string]any

// A client speaks plain D-Bus, so that nothing tidies what it sends.
type client struct{ conn *dbus.Conn }

func (c client) call(method string, args ...any) *dbus.Call {
	return c.callOn(service, path, method, args...)
}

func (c client) callOn(name string, object dbus.ObjectPath, method string, args ...any) *dbus.Call {
	ctx, cancel := context.WithTimeout(context.Background(), testdesk.Patience)
	defer cancel()
	return c.conn.Object(name, object).CallWithContext(ctx, name+"."+method, 0, args...)
}

// post sends a call without waiting for an answer.
func (c client) post(method string, args ...any) error {
	return c.conn.Object(service, path).Go(service+"."+method, dbus.FlagNoReplyExpected, nil, args...).Err
}

func (c client) enqueue(app, token, text string, duration int32, with options) (id uint32, err error) {
	err = c.call("EnqueueToastWithOptions", app, token, text, duration, with).Store(&id)
	return id, err
}

func (c client) callNotifications(method string, args ...any) *dbus.Call {
	return c.callOn(notifications, "/org/freedesktop/Notifications", method, args...)
}

// refusal is the last part of a D-Bus error's name, such as "QueueFull".
func refusal(err error) string {
	named, _ := errors.AsType[dbus.Error](err)
	return named.Name[strings.LastIndex(named.Name, ".")+1:]
}
