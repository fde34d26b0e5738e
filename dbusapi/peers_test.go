package dbusapi

import (
	"slices"
	"testing"
	"testing/synctest"
)

func TestAHungCallHoldsUpOnlyItsSenderAndBoundsTheBacklog(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ps, disk := newPeers(func() {}), make(chan struct{})
		var ran []string
		submit := func(sender, name string, size int) bool {
			return ps.schedule(sender, false, task{func() { ran = append(ran, name) }, size})
		}
		ps.schedule("stuck", true, task{func() { <-disk }, 1})
		accepted := []bool{
			submit("stuck", "waits", maxBacklog-1), submit("stuck", "too much", 1),
			submit("stuck", "its exit", 0), submit("other", "passes", 1),
		}
		if want := []bool{true, false, true, true}; !slices.Equal(accepted, want) {
			t.Errorf("accepted %v, want %v", accepted, want)
		}
		close(disk)
		synctest.Wait()
		if want := []string{"passes", "waits", "its exit"}; !slices.Equal(ran, want) {
			t.Errorf("ran %q, want %q", ran, want)
		}
		if ps.backlog != 0 || len(ps.byName) != 0 {
			t.Errorf("%d bytes and %d peers are left", ps.backlog, len(ps.byName))
		}
	})
}
