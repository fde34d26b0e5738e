package policy

import (
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func schedule(t *testing.T, mode, hours string) Schedule {
	t.Helper()
	s, err := ParseSchedule(mode, hours)
	testdesk.Must(t, err)
	return s
}

// march is a time in Berlin, whose clocks went from 02:00 to 03:00 on the 29th.
func march(t *testing.T, day, hour int) time.Time {
	t.Helper()
	berlin, err := time.LoadLocation("Europe/Berlin")
	testdesk.Must(t, err)
	return time.Date(2026, time.March, day, hour, 0, 0, 0, berlin)
}

func TestModeAtATime(t *testing.T) {
	at := func(day, hour int) time.Time { return march(t, day, hour) }
	nights := DND{Schedule: schedule(t, "priority", "22:00-07:00")}
	for name, test := range map[string]struct {
		dnd   DND
		now   time.Time
		mode  Mode
		until time.Time
	}{
		"nothing set":                  {DND{}, at(1, 12), Off, time.Time{}},
		"before the hours":             {nights, at(1, 21), Off, at(1, 22)},
		"at their start":               {nights, at(1, 22), PriorityOnly, at(2, 7)},
		"after midnight":               {nights, at(2, 3), PriorityOnly, at(2, 7)},
		"at their end":                 {nights, at(2, 7), Off, at(2, 22)},
		"as the clocks change":         {nights, at(28, 23), PriorityOnly, at(29, 7)},
		"hours to midnight":            {DND{Schedule: schedule(t, "on", "18:00-24:00")}, at(31, 19), On, at(32, 0)},
		"by hand, for good":            {nights.Choose(at(1, 12), On, 0), at(9, 23), On, time.Time{}},
		"by hand, for a time":          {nights.Choose(at(1, 21), On, 2*time.Hour), at(1, 22), On, at(1, 23)},
		"then the schedule again":      {nights.Choose(at(1, 21), On, 2*time.Hour), at(1, 23), PriorityOnly, at(2, 7)},
		"off within the hours":         {nights.Choose(at(1, 23), Off, 0), at(2, 3), Off, at(2, 7)},
		"does not cancel the next":     {nights.Choose(at(1, 23), Off, 0), at(2, 23), PriorityOnly, at(3, 7)},
		"nor does off outside of them": {nights.Choose(at(1, 12), Off, 0), at(1, 23), PriorityOnly, at(2, 7)},
		"a new schedule forgets off":   {nights.Choose(at(1, 23), Off, 0).WithSchedule(nights.Schedule), at(1, 23), PriorityOnly, at(2, 7)},
	} {
		if mode, until := test.dnd.At(test.now); mode != test.mode || !until.Equal(test.until) {
			t.Errorf("%s: got %v until %v, want %v until %v", name, mode, until, test.mode, test.until)
		}
	}
}

func TestWhatEachModeAllows(t *testing.T) {
	for mode, want := range map[Mode][2]bool{Off: {true, true}, PriorityOnly: {false, true}, On: {false, false}} {
		if got := [2]bool{mode.Allows(model.Normal), mode.Allows(model.High)}; got != want {
			t.Errorf("%v allows normal and high: got %v, want %v", mode, got, want)
		}
	}
}

func TestScheduleHours(t *testing.T) {
	if got := schedule(t, "ON", "9:30 - 17:00").Hours(); got != "09:30-17:00" {
		t.Errorf("got %q", got)
	}
	for _, hours := range []string{"", "22:00", "22-7", "25:00-07:00", "07:00-07:00", "10pm-7am"} {
		if _, err := ParseSchedule("on", hours); err == nil {
			t.Errorf("%q was accepted", hours)
		}
	}
}
