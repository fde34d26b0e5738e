package x11

import (
	"time"

	"github.com/toastd/toastd/internal/screen/display"
)

// attentionWatcher is the caller of WatchAttention. Only the goroutine that
// follows the desktop reports to it, which keeps the reports in order.
type attentionWatcher struct {
	idleAfter time.Duration
	changed   func(display.Attention)
	// reported is nil until the first report.
	reported *display.Attention
}

func (b *backend) WatchAttention(idleAfter time.Duration, changed func(display.Attention)) {
	b.watcher.Store(&attentionWatcher{idleAfter: idleAfter, changed: changed})
	b.inbox.post(topicIdle)
}

func (w *attentionWatcher) report(attention display.Attention) {
	if w.reported == nil || *w.reported != attention {
		w.reported = &attention
		w.changed(attention)
	}
}

// attention says whether a toast would be seen. With a monitor still free of
// active covers, it could be.
func (d *desktop) attention() display.Attention {
	attention := display.Attention{Idle: d.idle}
	if !d.coversEveryMonitor(d.activeCovers) {
		return attention
	}
	for _, active := range d.activeCovers {
		attention.Locked = attention.Locked || active.cover.isLocker()
	}
	attention.Covered = !attention.Locked
	return attention
}
