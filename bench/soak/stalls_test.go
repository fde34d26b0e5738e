package soak

import (
	"bufio"
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// Each of these tests gives the daemon something that could hold it up, while
// another app shows bars.

var coverColor = color.RGBA{0xff, 0x80, 0x00, 0xff}

func (r *rig) shows(c color.RGBA) bool { return !testdesk.ColorBounds(r.screenshot(), c).Empty() }

func TestABarBesideRunningJobs(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		r.start("")
		k := r.newKeypad()
		for job := range 3 {
			r.ledger.awaitShown(r.show(fmt.Sprint(job), "Copying", options{"progress": 10}))
		}
		for range 20 {
			k.press()
		}
		k.report()
		if reasons := r.emptyQueue(); reasons["dismissed"] != 3 {
			t.Errorf("the toasts ended as %v, want all three jobs still there at the end", reasons)
		}
	})
}

func overlayOf(count int, element func(i int) string) string {
	elements := make([]string, count)
	for i := range elements {
		elements[i] = element(i)
	}
	return `{"overlay": [` + strings.Join(elements, ",") + `]}`
}

func TestABarBesideCostlyLayouts(t *testing.T) {
	var emoji strings.Builder
	for i := range 300 {
		emoji.WriteRune('🌰' + rune(i))
	}
	layouts := []string{
		overlayOf(63, func(i int) string { return fmt.Sprintf(`{"text": "{text}", "text-size": %d, "width": 2000}`, 200-i) }),
		`{"width": 2000, "row": [` + overlayOf(62, func(int) string { return `{"bar": "50", "shape": "ring", "size": 2000, "thickness": 100}` }) + `]}`,
	}
	onScreensOf(t, image.Pt(3840, 2160), func(t *testing.T, r *rig) {
		r.start("")
		k := r.newKeypad()
		for _, layout := range layouts {
			id := r.show("", emoji.String(), options{"layout": layout})
			k.pressUntil("the toast to end", func() bool { return r.ledger.read(id).reason != "" })
			if got := r.ledger.read(id); got != (story{reason: "error"}) {
				t.Errorf("it ended as %+v", got)
			}
		}
		k.report()
		r.checkLogged("text is too costly to draw")
		r.checkLogged("layout is too costly to draw")
	})
}

// multipliedSVG draws a path of 15 KB some thousand times.
func multipliedSVG() []byte {
	groups := `<path id="g0" d="M0 0` + strings.Repeat("l16 16-15.9-16M16 0l-15 16 14-16", 450) + `"/>`
	for level := range 12 {
		groups += fmt.Sprintf(`<g id="g%d"><use href="#g%d"/><use href="#g%[2]d"/></g>`, level+1, level)
	}
	return []byte(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><defs>` + groups + `</defs><use href="#g12"/></svg>`)
}

func TestABarBesideAnSVGThatMultipliesItself(t *testing.T) {
	eightSizes := `{"column": [{"text": "{text}"}, ` + overlayOf(8, func(i int) string { return fmt.Sprintf(`{"picture": "{icon}", "size": %d}`, 250-i) }) + `]}`
	onBothBackEnds(t, func(_ *testing.T, r *rig) {
		r.start("")
		k := r.newKeypad()
		for _, layout := range []string{"default", eightSizes} {
			start := time.Now()
			id := r.show("", "Text", options{"icon": multipliedSVG(), "layout": layout})
			k.pressUntilShown(id, start)
			k.pressUntil("the picture to be given up", func() bool { return strings.Contains(r.daemon.Output(), "too complex") })
			r.must("DismissToast", id)
		}
		k.report()
	})
}

func TestABarBesideADamagedFont(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		r.ownFontCache()
		damaged := r.desk.WriteFile("fonts/urdu.ttf", string(fonttest.DamagedNastaliq(t)))
		r.start("")
		k := r.newKeypad()
		start := time.Now()
		k.pressUntilShown(r.show("", "فائل محفوظ ہو گئی", nil), start)
		k.report()
		r.checkLogged("skipping a font", damaged)
	})
}

func TestABarBesideAHugePicture(t *testing.T) {
	testdesk.NeedsSystem(t)
	size := image.Pt(8192, 6144).Div(sized(4, 1))
	var photo bytes.Buffer
	testdesk.Must(t, jpeg.Encode(&photo, testdesk.Solid(size, coverColor), nil))
	for format, data := range map[string][]byte{"JPEG": photo.Bytes(), "PNG": testdesk.EncodePNG(testdesk.Solid(size, coverColor)), "WebP": solidWebP(size, coverColor)} {
		t.Run(format, func(t *testing.T) {
			onBothBackEnds(t, func(_ *testing.T, r *rig) {
				r.start("")
				k := r.newKeypad()
				file := r.desk.WriteFile("photo", string(data))
				start := time.Now()
				k.pressUntilShown(r.show("", "Photo saved", options{"icon": file, "layout": "media"}), start)
				k.pressUntil("the picture to be added", func() bool { return r.shows(coverColor) })
				k.report()
			})
		})
	}
}

func TestABarBesideALogThatNobodyReads(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		log, pipe, err := os.Pipe()
		testdesk.Must(t, err)
		defer log.Close()  //nolint:errcheck // It is only read.
		defer pipe.Close() //nolint:errcheck // Only the daemon writes.
		testdaemon.Configure(r.desk, "")
		cmd := r.desk.Command(r.program, "--log-level", "debug")
		cmd.Stderr = pipe
		r.adopt(r.desk.StartCommand(cmd), newLedger(t, r.desk.Connect()))
		for lines := bufio.NewScanner(log); lines.Scan() && !strings.Contains(lines.Text(), "msg=ready"); {
			t.Log(lines.Text())
		}
		k := r.newKeypad()
		// Each logs a line of over 255 bytes, so they fill the pipe and the daemon's queue.
		for i := range 1200 {
			app := strings.Repeat("a", 255)
			_, err := r.enqueue(app, "", "Logged", forever, nil)
			testdesk.Must(t, err)
			r.must("CancelAllToasts", app)
			if i%100 == 0 {
				k.press()
			}
		}
		r.checkStillDraws()
		k.report()
		r.stop()
	})
}

// No call passes a frozen bus, so these bars come as it thaws. Package e2e checks the toasts meanwhile.
func TestABarAfterAFrozenBus(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		r.start("")
		k := r.newKeypad()
		_, err := r.enqueue("soak", "", "Expires", 2000, options{"background": "#ff8000"})
		testdesk.Must(t, err)
		r.show("probe", "Waits"+strings.Repeat(" ", 4000), options{"background": "#c01080"})
		testdesk.Eventually(t, "the first toast", func() bool { return r.shows(coverColor) })

		testdaemon.FreezeFullBus(r.conn, r.daemon, r.bus)
		testdesk.Eventually(t, "the next toast", func() bool { return r.shows(probeBackground) })
		r.bus.Signal(syscall.SIGCONT)
		k.press()
		k.report()
	})
}
