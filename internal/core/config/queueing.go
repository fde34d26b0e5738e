package config

import (
	"cmp"
	"fmt"
	"strconv"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

// Order is the order of the queue.
type Order uint8

// The orders.
const (
	FIFO Order = iota
	Fair
)

// Queueing is the part of the config that says when toasts show, and for how long.
type Queueing struct {
	Short, Long   time.Duration
	DurationScale float64

	// Lanes is whether status toasts have a lane of their own. MaxVisible is
	// how many messages show at once, and MaxStatus how many status toasts.
	Lanes                 bool
	MaxVisible, MaxStatus int
	MaxPerApp, MaxTotal   int
	Order                 Order
	MaxWait               time.Duration
	History               int
	SystemCallers         []string

	Notifications          bool
	MaxNotificationTimeout time.Duration
	// timeouts are by priority, for notifications that leave theirs to the daemon.
	timeouts [model.High + 1]value.Optional[int]
	// BusyTimeout is how long a notification stays while others wait, and
	// MaxBacklog what one app's waiting ones may add up to. 0 is no limit.
	BusyTimeout, MaxBacklog time.Duration

	// IdleAfter is how long without input makes the user idle. With 0 the user never is.
	IdleAfter time.Duration
	// IdleHoldsToasts has toasts wait for an idle user, as notifications do.
	IdleHoldsToasts bool
}

func defaultQueueing() Queueing {
	return Queueing{
		Short: 2000 * time.Millisecond, Long: 3500 * time.Millisecond, DurationScale: 1,
		Lanes: true, MaxVisible: 1, MaxStatus: 3, MaxPerApp: 50, MaxTotal: 1000, MaxWait: 5 * time.Minute, History: 100,
		MaxNotificationTimeout: 15 * time.Second, BusyTimeout: 4 * time.Second, MaxBacklog: 30 * time.Second,
		IdleAfter: 2 * time.Minute,
	}
}

func (c *Queueing) sections() []section {
	const day = 24 * 60 * 60 * 1000
	return []section{
		{"durations", []setting{
			milliseconds("short_ms", &c.Short, int(value.MinDuration), int(value.MaxDuration)),
			milliseconds("long_ms", &c.Long, int(value.MinDuration), int(value.MaxDuration)),
			number("scale", &c.DurationScale, 1, 20),
		}},
		{"queue", []setting{
			boolean("lanes", &c.Lanes), whole("max_visible", &c.MaxVisible, 1, 32),
			whole("max_status", &c.MaxStatus, 1, 32), whole("max_per_app", &c.MaxPerApp, 1, 100_000),
			whole("max_total", &c.MaxTotal, 1, 100_000), keyword("order", &c.Order, "fifo", "fair"),
			milliseconds("max_wait_ms", &c.MaxWait, 0, day), whole("history", &c.History, 0, 5000),
			paths("system_callers", &c.SystemCallers),
		}},
		{"notifications", []setting{
			boolean("enabled", &c.Notifications),
			timeout("low_timeout_ms", &c.timeouts[model.Low]), timeout("normal_timeout_ms", &c.timeouts[model.Normal]),
			timeout("critical_timeout_ms", &c.timeouts[model.High]),
			milliseconds("max_timeout_ms", &c.MaxNotificationTimeout, int(value.MinDuration), int(value.MaxDuration)),
			milliseconds("busy_timeout_ms", &c.BusyTimeout, 0, int(value.MaxDuration)),
			milliseconds("max_backlog_ms", &c.MaxBacklog, 0, day),
		}},
		{"idle", []setting{
			milliseconds("after_ms", &c.IdleAfter, 0, day), boolean("hold_toasts", &c.IdleHoldsToasts),
		}},
	}
}

func timeout(key string, target *value.Optional[int]) setting {
	return optional(key, target, func(v value.Value) error {
		ms, err := v.AsInt(0, int(value.MaxDuration))
		if err == nil && ms > 0 && ms < int(value.MinDuration) {
			err = v.Want(fmt.Sprintf("milliseconds; for %d seconds, write %d", ms, 1000*ms))
		}
		return target.Take(ms, err)
	}, strconv.Itoa)
}

// DefaultTimeout is how long a notification stays if its sender does not say,
// and whether the config does. In dunst and mako 0 is "never", so here it is the longest.
func (c *Queueing) DefaultTimeout(urgency model.Priority) (time.Duration, bool) {
	ms := c.timeouts[urgency]
	return cmp.Or(time.Duration(ms.Value)*time.Millisecond, c.MaxNotificationTimeout), ms.Set
}

// Duration is how long a toast stays.
func (c *Queueing) Duration(d value.Duration) time.Duration {
	span := time.Duration(d) * time.Millisecond
	switch d {
	case value.Short:
		span = c.Short
	case value.Long:
		span = c.Long
	}
	return c.Scaled(span)
}

// Scaled stretches a time on screen for a user who has asked for longer to read.
func (c *Queueing) Scaled(span time.Duration) time.Duration {
	return time.Duration(float64(span) * c.DurationScale)
}
