package e2e

import (
	"fmt"
	"image"
	"image/color"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// These tests send a desktop's traffic with the real programs, under the default
// config where they can. Package manager checks its times, on a fake clock.

// notifySend runs notify-send, and returns the notification's id.
func (s *session) notifySend(args ...string) uint32 {
	s.t.Helper()
	id, err := strconv.ParseUint(strings.TrimSpace(s.desk.Run("notify-send", append([]string{"--print-id"}, args...)...)), 10, 32)
	testdesk.Must(s.t, err)
	return uint32(id)
}

// awaitVisible waits until the toasts on screen are those with these texts.
func (s *session) awaitVisible(texts ...string) {
	s.t.Helper()
	s.eventually(fmt.Sprintf("%q on screen", texts), func() bool {
		var visible []string
		for _, r := range s.list() {
			if r["visible"] == true {
				visible = append(visible, r["text"].(string))
			}
		}
		return slices.Equal(visible, texts)
	})
}

// awaitSideBySide waits until two colours are on one screenshot, apart, and returns the first one's bounds.
func (s *session) awaitSideBySide(first, second color.RGBA) image.Rectangle {
	s.t.Helper()
	return s.awaitColor(0, first, "room beside the other toast", func(bounds image.Rectangle) bool {
		other := testdesk.ColorBounds(s.lastShot, second)
		return !bounds.Empty() && !other.Empty() && !bounds.Overlaps(other)
	})
}

func TestAVolumeNotificationShowsBesideAMessage(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon(patient)
		for _, urgency := range []string{"normal", "critical"} {
			s.notifySend("-u", urgency, "-t", "0", "-h", "string:bgcolor:"+hex(green), "Being read")
			s.awaitPill(green)
			s.notifySend("-t", "0", "-h", "string:x-dunst-stack-tag:volume", "-h", "string:bgcolor:"+hex(purple), "Volume")
			s.awaitVisible("Being read", "Volume")
			s.awaitSideBySide(green, purple)
			s.list()[1].expect(t, record{"lane": "status"})
			s.must("DismissAllToasts")
			s.awaitEmpty(0)
		}
	})
}

func TestABurstIsFoldedAndLetsAnotherAppThrough(t *testing.T) {
	s := start(t, "", "--notifications")
	// Behind a toast that stays, the outcome does not depend on how fast the burst is sent.
	first := s.show("app", "On screen", nil)
	for i := range 30 {
		s.notifySend("-a", "Mail", fmt.Sprintf("%02d %s", i, strings.Repeat("x", 87)))
	}
	other := s.notifySend("-a", "Chat", "From another app")
	listed := s.list()
	expectTexts(t, listed[:3], "On screen", "+23 more from Mail\nTo see them: toastctl missed --show", "From another app")
	equal(t, "toasts", len(listed), 3+7)
	s.dismiss(first)
	s.awaitShown(listed[1]["id"].(uint32))
	s.awaitPill(darkPill)
	s.awaitShown(other)
	s.must("DismissAllToasts")
	equal(t, "toasts in the history", len(s.history()), 1+30+1)
}

func TestAHeldVolumeKeyIsOneBarAtTheLatestLevel(t *testing.T) {
	s := start(t, patient)
	for level := 1; level <= 20; level++ {
		s.notifySend("-t", "0", "-h", fmt.Sprint("int:value:", level), fmt.Sprintf("Volume: %d%%", level))
	}
	s.notifySend("-t", "0", "-h", "int:value:80", "Brightness")
	s.awaitVisible("Volume: 20%", "Brightness")
	equal(t, "toasts", len(s.list()), 2)
	s.list()[0].expect(t, record{"progress": uint32(20)})
	expectTexts(t, s.history())
}

func TestACriticalNotificationGetsPastAFullQueue(t *testing.T) {
	// By default the backlog is folded before it can fill the queue.
	for name, config := range map[string]string{"default": "", "unfolded": patient} {
		t.Run(name, func(t *testing.T) {
			s := start(t, config, "--notifications")
			var last uint32
			for i := range 50 {
				last = s.notify(notice{app: "notify-send", summary: fmt.Sprint("Message ", i)})
			}
			s.awaitShown(s.notifySend("-u", "critical", "Battery low"))
			if config == patient {
				s.awaitHidden(last, "suppressed")
				equal(t, "toasts", len(s.list()), 50)
			}
		})
	}
}

