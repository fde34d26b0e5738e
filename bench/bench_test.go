package bench

import (
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

var (
	sessions      = flag.Int("sessions", 3, "how many times each daemon is started afresh and measured")
	waitsForQuiet = flag.Bool("quiet-minute", true, "measure memory after a quiet minute")
)

const (
	startsPerSession = 5
	burstsPerSession = 3
	toastsPerSession = 30
	// The figures with an icon, and for a key press, have fewer samples.
	othersPerSession = 15
	progressUpdates  = 2000
	// restTime outlasts toastd's return of memory after a toast, so that each new
	// toast finds it as a user's would.
	restTime = 400 * time.Millisecond
	// quietTime is when toastd releases its fallback fonts.
	quietTime = time.Minute + 2*time.Second
)

// A field is the daemons under test. They take turns at every step, so that
// the machine's noise falls on all alike.
type field struct {
	daemons []*daemon
	turn    int
}

// each gives every daemon a turn, with a different one first each time.
func (f *field) each(step func(*daemon)) {
	f.turn++
	for i := range f.daemons {
		step(f.daemons[(f.turn+i)%len(f.daemons)])
	}
}

func BenchmarkBesidePeers(b *testing.B) {
	testdesk.Must(b, testdaemon.Install(b.TempDir(), false))
	pairs := []pair{
		{newToastd(b, x11), newDunst(b)},
		{newToastd(b, wayland), newMako(b)},
	}
	f := &field{daemons: []*daemon{pairs[0].toastd, pairs[0].peer, pairs[1].toastd, pairs[1].peer}}
	photo := writePhoto(b)
	f.each(warmFontCache)
	for session := range *sessions {
		for range startsPerSession {
			f.each(measureStart)
		}
		f.each((*daemon).start)
		f.measureToasts(session)
		time.Sleep(time.Second)
		f.each(func(d *daemon) { d.record(idleMemory, d.meter.Resident().Megabytes()) })
		f.each(func(d *daemon) { d.record(idleHeap, d.meter.Anonymous().Megabytes()) })
		f.measureWakeups()
		f.measureIcons(session)
		f.measureKeyPresses(session)
		f.each(measureScripts)
		if session == *sessions-1 && *waitsForQuiet {
			f.measureQuietMinute()
		}
		for range burstsPerSession {
			f.each(measureProgress)
		}
		for range burstsPerSession {
			f.each(func(d *daemon) { measureBarBehind(d, photo) })
		}
		f.each((*daemon).stop)
	}
	for _, p := range pairs {
		measureAnimation(p.toastd)
	}
	fmt.Printf("\n%s\n\n%s\n", describeMachine(b), table(pairs))
	b.ReportMetric(0, "ns/op")
}

func warmFontCache(d *daemon) {
	// The peers find the system's font cache, so only toastd starts cold.
	if cold := timeStart(d); d.isToastd() {
		d.recordTime(coldFirstToast, cold)
	}
	d.toPixels(func() { d.notify("Fonts", everyScript, nil) })
	d.stop()
}

func measureStart(d *daemon) {
	d.recordTime(firstToast, timeStart(d))
	d.close()
	time.Sleep(restTime)
	d.recordTime(firstCJK, d.toPixels(func() { d.notify("Files", "下载已完成", nil) }))
	d.stop()
}

func timeStart(d *daemon) time.Duration {
	return d.toPixels(func() {
		d.start()
		d.notify("Welcome", "The first toast of the day", nil)
	})
}

func (f *field) measureToasts(session int) {
	for i := range toastsPerSession {
		time.Sleep(restTime)
		for step, measured := range []*figure{newToast, update} {
			summary, body := latinText(2*(session*toastsPerSession+i) + step)
			f.each(func(d *daemon) { d.recordTime(measured, d.toPixels(func() { d.notify(summary, body, nil) })) })
		}
		f.each((*daemon).close)
	}
}

func (f *field) measureIcons(session int) {
	for i := range othersPerSession {
		time.Sleep(restTime)
		summary, body := latinText(session*othersPerSession + i)
		f.each(func(d *daemon) {
			d.recordTime(iconToast, d.toPixels(func() { d.notifyWithIcon(d.iconFile, summary, body, nil) }))
		})
		f.each((*daemon).close)
	}
}

func (f *field) measureKeyPresses(session int) {
	for i := range othersPerSession {
		summary, body := latinText(session*othersPerSession + i)
		f.each(func(d *daemon) {
			command := d.keyPressCommand(summary, body)
			d.recordTime(keyPress, d.toPixels(func() { testdesk.Must(d.t, command.Run()) }))
			d.settle(restTime) // The toast runs out meanwhile.
		})
	}
}

// latinText differs for every n, in its words and its width.
func latinText(n int) (summary, body string) {
	summaries := []string{"Backup", "Download", "Mail", "Build", "Printer", "Calendar", "Network"}
	bodies := []string{
		"Copied %d files", "Job %d finished without errors", "%d messages are waiting",
		"Saved as report-%d.pdf", "Quarterly review in room %d",
	}
	return summaries[n%len(summaries)], fmt.Sprintf(bodies[n%len(bodies)], 7*n+2)
}

// measureWakeups watches all the daemons over the same two seconds.
func (f *field) measureWakeups() {
	idle := func() { time.Sleep(2 * time.Second) }
	for _, d := range f.daemons {
		inner := idle
		idle = func() { d.record(wakeups, float64(d.meter.Wakeups(inner))) }
	}
	idle()
}

const everyScript = "文件已保存 تم حفظ الملف फ़ाइल सहेजी गई 🎉👍🏽"

func measureScripts(d *daemon) {
	d.toPixels(func() { d.notify("Files", everyScript, nil) })
	d.settle(restTime)
	d.record(scriptsMemory, d.meter.Resident().Megabytes())
	d.close()
}

func (f *field) measureQuietMinute() {
	before := map[*daemon]int{}
	f.each(func(d *daemon) { before[d] = openFonts(d) })
	time.Sleep(quietTime)
	f.each(func(d *daemon) {
		d.record(quietMemory, d.meter.Resident().Megabytes())
		// The regular and the bold text font stay.
		if after := openFonts(d); d.isToastd() && (before[d] <= 2 || after > 2) {
			d.t.Errorf("toastd on %s had %d fonts open for five scripts, and %d after a quiet minute", d.system, before[d], after)
		}
	})
}

func openFonts(d *daemon) int {
	return len(slices.DeleteFunc(d.meter.Files(), func(path string) bool {
		return !slices.Contains([]string{".ttf", ".otf", ".ttc", ".otc"}, strings.ToLower(filepath.Ext(path)))
	}))
}

func measureProgress(d *daemon) {
	before := d.meter.CPU()
	_, last := d.watch(restTime, func() {
		for i := range progressUpdates {
			body := fmt.Sprintf("File %d of %d", i+1, progressUpdates)
			d.notify("Copying", body, hints{"value": dbus.MakeVariant(int32(100 * (i + 1) / progressUpdates))})
		}
	})
	d.record(progress, last.Seconds())
	d.recordTime(progressCPU, d.meter.CPU()-before)
	d.close()
}

// measureBarBehind sends a bar from a second app while the daemon is busy with a
// photograph. The first change counts, which can only flatter a daemon that
// draws the photograph first.
func measureBarBehind(d *daemon, photo string) {
	const headStart = 20 * time.Millisecond
	camera := d.desk.Connect().Object(service, d.service().Path())
	posted := camera.Go(service+".Notify", 0, nil, "camera", uint32(0), photo, "Camera", "Photo saved", []string{}, hints{}, int32(15000))
	time.Sleep(headStart)
	// The watch lasts until the photograph is drawn too.
	first, _ := d.watch(2*time.Second, func() { d.notify("Volume", "", hints{"value": dbus.MakeVariant(int32(40))}) })
	d.recordTime(behindPicture, first)
	d.close()
	testdesk.Must(d.t, testdesk.Receive(d.t, "the photograph's id", posted.Done).Store(&d.shown))
	d.close()
}

// measureAnimation counts frames and processor time in the middle of a slow fade.
func measureAnimation(d *daemon) {
	if d.server != nil {
		d.server.StartPicom() // Without a compositor nothing fades.
	}
	testdaemon.Configure(d.desk, strings.Replace(toastdConfig, "animation_ms = 0", "animation_ms = 2000", 1))
	for session := range *sessions {
		d.start()
		summary, body := latinText(session)
		d.notify(summary, body, nil)
		time.Sleep(restTime)
		d.pending()
		before := d.meter.CPU()
		time.Sleep(time.Second)
		spent, frames := d.meter.CPU()-before, countFrames(d.pending())
		if frames == 0 {
			d.t.Fatalf("the toast on %s did not fade", d.system)
		}
		d.recordTime(animationFrame, spent/time.Duration(frames))
		d.stop()
	}
}

// countFrames takes changes that come close together as parts of one frame.
func countFrames(changes []time.Time) (frames int) {
	const shortestFrame = 4 * time.Millisecond
	for i, at := range changes {
		if i == 0 || at.Sub(changes[i-1]) >= shortestFrame {
			frames++
		}
	}
	return frames
}
