package policy

import (
	"fmt"
	"strings"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

// Mode is what Do Not Disturb lets through.
type Mode uint8

// The modes. Android calls them all, priority and none; next to the words "do
// not disturb", all and none each read both ways.
const (
	Off Mode = iota
	PriorityOnly
	On
)

var modes = value.Keywords[Mode]{"off", "priority", "on"}

func (m Mode) String() string { return modes[m] }

// ParseMode reads a mode's name.
func ParseMode(name string) (Mode, error) {
	mode, err := modes.Parse(value.Of(name))
	if err != nil {
		return Off, value.Of(name).Want("off (all toasts show), priority (only high-priority ones) or on (none)")
	}
	return mode, nil
}

// Allows reports whether the mode lets a toast show.
func (m Mode) Allows(priority model.Priority) bool {
	return m == Off || m == PriorityOnly && priority == model.High
}

// DND is Do Not Disturb: a choice made by hand, over a daily schedule.
type DND struct {
	Manual value.Optional[Mode]
	// Until ends Manual. If it is zero, Manual lasts until it is changed.
	Until    time.Time
	Schedule Schedule
}

// At returns the mode in force, and when that may next change: zero for never.
// A local time is read in the zone that the machine is in now.
func (d DND) At(now time.Time) (mode Mode, until time.Time) {
	if d.Manual.Set && (d.Until.IsZero() || now.Before(d.Until)) {
		return d.Manual.Value, d.Until
	}
	return d.Schedule.at(now)
}

// Choose sets the mode by hand, for a time unless span is 0. A plain Off lasts
// until the end of the scheduled hours that it falls in, and keeps the schedule.
func (d DND) Choose(now time.Time, mode Mode, span time.Duration) DND {
	d.Manual = value.Some(mode)
	d.Until = time.Time{}
	if span > 0 {
		// Without the monotonic reading, time spent suspended counts.
		d.Until = now.Add(span).Round(0)
	} else if mode == Off {
		scheduled, end := d.Schedule.at(now)
		if scheduled == Off {
			return DND{Schedule: d.Schedule}
		}
		d.Until = end
	}
	return d
}

// WithSchedule replaces the schedule, and forgets an Off that overrode the old one.
func (d DND) WithSchedule(s Schedule) DND {
	if d.Manual.Value == Off {
		d = DND{}
	}
	d.Schedule = s
	return d
}

// Schedule puts a mode in force for the same local hours each day. The zero
// value is no schedule.
type Schedule struct {
	Mode Mode
	// from and to are minutes after midnight.
	from, to int
}

// ParseSchedule reads a mode and hours such as "22:00-07:00". Off needs no hours.
func ParseSchedule(modeName, hours string) (Schedule, error) {
	mode, err := ParseMode(modeName)
	if err != nil {
		return Schedule{}, fmt.Errorf("mode: %w", err)
	}
	if mode == Off {
		return Schedule{}, nil
	}
	first, second, _ := strings.Cut(hours, "-")
	from, fromOK := parseClock(first)
	to, toOK := parseClock(second)
	if !fromOK || !toOK || from == to {
		return Schedule{}, fmt.Errorf("hours: %w", value.Of(hours).Want(`two different times of day, such as "22:00-07:00"`))
	}
	return Schedule{mode, from, to}, nil
}

func parseClock(text string) (minutes int, ok bool) {
	text = strings.TrimSpace(text)
	clock, err := time.Parse("15:04", text)
	return clock.Hour()*60 + clock.Minute(), err == nil || text == "24:00"
}

// Hours is the hours as ParseSchedule reads them, or "" for no schedule.
func (s Schedule) Hours() string {
	if s.Mode == Off {
		return ""
	}
	return fmt.Sprintf("%02d:%02d-%02d:%02d", s.from/60, s.from%60, s.to/60, s.to%60)
}

// at goes by what the wall clock shows. So hours that a daylight-saving change
// skips are skipped, and those that it repeats are repeated.
func (s Schedule) at(now time.Time) (mode Mode, until time.Time) {
	if s.Mode == Off || s.from == s.to {
		return Off, time.Time{}
	}
	if now.Location() == time.Local {
		now = now.In(localZone.current())
	}
	mode, until = s.onSteadyClock(now)
	for {
		next, nextUntil := s.onSteadyClock(until)
		if next != mode {
			return mode, until
		}
		until = nextUntil
	}
}

// onSteadyClock returns the mode at a time, and the next start, end or
// daylight-saving change.
func (s Schedule) onSteadyClock(now time.Time) (mode Mode, until time.Time) {
	toStart, toEnd := untilClockShows(now, s.from), untilClockShows(now, s.to)
	if toEnd < toStart {
		mode = s.Mode
	}
	until = now.Add(min(toStart, toEnd)).Round(0)
	if _, jump := now.ZoneBounds(); jump.After(now) && jump.Before(until) {
		until = jump
	}
	return mode, until
}

// untilClockShows is how long a steady wall clock takes to next show these minutes.
func untilClockShows(now time.Time, minutes int) time.Duration {
	hour, minute, second := now.Clock()
	wait := time.Duration(minutes-60*hour-minute)*time.Minute - time.Duration(second)*time.Second - time.Duration(now.Nanosecond())
	if wait <= 0 {
		wait += 24 * time.Hour
	}
	return wait
}
