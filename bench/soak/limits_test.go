package soak

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/bench/internal/proc"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const (
	// memoryCap has room for a queue that is full of images, and for little else.
	memoryCap = 320 * proc.MiB
	// quickly is the most processor time for a refusal: enough to read the largest call.
	quickly       = 250 * time.Millisecond
	maxImageBytes = 32 << 20
)

// capMemory makes any allocation past the cap kill the daemon. How near it comes
// depends on when the collector runs, so only the full form has a cap.
func (r *rig) capMemory() {
	if !*full {
		return
	}
	testdesk.Must(r.t, unix.Prlimit(r.daemon.PID(), unix.RLIMIT_DATA, &unix.Rlimit{Cur: uint64(memoryCap), Max: uint64(memoryCap)}, nil))
}

// A request is an enqueue that must be refused.
type request struct {
	app, token, text string
	with             options
}

// checkRefused wants a refusal that names its cause and changes nothing. In the
// full form it must also be quick.
func (r *rig) checkRefused(name string, q request, wantError, wantText string) {
	r.t.Helper()
	queued, before := r.queued(), r.meter.CPU()
	_, err := r.enqueue(q.app, q.token, q.text, forever, q.with)
	spent := r.meter.CPU() - before
	if refusal(err) != wantError || !strings.Contains(err.Error(), wantText) {
		r.t.Errorf("%s: got %s: %v, want %s with %q", name, refusal(err), err, wantError, wantText)
	}
	if now := r.queued(); *full && spent > quickly || now != queued {
		r.t.Errorf("%s: the refusal took %v, and the queue went from %d to %d", name, spent, queued, now)
	}
	r.t.Logf("%s: refused for %v of processor time", name, spent.Round(time.Microsecond))
}

// paddedPNG writes a sound picture of one pixel, in a sparse file of some size.
func (r *rig) paddedPNG(size int64) string {
	path := r.desk.WriteFile(fmt.Sprint(size, ".png"), string(testdesk.PNGDeclaring(1, 1)))
	testdesk.Must(r.t, os.Truncate(path, size))
	return path
}

func TestLimitsRefuseQuicklyUnderMemoryCap(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		r.start("")
		r.checkStillDraws()
		r.capMemory()
		r.checkLimitsOfOneToast()
		r.checkLimitOfHeldImages()
		r.checkLimitsOfQueue()
		r.checkStillDraws()
		t.Logf("resident memory peaked at %v", r.meter.Peak())
	})
}

func (r *rig) checkLimitsOfOneToast() {
	const exceeded, invalid = "LimitsExceeded", "InvalidArgs"
	long := func(bytes int) string { return strings.Repeat("x", bytes) }
	with := func(key string, value any) request { return request{"soak", "", "Text", options{key: value}} }
	fifo := filepath.Join(r.desk.Dir, "fifo.png")
	testdesk.Must(r.t, unix.Mkfifo(fifo, 0o600))
	const hugeJPEG = "\xff\xd8\xff\xc0\x00\x0b\x08\xff\xff\xff\xff\x01\x01\x11\x00\xff\xda\x00\x08"

	r.checkRefused("empty app", request{text: "Text"}, invalid, "app")
	r.checkRefused("long app", request{app: long(256), text: "Text"}, exceeded, "app")
	r.checkRefused("long token", request{app: "soak", token: long(256), text: "Text"}, exceeded, "token")
	r.checkRefused("empty text", request{app: "soak"}, invalid, "text")
	r.checkRefused("long text", request{app: "soak", text: long(64<<10 + 1)}, exceeded, "text")
	r.checkRefused("long title", with("title", long(64<<10+1)), exceeded, "title")
	r.checkRefused("huge call", request{app: "soak", text: long(sized(41, 120) << 20)}, exceeded, "the call")
	for _, key := range []string{"icon", "view"} {
		r.checkRefused(key+" one row too large", with(key, testdesk.PNGDeclaring(8192, 6401)), exceeded, "50 megapixels")
		r.checkRefused(key+" that declares 14 GB", with(key, testdesk.PNGDeclaring(60_000, 60_000)), exceeded, "50 megapixels")
		r.checkRefused(key+" that overflows", with(key, testdesk.PNGDeclaring(1<<31-1, 1<<31-1)), exceeded, "50 megapixels")
		r.checkRefused(key+" as a huge JPEG", with(key, []byte(hugeJPEG)), exceeded, "50 megapixels")
		r.checkRefused(key+" file one byte too long", with(key, r.paddedPNG(maxImageBytes+1)), exceeded, "32 MiB")
		r.checkRefused(key+" file of 8 GiB", with(key, r.paddedPNG(8<<30)), exceeded, "32 MiB")
	}
	r.checkRefused("view from a FIFO", with("view", fifo), invalid, "not a regular file")
	if *full { // godbus takes seconds to encode this.
		r.checkRefused("bytes one too many", with("view", append(testdesk.PNGDeclaring(1, 1), make([]byte, maxImageBytes)...)[:maxImageBytes+1]), exceeded, "32 MiB")
	}

	// Just inside every limit, a toast shows.
	id, err := r.enqueue(long(255), long(255), long(64<<10), forever, options{"title": long(64 << 10), "icon": r.paddedPNG(maxImageBytes)})
	testdesk.Must(r.t, err)
	r.ledger.awaitShown(id)
	r.emptyQueue()
}

func (r *rig) checkLimitOfHeldImages() {
	largest := options{"view": r.paddedPNG(maxImageBytes)}
	for i := range 128 << 20 / maxImageBytes {
		r.show(fmt.Sprint(i), "Picture", largest)
	}
	// Refusals must not pile up either.
	for range sized(20, 100) {
		if _, err := r.enqueue("soak", "", "Picture", forever, largest); refusal(err) != "LimitsExceeded" {
			r.t.Fatalf("an image past the queue's 128 MiB was answered with %v", err)
		}
	}
	r.checkRefused("images across the queue", request{"soak", "", "Picture", largest}, "LimitsExceeded", "128 MiB")
	r.emptyQueue()
}

func (r *rig) checkLimitsOfQueue() {
	const perApp = 50
	for i := range perApp {
		r.show(fmt.Sprint(i), "Waiting", nil)
	}
	r.checkRefused("toasts of one app", request{app: "soak", text: "One more"}, "QueueFull", "50")
	r.fill(queueLimit - perApp)
	r.checkRefused("toasts in all", request{app: "other", text: "One more"}, "QueueFull", "1000")
	r.emptyQueue()
}
