package soak

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/bench/internal/proc"
	"github.com/toastd/toastd/bench/internal/wltap"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// Nobody touches the keyboard, and an idle user would keep notifications off the screen.
const churnConfig = "[queue]\nmax_visible = 3\n[idle]\nafter_ms = 0\n"

// A footprint is what the daemon holds while it is idle.
type footprint struct {
	// memory leaves out the program's own pages, which come in as code first runs.
	memory                           proc.Bytes
	goroutines, descriptors, buffers int
	// displayObjects is X resources, or the highest Wayland object id.
	displayObjects int
}

// slack allows for caches and spares, which fill up to their bounds. A leak of
// one object in each toast shown, or of 50 bytes in each operation of the full
// form, is larger.
var slack = footprint{memory: 3 * proc.MiB, buffers: 3, displayObjects: 24}

func (f footprint) flatSince(base footprint) bool {
	// Memory is too noisy on a busy machine for the short form to judge.
	if *full && f.memory > base.memory+slack.memory {
		return false
	}
	return f.goroutines <= base.goroutines && f.descriptors <= base.descriptors &&
		f.buffers <= base.buffers+slack.buffers && f.displayObjects <= base.displayObjects+slack.displayObjects
}

func (f footprint) String() string {
	return fmt.Sprintf("%v anonymous, %d goroutines, %d descriptors, %d shared buffers, %d display objects",
		f.memory, f.goroutines, f.descriptors, f.buffers, f.displayObjects)
}

func TestChurnLeavesNothingBehind(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		displayObjects := r.countXResources
		if r.x11 == nil {
			displayObjects = wltap.Insert(t, r.desk).HighestID
		} else {
			r.x11.StartPicom()
		}
		r.start(churnConfig)
		waves, operations := sized(2, 10), sized(2000, 10_000)
		var base footprint
		for wave := range waves {
			r.runWave(uint64(wave), operations)
			r.awaitIdle()
			now := r.footprint(displayObjects())
			if wave == 0 {
				base = now
			}
			t.Logf("after %6d operations: %v", (wave+1)*operations, now)
			if !now.flatSince(base) {
				t.Fatalf("the daemon grew from %v", base)
			}
		}
		reasons := r.emptyQueue()
		t.Logf("each toast was hidden once: %v", reasons)
		for _, reason := range []string{"cancelled", "client-gone", "dismissed", "expired", "error", "suppressed"} {
			if reasons[reason] == 0 {
				t.Errorf("no toast ended as %s, so the crowd misses that path", reason)
			}
		}
		r.checkStillDraws()
	})
}

// runWave runs the crowd, and leaves the queue empty.
func (r *rig) runWave(seed uint64, operations int) {
	r.t.Helper()
	r.runCrowd(seed, operations)
	// The bus passes on all that a client sent before it forgets the client.
	testdesk.Eventually(r.t, "the bus to see the crowd off", func() bool {
		const few = 10
		var names []string
		testdesk.Must(r.t, r.conn.BusObject().Call("org.freedesktop.DBus.ListNames", 0).Store(&names))
		return len(names) < few
	})
	testdesk.Eventually(r.t, "the toasts of dead owners to go", func() bool {
		var toasts []map[string]dbus.Variant
		testdesk.Must(r.t, r.call("ListToasts").Store(&toasts))
		return !slices.ContainsFunc(toasts, func(toast map[string]dbus.Variant) bool { return toast["owned"].Value().(bool) })
	})
	// Calls that read files outlive their senders.
	r.must("DismissAllToasts")
	r.awaitIdle()
	r.emptyQueue()
	r.parade()
	r.emptyQueue()
}

// parade shows toasts one by one in each lane. In a crowd few stay long enough
// to get a window, to expire or to fail.
func (r *rig) parade() {
	for i := range 2 * slack.displayObjects {
		text := fmt.Sprint("Toast ", i, strings.Repeat(" more", i))
		r.ledger.awaitShown(r.show("message", text, options{"keep-screen-on": i%2 == 0}))
		r.ledger.awaitShown(r.show("status", "Job", options{"progress": int32(i)}))
		r.must("CancelAllToasts", "soak")
	}
	// This backlog is folded, and its count is dismissed with it.
	for i := range 20 {
		var id uint32
		testdesk.Must(r.t, r.callNotifications("Notify", "flood", uint32(0), "", fmt.Sprint(i), "", []string{}, options{}, int32(0)).Store(&id))
		r.ledger.expectNotice(id)
	}
	r.must("DismissAllToasts")
	// The first opens every font and theme that the crowd might, so none counts as growth.
	for _, with := range []options{{"title": everyScript, "icon": "dialog-information"}, {"view": damagedPNG()}} {
		id, err := r.enqueue("soak", "", everyScript, 100, with)
		testdesk.Must(r.t, err)
		r.ledger.awaitHidden(id)
	}
}

// awaitIdle waits until the daemon has done everything, and given its memory back.
func (r *rig) awaitIdle() {
	r.t.Helper()
	const longerThanItsTimers = 400 * time.Millisecond
	testdesk.Eventually(r.t, "the daemon to fall idle", func() bool {
		before := r.meter.CPU()
		time.Sleep(longerThanItsTimers)
		return r.meter.CPU() == before
	})
}

func (r *rig) footprint(displayObjects int) footprint {
	// Which fonts are open depends on which toasts were drawn.
	files := slices.DeleteFunc(r.meter.Files(), func(path string) bool { return strings.Contains(path, "/fonts/") })
	return footprint{r.meter.Anonymous(), r.status("goroutines"), len(files), r.meter.SharedBuffers(), displayObjects}
}

func (r *rig) countXResources() (total int) {
	for _, count := range r.x11.Resources() {
		total += count
	}
	return total
}
