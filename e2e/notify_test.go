package e2e

import (
	"fmt"
	"image/color"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const (
	notificationsName = "org.freedesktop.Notifications"
	notificationsPath = "/org/freedesktop/Notifications"
)

// The reasons in NotificationClosed.
const (
	closedExpired uint32 = iota + 1
	closedByUser
	closedByCall
	closedOtherwise
)

// patient is a config under which notifications outlast any test.
const patient = "[notifications]\nenabled = true\nmax_timeout_ms = 300000\nbusy_timeout_ms = 0\nmax_backlog_ms = 0\n"

// notice is the arguments of Notify.
type notice struct {
	app                 string
	replaces            uint32
	icon, summary, body string
	actions             []string
	hints               options
	timeout             int32
}

func (c *client) callNotifications(method string, args ...any) *dbus.Call {
	return c.callAt(notificationsName, notificationsPath, notificationsName+"."+method, args...)
}

func (c *client) tryNotify(n notice) *dbus.Call {
	return c.callNotifications("Notify", n.app, n.replaces, n.icon, n.summary, n.body, n.actions, n.hints, n.timeout)
}

func (c *client) notify(n notice) (id uint32) {
	c.t.Helper()
	testdesk.Must(c.t, c.tryNotify(n).Store(&id))
	return id
}

// closings lists the reasons that have been given for closing a notification.
func (c *client) closings(id uint32) (reasons []uint32) {
	for _, body := range c.heard("NotificationClosed") {
		if body[0] == id {
			reasons = append(reasons, body[1].(uint32))
		}
	}
	return reasons
}

func (c *client) awaitClosed(id, reason uint32) {
	c.t.Helper()
	testdesk.Eventually(c.t, fmt.Sprint("notification ", id, " to close"), func() bool { return c.closings(id) != nil })
	equal(c.t, fmt.Sprint("why notification ", id, " closed"), c.closings(id), []uint32{reason})
}

// rawImage is the image-data hint.
type rawImage struct {
	Width, Height, Stride int32
	HasAlpha              bool
	Bits, Channels        int32
	Data                  []byte
}

// rawSwatch is a sound image-data hint of one colour, 8 by 8.
func rawSwatch(c color.RGBA) rawImage {
	return rawImage{8, 8, 32, true, 8, 4, testdesk.Solid(rect(0, 0, 8, 8).Size(), c).Pix}
}
