package toast

import (
	"context"
	"time"
)

// Status is the state of the daemon.
type Status struct {
	Version string `json:"version"`
	// Backend is "x11" or "wayland".
	Backend    string `json:"backend"`
	PID        int    `json:"pid"`
	ConfigPath string `json:"config"`
	// Notifications is whether it also serves org.freedesktop.Notifications.
	Notifications bool `json:"notifications"`
	// Visible and Waiting count toasts.
	Visible int `json:"visible"`
	Waiting int `json:"waiting"`
	// Missed counts the toasts that ended unread: see [Client.Missed].
	Missed int `json:"missed"`
	// Locked is whether toasts are held because the screen is locked.
	Locked bool `json:"locked"`
	// Covered is whether they are held because an overview, or the like, hides them.
	Covered bool `json:"covered"`
	// Idle is whether notifications are held because the user is away.
	Idle bool         `json:"idle"`
	DND  DoNotDisturb `json:"dnd"`
}

// DoNotDisturb is the mode in force, and the schedule.
type DoNotDisturb struct {
	Mode DNDMode `json:"mode"`
	// Until is when Mode may next change by itself, or zero.
	Until time.Time `json:"until,omitzero"`
	// ScheduleMode is DNDOff, and ScheduleHours empty, if there is no schedule.
	ScheduleMode  DNDMode `json:"schedule_mode"`
	ScheduleHours string  `json:"schedule_hours"`
}

// Status describes the daemon. It does not start one: see [Client.Start].
func (c *Client) Status(ctx context.Context) (Status, error) {
	get := daemonMethod("GetStatus")
	get.onlyIfRunning = true
	f, err := ask[fields](ctx, c, get)
	return Status{
		Version: field[string](f, "version"), Backend: field[string](f, "backend"),
		PID: int(field[uint32](f, "pid")), ConfigPath: field[string](f, "config"), Notifications: field[bool](f, "notifications"),
		Visible: int(field[uint32](f, "visible")), Waiting: int(field[uint32](f, "waiting")), Missed: int(field[uint32](f, "missed")),
		Locked: field[bool](f, "locked"), Covered: field[bool](f, "covered"), Idle: field[bool](f, "idle"),
		DND: DoNotDisturb{
			Mode: DNDMode(field[string](f, "dnd")), Until: timeField(f, "dnd-until"),
			ScheduleMode: DNDMode(field[string](f, "dnd-schedule-mode")), ScheduleHours: field[string](f, "dnd-schedule-hours"),
		},
	}, err
}

// Start has the bus start the daemon, unless it is running. Showing a toast does
// so too.
func (c *Client) Start(ctx context.Context) error {
	_, err := ask[fields](ctx, c, daemonMethod("GetStatus"))
	return err
}

// Reload has the daemon read its config and saved policy again. On an error it
// keeps what it had.
func (c *Client) Reload(ctx context.Context) error { return c.do(ctx, daemonMethod("Reload")) }
