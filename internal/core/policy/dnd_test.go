package policy

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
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

// The oracle looks at the wall clock every quarter of an hour.
func TestScheduleFollowsTheWallClockThroughDaylightSaving(t *testing.T) {
	const step = 15 * time.Minute
	for _, change := range []struct{ zone, eve string }{
		{"Europe/Berlin", "2026-03-28"}, {"Europe/Berlin", "2026-10-24"},
		{"America/New_York", "2026-03-07"}, {"America/New_York", "2026-10-31"},
		{"America/Santiago", "2026-09-05"},    // It skips midnight.
		{"Australia/Lord_Howe", "2026-04-04"}, // It moves by half an hour.
		{"Europe/Berlin", "2040-12-30"},       // ZoneBounds ends a leap year a day early.
	} {
		zone, err := time.LoadLocation(change.zone)
		testdesk.Must(t, err)
		eve, err := time.ParseInLocation(time.DateOnly, change.eve, zone)
		testdesk.Must(t, err)
		for _, hours := range []string{"02:30-03:00", "02:15-02:45", "01:30-02:30", "02:30-03:15", "22:00-02:30", "02:45-02:15", "00:30-01:00", "23:30-00:15"} {
			from, to, _ := strings.Cut(hours, "-")
			modeAt := func(at time.Time) Mode {
				clock := at.Format("15:04")
				if from <= clock && clock < to || to < from && (from <= clock || clock < to) {
					return On
				}
				return Off
			}
			dnd := DND{Schedule: schedule(t, "on", hours)}
			for now := eve; now.Sub(eve) < 72*time.Hour; now = now.Add(step) {
				want := now
				for modeAt(want) == modeAt(now) {
					want = want.Add(step)
				}
				if mode, until := dnd.At(now.Add(time.Millisecond)); mode != modeAt(now) || !until.Equal(want) {
					t.Fatalf("%s at %v: got %v until %v, want %v until %v", hours, now, mode, until, modeAt(now), want)
				}
			}
		}
	}
}

// fixedZoneFile is a zone file (RFC 8536) for a place whose clocks never change.
func fixedZoneFile(t *testing.T, hoursEast int32) string {
	t.Helper()
	data := append([]byte("TZif"), make([]byte, 32)...)
	for _, word := range []int32{1, 2, hoursEast * 3600} { // one offset, two bytes of names, and the offset
		data = binary.BigEndian.AppendUint32(data, uint32(word))
	}
	path := filepath.Join(t.TempDir(), "zone")
	testdesk.Must(t, os.WriteFile(path, append(data, 0, 0, 'X', 0), 0o600))
	return path
}

func TestScheduleFollowsTheMachineToAnotherZone(t *testing.T) {
	link, before := filepath.Join(t.TempDir(), "localtime"), localZone.path
	localZone.path = link
	t.Cleanup(func() { localZone.path = before })
	nights := DND{Schedule: schedule(t, "on", "22:00-07:00")}
	now := time.Date(2026, time.June, 1, 14, 0, 0, 0, time.UTC).Local()
	for _, place := range []struct {
		hoursEast int32
		mode      Mode
		left      time.Duration
	}{{1, Off, 7 * time.Hour}, {9, On, 8 * time.Hour}, {-5, Off, 13 * time.Hour}} {
		// This is how timedatectl sets the zone.
		testdesk.Must(t, os.Symlink(fixedZoneFile(t, place.hoursEast), link+".new"))
		testdesk.Must(t, os.Rename(link+".new", link))
		if mode, until := nights.At(now); mode != place.mode || until.Sub(now) != place.left {
			t.Errorf("at UTC%+d: got %v for %v, want %v for %v", place.hoursEast, mode, until.Sub(now), place.mode, place.left)
		}
	}
}

func TestOnlyAZoneInAFileIsFollowed(t *testing.T) {
	if got := zonePath("", false); got != "/etc/localtime" {
		t.Errorf("without TZ, got %q", got)
	}
	for tz, want := range map[string]string{":/etc/localtime": "/etc/localtime", "/my/zone": "/my/zone", "Asia/Tokyo": "", "": ""} {
		if got := zonePath(tz, true); got != want {
			t.Errorf("TZ=%s: got %q, want %q", tz, got, want)
		}
	}
}
