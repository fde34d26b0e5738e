package dbusapi

import (
	"testing"

	"github.com/toastd/toastd/internal/value"
)

func TestTheTimeoutOfAnUrgencyIsOnlyADefault(t *testing.T) {
	r := newRig(t, "[notifications]\nlow_timeout_ms = 3000\nnormal_timeout_ms = 20000\ncritical_timeout_ms = 0")
	const byLength = 2000 + 6*50
	for name, c := range map[string]struct {
		sent notifyArgs
		want value.Duration
	}{
		"low":               {notifyArgs{timeout: -1, hints: dict{"urgency": byte(0)}}, 3000},
		"normal":            {notifyArgs{timeout: -1}, 20000},
		"critical":          {notifyArgs{timeout: -1, hints: dict{"urgency": byte(2)}}, 15000},
		"the sender's":      {notifyArgs{timeout: 1000}, 1000},
		"a bar":             {notifyArgs{timeout: -1, hints: dict{"value": 5}}, byLength},
		"a tag without one": {notifyArgs{timeout: -1, hints: dict{"x-dunst-stack-tag": "volume"}}, byLength},
	} {
		c.sent.summary = "Volume"
		equal(t, name, r.read(c.sent).Duration, c.want)
	}
}