func TestJobsAndAMessageAreOnScreenTogether(t *testing.T) {
	s := start(t, "")
	var pipes []io.WriteCloser
	var jobs []*testdesk.Process
	names := []string{"Copying", "Downloading"}
	for i, name := range names {
		cmd := s.desk.Command("toastctl", "progress", name)
		pipe, err := cmd.StdinPipe()
		testdesk.Must(t, err)
		pipes = append(pipes, pipe)
		jobs = append(jobs, s.desk.StartCommand(cmd))
		s.awaitVisible(names[:i+1]...)
	}
	message := s.show("app", "A message", nil)
	s.awaitVisible("A message", "Copying", "Downloading")
	s.dismiss(message)
	for i, pipe := range pipes {
		_, err := io.WriteString(pipe, "10\n50\n100\n")
		testdesk.Must(t, err)
		testdesk.Must(t, pipe.Close())
		equal(t, "toastctl's exit code", jobs[i].Wait(), 0)
		s.awaitVisible(names[i+1:]...)
	}
	expectTexts(t, s.history(), "Downloading", "Copying", "A message")
}

func TestACriticalNotificationOutlastsALockAndTheRestAreCounted(t *testing.T) {
	s := start(t, patient+"[queue]\nmax_wait_ms = 300")
	saver := s.lock()
	critical := s.notifySend("-u", "critical", "Battery low")
	s.notifySend("-a", "Mail", "One")
	s.notifySend("-a", "Mail", "Two")
	s.awaitHidden(s.notifySend("-a", "Chat", "Three"), "stale")
	s.configure(patient)
	saver.SetActive(false)
	s.awaitVisible("Battery low")
	expectTexts(t, s.list(), "Battery low", "3 missed from Mail and Chat\nTo see them: toastctl missed --show")
	s.dismiss(critical)
	s.eventually("the count to be shown", func() bool { return len(s.heard("ToastShown")) == 2 })
}

func TestACriticalNotificationLooksCriticalEvenWithAnIcon(t *testing.T) {
	s := start(t, patient)
	isRed := func(_ image.Point, c color.RGBA) bool {
		return int(c.R) > 2*int(c.G) && int(c.R) > 3*int(c.B)/2 && c.R > 0xa0
	}
	send := func(urgency byte) {
		s.notify(notice{replaces: 1, summary: "Battery", hints: options{"urgency": urgency, "image-data": rawSwatch(green)}})
	}
	send(1)
	icon := s.awaitColor(0, green, "the icon", func(bounds image.Rectangle) bool { return !bounds.Empty() })
	equal(t, "red in an ordinary notification", testdesk.BoundsWhere(s.lastShot, isRed), image.Rectangle{})
	send(2)
	s.eventually("red around the icon", func() bool { return icon.In(testdesk.BoundsWhere(s.screenshot(0), isRed)) })
}

func TestAnIDFromAnEarlierRunOrAScriptOverwritesNothing(t *testing.T) {
	s := start(t, patient)
	remembered := s.notify(notice{app: "player", summary: "First song"})
	s.restart()
	if alert := s.notify(notice{app: "power", summary: "Battery low"}); alert == remembered || alert < 1<<24 {
		t.Errorf("the id %d follows %d", alert, remembered)
	}
	equal(t, "the player's id", s.notify(notice{app: "player", replaces: remembered, summary: "Second song"}), remembered)
	s.notify(notice{app: "script", replaces: 1, summary: "Made up"})
	expectTexts(t, s.list(), "Battery low", "Second song", "Made up")
}

func TestNotificationsWaitForAnIdleUserAndToastsDoNot(t *testing.T) {
	s := newSession(t)
	x := s.useX11()
	s.startDaemon("[idle]\nafter_ms = 1000", "--notifications")
	s.awaitStatus("idle", true)
	waiting := s.notifySend("-t", "100", "While you were away")
	s.awaitHidden(s.enqueue(toast{"app", "", "A toast", brief, nil}), "expired")
	s.list()[0].expect(t, record{"id": waiting, "shown": false})
	moves := 0
	s.eventually("the notification to show and run out", func() bool {
		moves++
		x.MovePointer(image.Pt(10+moves%2, 10))
		return s.wasShown(waiting) && s.reason(waiting) == "expired"
	})
}
