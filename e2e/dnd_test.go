package e2e

import (
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const properties = "org.freedesktop.DBus.Properties"

var high = options{"priority": "high"}

// changesOf lists the values that PropertiesChanged has announced for a property.
func (c *client) changesOf(property string) (values []any) {
	for _, body := range c.heard("PropertiesChanged") {
		if value, ok := body[1].(map[string]dbus.Variant)[property]; ok {
			values = append(values, value.Value())
		}
	}
	return values
}

func TestDoNotDisturbSuppressesIntoTheHistory(t *testing.T) {
	s := start(t, "")
	visible := s.show("app", "Visible", nil)
	s.must("SetDoNotDisturb", "priority", uint32(0))
	s.awaitEmpty(0)
	normal, urgent := s.pin("app", "Normal", nil), s.show("app", "Urgent", high)
	s.must("SetDoNotDisturb", "on", uint32(0))
	later := s.pin("app", "Later", high)
	s.must("ClearMissed") // Or their count would show first.
	s.must("SetDoNotDisturb", "off", uint32(0))
	after := s.show("app", "After", nil)

	s.expectEvents(event{visible, shown}, event{visible, "suppressed"}, event{normal, "suppressed"},
		event{urgent, shown}, event{urgent, "suppressed"}, event{later, "suppressed"}, event{after, shown})
	expectTexts(t, s.history(), "Later", "Urgent", "Normal", "Visible")
	s.history()[0].expect(t, record{"reason": "suppressed", "shown": false})
	equal(t, "the changes", s.changesOf("DoNotDisturb"), []any{"priority", "on", "off"})
	refused(t, s.call("SetDoNotDisturb", "quiet", uint32(0)).Err, invalidArgs, "mode", "quiet", "priority")
}

func TestDoNotDisturbIsAProperty(t *testing.T) {
	s := start(t, "")
	set := func(name string, value any) error {
		return s.callAt(toastName, toastPath, properties+".Set", toastName, name, dbus.MakeVariant(value)).Err
	}
	testdesk.Must(t, set("DoNotDisturb", "on"))
	var mode string
	testdesk.Must(t, s.callAt(toastName, toastPath, properties+".Get", toastName, "DoNotDisturb").Store(&mode))
	equal(t, "the mode", mode, "on")
	s.awaitHidden(s.pin("app", "Text", nil), "suppressed")
	refused(t, set("DoNotDisturb", true), invalidArgs, "true", "priority")
	refused(t, set("Locked", true), "org.freedesktop.DBus.Error.PropertyReadOnly", "Locked")
	refused(t, set("Volume", 11), "org.freedesktop.DBus.Error.UnknownProperty", "Volume")
}

func TestDoNotDisturbForATimeEndsByItself(t *testing.T) {
	s := start(t, "")
	var begun time.Time
	// On a slow disk the second can be over before it is saved.
	s.eventually("it to begin", func() bool {
		begun = time.Now()
		s.must("SetDoNotDisturb", "on", uint32(1))
		s.sync()
		return s.changesOf("DoNotDisturb") != nil
	})
	// No call is made meanwhile, so only a timer can bring the signal.
	s.eventually("the end to be signalled", func() bool {
		changes := s.changesOf("DoNotDisturb")
		return changes[len(changes)-1] == "off"
	})
	notBefore(t, "it ended", begun, time.Second)
	s.show("app", "After", nil)
}

func TestDoNotDisturbSurvivesARestart(t *testing.T) {
	s := start(t, "")
	s.must("SetDoNotDisturb", "priority", uint32(3600))
	until := s.status()["dnd-until"].(int64)
	if left := time.Until(time.UnixMilli(until)); left > time.Hour || left < 50*time.Minute {
		t.Errorf("it ends in %v, want an hour", left)
	}
	s.must("SetAppEnabled", "noisy", false)
	s.must("Reload")
	equal(t, "signals for one change", len(s.heard("PropertiesChanged")), 1)
	s.restart()
	s.status().expect(t, record{"dnd": "priority", "dnd-until": until})
	s.awaitHidden(s.pin("app", "Text", nil), "suppressed")
}

func TestDoNotDisturbOnASchedule(t *testing.T) {
	s := newSession(t)
	s.desk.Setenv("TZ", "UTC")
	s.useX11()
	s.startDaemon("")
	hours := func(from, to time.Duration) string {
		return time.Now().UTC().Add(from).Format("15:04-") + time.Now().UTC().Add(to).Format("15:04")
	}
	s.must("SetDoNotDisturbSchedule", "on", hours(time.Hour, 2*time.Hour))
	id := s.show("app", "Outside the hours", nil)
	now := hours(-time.Hour, time.Hour)
	s.must("SetDoNotDisturbSchedule", "on", now)
	s.awaitHidden(id, "suppressed")

	s.restart()
	s.status().expect(t, record{"dnd": "on", "dnd-schedule-mode": "on", "dnd-schedule-hours": now})
	s.must("SetDoNotDisturb", "off", uint32(0))
	s.show("app", "Overridden for tonight", nil)
	s.status().expect(t, record{"dnd": "off", "dnd-schedule-hours": now})
	refused(t, s.call("SetDoNotDisturbSchedule", "on", "at night").Err, invalidArgs, "hours", "22:00-07:00")
}
