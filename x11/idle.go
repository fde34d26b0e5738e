package x11

import (
	"math"

	"github.com/BurntSushi/xgb"

	"github.com/toastd/toastd/x11/xconn"
)

// The requests and the event of the SYNC extension, which xgb lacks.
const (
	syncInitialize         = 0
	syncListSystemCounters = 1
	syncQueryCounter       = 5
	syncCreateAlarm        = 8
	syncDestroyAlarm       = 11

	syncAlarmNotify = 1
)

// findIdleCounter returns the counter of milliseconds since the last input, or
// 0 if the server has none.
func (s *server) findIdleCounter() uint32 {
	const version3Point0, headerSize, nameAt = 3, 32, 14
	if _, err := xconn.Reply(s.conn, s.conn.Query("SYNC", syncInitialize, version3Point0)); err != nil {
		return 0
	}
	reply, err := xconn.Reply(s.conn, s.conn.Query("SYNC", syncListSystemCounters))
	if err != nil {
		return 0
	}
	for entry := reply[headerSize:]; len(entry) >= nameAt; {
		nameEnd := min(nameAt+int(xgb.Get16(entry[nameAt-2:])), len(entry))
		if string(entry[nameAt:nameEnd]) == "IDLETIME" {
			return xgb.Get32(entry)
		}
		entry = entry[min(padToWord(nameEnd), len(entry)):]
	}
	return 0
}

// idleAlarm has the server send one event when the user next goes idle or comes
// back, so that nothing polls.
type idleAlarm struct {
	// id is 0 while no alarm is set.
	id uint32
	// watcher is the one whose idle time the alarm was set for.
	watcher *attentionWatcher
}

// rearm reports whether the user is idle, and sets the alarm for the opposite.
func (a *idleAlarm) rearm(s *server, watcher *attentionWatcher) (idle bool) {
	const setCounter, setValue, setTest, setDelta = 1, 4, 8, 16
	const atLeast, atMost = 2, 3
	a.watcher = watcher
	if a.id != 0 {
		s.conn.Send("SYNC", syncDestroyAlarm, a.id)
		s.conn.FreeID(a.id)
		a.id = 0
	}
	if watcher == nil || watcher.idleAfter <= 0 || s.idleCounter == 0 {
		return false
	}
	reply, err := xconn.Reply(s.conn, s.conn.Query("SYNC", syncQueryCounter, s.idleCounter))
	if err != nil {
		return false
	}
	// Counters have 64 bits, the high word first. This one never uses that word.
	threshold := uint32(min(max(watcher.idleAfter.Milliseconds(), 2), math.MaxUint32))
	idle = xgb.Get32(reply[12:]) >= threshold
	test, value := uint32(atLeast), threshold
	if idle {
		test, value = atMost, threshold-1
	}
	// With a delta of 0 the alarm goes off once, and at once if its test has
	// come true since the query.
	a.id = s.conn.NewID()
	s.conn.Send("SYNC", syncCreateAlarm, a.id, setCounter|setValue|setTest|setDelta, s.idleCounter, 0, value, test, 0, 0)
	return idle
}

// isAlarmRinging tells an alarm that has gone off from one that was destroyed,
// which sends the same event.
func isAlarmRinging(alarmNotify []byte) bool {
	const stateAt, destroyed = 28, 2
	return alarmNotify[stateAt] != destroyed
}
