// Package proc reads what a running process costs from /proc.
package proc

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// Bytes is an amount of memory.
type Bytes int64

// MiB is a mebibyte.
const MiB Bytes = 1 << 20

// Megabytes converts to millions of bytes.
func (b Bytes) Megabytes() float64 { return float64(b) / 1e6 }

func (b Bytes) String() string { return fmt.Sprintf("%.1f MB", b.Megabytes()) }

// Meter reads one process. The test fails if it has gone.
type Meter struct {
	t   testing.TB
	pid int
}

// Of returns a process's meter.
func Of(t testing.TB, pid int) Meter { return Meter{t, pid} }

func (m Meter) path(name string) string { return filepath.Join("/proc", strconv.Itoa(m.pid), name) }

// field reads the number after a name, in a file with lines like "Rss: 12 kB".
func (m Meter) field(path, name string) int64 {
	m.t.Helper()
	data, err := os.ReadFile(path)
	testdesk.Must(m.t, err)
	_, rest, _ := strings.Cut(string(data), "\n"+name+":")
	var number int64
	if _, err := fmt.Sscan(rest, &number); err != nil {
		m.t.Fatalf("%s has no %s: %v", path, name, err)
	}
	return number
}

// Resident is all the memory that the process has in RAM, shared pages included.
func (m Meter) Resident() Bytes { return Bytes(m.field(m.path("smaps_rollup"), "Rss")) << 10 }

// Anonymous is the part of Resident that no file backs.
func (m Meter) Anonymous() Bytes { return Bytes(m.field(m.path("smaps_rollup"), "Anonymous")) << 10 }

// Peak is the most that Resident has been.
func (m Meter) Peak() Bytes { return Bytes(m.field(m.path("status"), "VmHWM")) << 10 }

// CPU is the processor time that all its threads have had.
func (m Meter) CPU() time.Duration {
	m.t.Helper()
	// This is the id that clock_getcpuclockid returns.
	const schedulerClock = 2
	var now unix.Timespec
	testdesk.Must(m.t, unix.ClockGettime(int32(^m.pid<<3|schedulerClock), &now))
	return time.Duration(now.Nano())
}

// Wakeups counts how often its threads are scheduled while a function runs.
func (m Meter) Wakeups(during func()) (count int) {
	before := m.switches()
	during()
	after := m.switches()
	for thread, switches := range after {
		count += switches - before[thread]
		delete(before, thread)
	}
	return count + len(before) // A thread must wake up to end.
}

func (m Meter) switches() map[string]int {
	threads, err := filepath.Glob(m.path("task/*/status"))
	testdesk.Must(m.t, err)
	if len(threads) == 0 {
		m.t.Fatalf("process %d has gone", m.pid)
	}
	counts := map[string]int{}
	for _, status := range threads {
		counts[status] = int(m.field(status, "voluntary_ctxt_switches") + m.field(status, "nonvoluntary_ctxt_switches"))
	}
	return counts
}

// Files lists what its descriptors refer to.
func (m Meter) Files() []string {
	m.t.Helper()
	descriptors, err := os.ReadDir(m.path("fd"))
	testdesk.Must(m.t, err)
	var files []string
	for _, fd := range descriptors {
		// One may have been closed since the listing.
		if target, err := os.Readlink(m.path("fd/" + fd.Name())); err == nil {
			files = append(files, target)
		}
	}
	return files
}

// SharedBuffers counts its mappings of memory files.
func (m Meter) SharedBuffers() int {
	m.t.Helper()
	mappings, err := os.ReadFile(m.path("maps"))
	testdesk.Must(m.t, err)
	return strings.Count(string(mappings), "/memfd:")
}
