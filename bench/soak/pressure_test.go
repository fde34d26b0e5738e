package soak

import (
	"fmt"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/bench/internal/proc"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const queueLimit = 1000

// laneOf alternates between the lanes.
func laneOf(i int) string { return [...]string{"message", "status"}[i%2] }

// fill asks for toasts in both lanes, from as many apps as the cap on each needs.
func (r *rig) fill(count int) {
	for i := range count {
		lane := options{"lane": laneOf(i)}
		testdesk.Must(r.t, r.post("EnqueueToastWithOptions", fmt.Sprint("app", i/40), fmt.Sprint(i), "Waiting", int32(forever), lane))
	}
}

// costOfCall is the daemon's processor time for a call that finds, adds or removes
// a toast. Noise only ever adds, so the best of some batches counts.
func (r *rig) costOfCall() time.Duration {
	const rounds, callsInRound = 200, 3
	best := time.Hour
	for range sized(1, 5) {
		r.queued()
		// Finding the whole batch waiting takes the cost of waking up out of the figure.
		r.daemon.Signal(syscall.SIGSTOP)
		before := r.meter.CPU()
		for i := range rounds {
			testdesk.Must(r.t, r.post("EnqueueToastWithOptions", "late", "new", fmt.Sprint("Added ", i), int32(forever), options{"lane": laneOf(i)}))
			testdesk.Must(r.t, r.post("EnqueueToast", "app20", fmt.Sprint(810+i%2), fmt.Sprint("Updated ", i), int32(forever)))
			testdesk.Must(r.t, r.post("CancelToast", "late", "new"))
		}
		testdesk.NameOwner(r.conn, service) // The bus has passed them all on once it answers.
		r.daemon.Signal(syscall.SIGCONT)
		r.queued()
		best = min(best, (r.meter.CPU()-before)/(rounds*callsInRound))
	}
	return best
}

func TestTenTimesTheQueueCostsNoMore(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		measure := func(limit, asked int) time.Duration {
			r.start(fmt.Sprintf("[queue]\nmax_total = %d\n", limit))
			defer r.stop()
			r.fill(asked)
			if got, want := r.queued(), min(limit, asked); got != want {
				t.Fatalf("the queue has %d toasts, want %d", got, want)
			}
			return r.costOfCall()
		}
		usual := measure(queueLimit, queueLimit-1)
		refusing, long := measure(queueLimit, 10*queueLimit), measure(10*queueLimit, 10*queueLimit-1)
		t.Logf("a call costs %v at the limit, %v after ten times as many were offered, and %v with ten times as many queued", usual, refusing, long)
		// This leaves room for noise. A walk of the queue would cost far more.
		if *full && max(refusing, long) > 3*usual {
			t.Error("the cost of a call grows with the queue")
		}
	})
}

func TestFrozenDisplayHoldsNobodyUp(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		r.start("")
		r.checkStillDraws()
		r.ledger.awaitShown(r.show("progress", "Starting", options{"progress": int32(0)}))
		before := r.meter.Resident()

		r.display.Signal(syscall.SIGSTOP)
		calls, filler := sized(3000, 20_000), strings.Repeat("Words that nobody can see. ", 600)
		var slowest time.Duration
		for i := range calls {
			start := time.Now()
			switch text := fmt.Sprint(i, filler); {
			// First the visible toast changes, and then one toast follows another.
			case i < calls/2 || i%2 == 0:
				r.ledger.expectToast(r.show("progress", text, options{"progress": int32(i % 101)}))
			default:
				r.must("CancelToast", "soak", "progress")
			}
			slowest = max(slowest, time.Since(start))
		}
		r.must("DismissAllToasts")
		probe := r.enqueueProbe()
		grown := r.meter.Resident() - before
		t.Logf("%d calls with %d MB of text were answered, the slowest in %v; memory grew by %v", calls, calls*3/4*len(filler)/1e6, slowest, grown)
		if *full && grown > 16*proc.MiB {
			t.Error("memory is not bounded while the display is frozen")
		}

		r.display.Signal(syscall.SIGCONT)
		r.awaitProbe(probe)
		r.emptyQueue()
	})
}
