package toast

import (
	"context"
	"math"
	"time"

	"github.com/godbus/dbus/v5"
)

// AppsOwnPriority is the priority of an app whose toasts each have their own.
const AppsOwnPriority Priority = "default"

// AppPolicy is what the user has chosen for an app.
type AppPolicy struct {
	App     string `json:"app"`
	Enabled bool   `json:"enabled"`
	// Priority replaces that of the app's toasts, unless it is AppsOwnPriority.
	Priority       Priority `json:"priority"`
	OverFullscreen bool     `json:"over_fullscreen"`
	// Private keeps the app's text out of lists and the history.
	Private bool `json:"private"`
}

// AppSetting changes one field of an [AppPolicy].
type AppSetting struct {
	key   string
	value dbus.Variant
}

// AppEnabled blocks or unblocks an app. Blocking also removes its toasts.
func AppEnabled(enabled bool) AppSetting { return AppSetting{"enabled", dbus.MakeVariant(enabled)} }

// AppPriority sets the priority of all of an app's toasts.
func AppPriority(priority Priority) AppSetting {
	return AppSetting{"priority", dbus.MakeVariant(mend(string(priority)))}
}

// AppOverFullscreen says whether an app's toasts may show over a fullscreen window.
func AppOverFullscreen(allowed bool) AppSetting {
	return AppSetting{"over-fullscreen", dbus.MakeVariant(allowed)}
}

// AppPrivate says whether to keep an app's text out of lists and the history.
func AppPrivate(private bool) AppSetting { return AppSetting{"private", dbus.MakeVariant(private)} }

// SetAppPolicy changes some of an app's settings. They are on disk when it returns.
func (c *Client) SetAppPolicy(ctx context.Context, app string, settings ...AppSetting) error {
	changes := fields{}
	for _, s := range settings {
		if s.key == "" {
			return invalid("settings: got a zero AppSetting, want one from a function such as AppEnabled")
		}
		changes[s.key] = s.value
	}
	return c.do(ctx, daemonMethod("SetAppPolicy", arg{"app", app}, arg{"settings", changes}))
}

// SetAppEnabled is SetAppPolicy with [AppEnabled].
func (c *Client) SetAppEnabled(ctx context.Context, app string, enabled bool) error {
	return c.SetAppPolicy(ctx, app, AppEnabled(enabled))
}

// AppPolicies lists, by name, the apps whose settings are not the defaults.
func (c *Client) AppPolicies(ctx context.Context) ([]AppPolicy, error) {
	return askList(ctx, c, "ListAppPolicies", func(f fields) AppPolicy {
		return AppPolicy{
			App: field[string](f, "app"), Enabled: field[bool](f, "enabled"), Priority: Priority(field[string](f, "priority")),
			OverFullscreen: field[bool](f, "over-fullscreen"), Private: field[bool](f, "private"),
		}
	})
}

// DNDMode is the state of Do Not Disturb.
type DNDMode string

// All toasts show, only those of High priority, or none.
const (
	DNDOff      DNDMode = "off"
	DNDPriority DNDMode = "priority"
	DNDOn       DNDMode = "on"
)

// SetDoNotDisturb sets the mode for a time, rounded up to a second, or for good if
// span is 0. DNDOff for good still keeps the schedule, from its next start.
func (c *Client) SetDoNotDisturb(ctx context.Context, mode DNDMode, span time.Duration) error {
	seconds := math.Ceil(span.Seconds())
	if span < 0 || seconds > math.MaxUint32 {
		return invalid("span: got %v, want 0 to %v", span, math.MaxUint32*time.Second)
	}
	return c.do(ctx, daemonMethod("SetDoNotDisturb", arg{"mode", string(mode)}, arg{"seconds", uint32(seconds)}))
}

// SetDoNotDisturbSchedule puts a mode in force each day for local hours such as
// "22:00-07:00". DNDOff removes the schedule.
func (c *Client) SetDoNotDisturbSchedule(ctx context.Context, mode DNDMode, hours string) error {
	return c.do(ctx, daemonMethod("SetDoNotDisturbSchedule", arg{"mode", string(mode)}, arg{"hours", hours}))
}

// ExportPolicy returns the apps' settings and Do Not Disturb, as versioned JSON.
func (c *Client) ExportPolicy(ctx context.Context) ([]byte, error) {
	exported, err := ask[string](ctx, c, daemonMethod("ExportPolicy"))
	return []byte(exported), err
}

// ImportPolicy replaces them all with what this or an earlier release exported.
func (c *Client) ImportPolicy(ctx context.Context, exported []byte) error {
	if err := checkSize("json", len(exported), maxPolicy); err != nil {
		return err
	}
	return c.do(ctx, daemonMethod("ImportPolicy", arg{"json", string(exported)}))
}
