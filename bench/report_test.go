package bench

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// A figure is one row of the report.
type figure struct {
	name string
	// format prints a median with its unit.
	format string
}

var (
	newToast       = &figure{"New toast to pixels", "%.2f ms"}
	iconToast      = &figure{"The same, with an icon file", "%.2f ms"}
	update         = &figure{"Update to pixels", "%.2f ms"}
	keyPress       = &figure{"A key press, from starting the command", "%.1f ms"}
	behindPicture  = &figure{"A bar behind a 50-megapixel picture", "%.1f ms"}
	progress       = &figure{"2000 awaited progress updates", "%.2f s"}
	progressCPU    = &figure{"Processor time for those", "%.0f ms"}
	idleMemory     = &figure{"Resident, idle after 30 Latin toasts", "%.1f MB"}
	idleHeap       = &figure{"Of which private", "%.1f MB"}
	scriptsMemory  = &figure{"Resident, with CJK, Arabic, Hindi and emoji showing", "%.1f MB"}
	quietMemory    = &figure{"Resident, a quiet minute later", "%.1f MB"}
	wakeups        = &figure{"Wake-ups in 2 idle seconds", "%.0f"}
	firstToast     = &figure{"Start to first toast", "%.0f ms"}
	coldFirstToast = &figure{"The same, with no font cache", "%.0f ms"}
	firstCJK       = &figure{"First CJK toast", "%.1f ms"}
	animationFrame = &figure{"CPU for an animation frame", "%.2f ms"}

	figures = []*figure{
		newToast, iconToast, update, keyPress, behindPicture, progress, progressCPU, idleMemory, idleHeap, scriptsMemory, quietMemory, wakeups,
		firstToast, coldFirstToast, firstCJK, animationFrame,
	}
)

func (d *daemon) record(f *figure, sample float64) { d.samples[f] = append(d.samples[f], sample) }

func (d *daemon) recordTime(f *figure, sample time.Duration) { d.record(f, 1000*sample.Seconds()) }

// A pair is toastd and its peer on one window system.
type pair struct{ toastd, peer *daemon }

func median(samples []float64) float64 {
	sorted := slices.Sorted(slices.Values(samples))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

func table(pairs []pair) string {
	var out strings.Builder
	for _, p := range pairs {
		fmt.Fprintf(&out, "| %s | toastd | %s | Ratio |\n|---|--:|--:|--:|\n", p.toastd.system, p.peer.command[0])
		for _, f := range figures {
			if len(p.toastd.samples[f]) > 0 {
				fmt.Fprintln(&out, f.row(p.toastd.samples[f], p.peer.samples[f]))
			}
		}
		out.WriteString("\n")
	}
	return out.String()
}

func (f *figure) row(ours, theirs []float64) string {
	var peer, ratio string
	if len(theirs) > 0 {
		peer = fmt.Sprintf(f.format, median(theirs))
		if median(theirs) > 0 {
			ratio = fmt.Sprintf("%.2f×", median(ours)/median(theirs))
		}
	}
	return "| " + strings.Join([]string{f.name, fmt.Sprintf(f.format, median(ours)), peer, ratio}, " | ") + " |"
}

func describeMachine(t testing.TB) string {
	read := func(path string) string {
		data, err := os.ReadFile(path)
		testdesk.Must(t, err)
		return strings.TrimSpace(string(data))
	}
	processor := runtime.GOARCH
	for line := range strings.Lines(read("/proc/cpuinfo")) {
		if name, model, _ := strings.Cut(line, ":"); strings.TrimSpace(name) == "model name" {
			processor = strings.TrimSpace(model)
		}
	}
	kernel, _, _ := strings.Cut(read("/proc/sys/kernel/osrelease"), "-")
	return fmt.Sprintf("%s, %d cores, Linux %s, %s. Load average over the last five minutes: %s.",
		processor, runtime.NumCPU(), kernel, runtime.Version(), strings.Fields(read("/proc/loadavg"))[1])
}

func TestARowHasMediansAndTheirRatio(t *testing.T) {
	for _, c := range []struct {
		figure       *figure
		ours, theirs []float64
		want         string
	}{
		{update, []float64{90, 1, 2}, []float64{6, 10}, "| Update to pixels | 2.00 ms | 8.00 ms | 0.25× |"},
		{wakeups, []float64{0}, []float64{0}, "| Wake-ups in 2 idle seconds | 0 | 0 |  |"},
		{animationFrame, []float64{0.5}, nil, "| CPU for an animation frame | 0.50 ms |  |  |"},
	} {
		if got := c.figure.row(c.ours, c.theirs); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}
