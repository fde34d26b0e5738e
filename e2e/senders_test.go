package e2e

// These tests send notifications as real programs do, faults included.

import (
	"image"
	"image/color"
	"math"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const python = "/usr/bin/python3"

func TestNotifySend(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon(patient)
		id := strings.TrimSpace(s.desk.Run("notify-send", "--print-id", "-t", "0", "Backup <daily>", "<b>12</b> files &amp; 3 folders"))
		equal(t, "there is text", s.ink(s.awaitPillThat(darkPill, "the default place", s.atBottomCenter)).Empty(), false)
		s.list()[0].expect(t, record{"app": "notify-send", "title": "Backup <daily>", "text": "12 files & 3 folders"})
		s.desk.Run("notify-send", "--replace-id", id, "-t", "0", "-h", "string:bgcolor:"+hex(red), "Changed")
		s.awaitPill(red)
		expectTexts(t, s.list(), "Changed")
		s.must("DismissAllToasts")

		waiter := s.desk.Start("notify-send", "--wait", "-t", "0", "Waiting")
		s.awaitStatus("visible", uint32(1))
		equal(t, "notify-send has returned", waiter.Exited(), false)
		s.must("DismissVisibleToasts")
		equal(t, "its exit code", waiter.Wait(), 0)
	})
}

const libnotifyScript = `
import gi
gi.require_version("Notify", "0.7")
from gi.repository import GdkPixbuf, GLib, Notify
Notify.init("player")
note = Notify.Notification.new("Now playing", "<i>First</i> track")
cover = GdkPixbuf.Pixbuf.new(GdkPixbuf.Colorspace.RGB, False, 8, 65, 65)  # Its rows are padded.
cover.fill(0x107010ff)
note.set_image_from_pixbuf(cover)
note.set_timeout(Notify.EXPIRES_NEVER)
note.add_action("next", "Next", lambda *_: None)
note.show()
note.update("Now playing", "Second track")
note.show()
loop = GLib.MainLoop()
note.connect("closed", lambda _: (print("closed", note.get_closed_reason()), loop.quit()))
loop.run()
`

func TestLibnotifyFromPython(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon(patient)
		player := s.desk.Start(python, "-c", libnotifyScript)
		s.awaitColor(0, green, "a cover", func(cover image.Rectangle) bool { return cover.Size() == image.Pt(64, 64) })
		s.eventually("the update", func() bool { return s.list()[0]["text"] == "Second track" })
		equal(t, "toasts", ask[uint32](s.client, "DismissAllToasts"), 1)
		equal(t, "the exit code", player.Wait(), 0)
		mentions(t, player.Output(), "closed 2")
	})
}

func TestGDBusNotify(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon(patient)
		call := func(method string, args ...string) string {
			return s.desk.Run("gdbus", append([]string{
				"call", "--session", "--dest", notificationsName, "--object-path", notificationsPath, "--method", notificationsName + "." + method,
			}, args...)...)
		}
		equal(t, "the answer", call("Notify", "script", "42", "", "Summary", "Body", "[]", "{'bgcolor': <'"+hex(red)+"'>}", "0"), "(uint32 42,)\n")
		s.awaitPill(red)
		call("CloseNotification", "42")
		s.awaitClosed(42, closedByCall)
		s.awaitEmpty(0)
	})
}

// volumeScript shows a volume as such scripts do for dunst.
const volumeScript = `
volume=$1
if [ "$volume" = 0 ]; then
	dunstify -a changeVolume -u low -i audio-volume-muted-symbolic -h string:x-dunst-stack-tag:myvolume "Volume muted"
else
	dunstify -a changeVolume -u low -i audio-volume-high-symbolic -h string:x-dunst-stack-tag:myvolume \
		-h int:value:"$volume" "Volume: ${volume}%"
fi
`

func TestADunstVolumeScript(t *testing.T) {
	onBoth(t, func(t *testing.T, s *session) {
		s.startDaemon(patient + "[durations]\nshort_ms = 300000\n[theme]\naccent = '#ffff00'")
		script := s.desk.WriteFile("volume.sh", volumeScript)
		for _, volume := range []string{"0", "20", "140", "65"} {
			s.desk.Run("sh", script, volume)
		}
		s.awaitColor(0, color.RGBA{0xff, 0xff, 0, 0xff}, "a bar", func(bar image.Rectangle) bool { return bar.Dx() > 100 })
		expectTexts(t, s.list(), "Volume: 65%")
		s.list()[0].expect(t, record{"app": "changeVolume", "progress": uint32(65), "priority": "low"})
		s.expectEvents(event{s.list()[0]["id"].(uint32), shown})
	})
}

func TestDunstsColourHints(t *testing.T) {
	s := start(t, patient)
	isWide := func(area image.Rectangle) bool { return area.Dx() > 100 }
	s.desk.Run("dunstify", "-r", "7", "-t", "0", "-h", "int:value:90", "-h", "string:hlcolor:"+hex(red)+",#fff", "-h", "string:frcolor:yellow", "Volume")
	s.awaitColor(0, red, "the bar", isWide)
	s.awaitColor(0, color.RGBA{0xff, 0xff, 0, 0xff}, "the frame", isWide)
	s.notify(notice{replaces: 7, summary: "Volume", hints: options{"value": 90, "hlcolor": []string{hex(green), "#fff"}}})
	s.awaitColor(0, green, "the start of the gradient", isWide)
}

func TestSloppySendersLoseNoWords(t *testing.T) {
	s := start(t, patient)
	huge := strings.Repeat("x", 100_000)
	for _, step := range []struct {
		notice notice
		want   record
	}{
		{notice{summary: "No name"}, record{"app": "unknown", "text": "No name"}},
		{notice{summary: "S", hints: options{"desktop-entry": "org.telegram.desktop"}}, record{"app": "org.telegram.desktop"}},
		{notice{app: "Only a name"}, record{"title": "", "text": ""}},
		{notice{app: "Only a name", icon: "no-such-icon"}, record{"title": "", "text": ""}},
		{notice{body: "Only a body"}, record{"title": "", "text": "Only a body"}},
		{notice{summary: "<b>Plain</b> &amp;", body: " "}, record{"title": "", "text": "<b>Plain</b> &amp;"}},
		{notice{body: "R&D <b>open <ann@example.org> a < b"}, record{"text": "R&D open <ann@example.org> a < b"}},
		{notice{body: `<a href="https://example.org">link</a> <img src="/a.png" alt="cat"/>`}, record{"text": "link cat"}},
		{notice{app: huge, summary: huge, body: huge, icon: huge}, record{"app": huge[:255], "text": huge[:4096]}},
		{notice{summary: "S", hints: options{"urgency": int32(2), "value": 41.6}}, record{"priority": "high", "progress": uint32(42)}},
		{notice{summary: "S", hints: options{"urgency": "critical", "value": "42%"}}, record{"priority": "high", "progress": uint32(42)}},
		{notice{summary: "S", hints: options{"urgency": uint64(7), "value": uint16(150)}}, record{"priority": "high", "progress": uint32(150)}},
		{notice{summary: "S", hints: options{"value": 65536}}, record{"progress": uint32(200)}},
		{notice{summary: "\x1b[1mBuild\x1b[0m", body: "<b>\x1b[31m\x1b[Kfailed</b>\x1b[m"}, record{"title": "Build", "text": "failed"}},
		{notice{summary: "S", hints: options{"x-dunst-stack-tag": "b", "synchronous": "a", "private-synchronous": "c"}}, record{"token": "tag:a"}},
		{notice{summary: "S", hints: options{"urgency": []string{}, "value": -1}}, record{"priority": "normal", "progress": nil}},
		{notice{summary: "S", hints: options{"value": math.NaN(), "bgcolor": 5, "transient": "perhaps", "x": 1}}, record{"progress": nil}},
		{notice{summary: "S", hints: options{"image-data": "nonsense", "value": 5}}, record{"progress": uint32(5)}},
		{notice{summary: "S", hints: options{"image-data": rawImage{1 << 30, -1, 0, true, 8, 4, []byte{1}}}}, record{"text": "S"}},
		{notice{summary: "S", icon: s.desk.Dir, hints: options{"image-path": "relative/path.png"}}, record{"text": "S"}},
		{notice{summary: "S", icon: s.desk.WriteFile("cut.png", string(swatch(t, 64, 64, red)[:50]))}, record{"text": "S"}},
	} {
		id := s.notify(step.notice)
		s.awaitShown(id)
		s.list()[0].expect(t, step.want)
		s.dismiss(id)
	}
}

func TestSloppySendersKeepTheirPictures(t *testing.T) {
	s := start(t, patient)
	wrongStride, wrongChannels := rawSwatch(red), rawSwatch(green)
	wrongStride.Stride, wrongChannels.Channels = 8, 3
	s.notify(notice{replaces: 1000, summary: "S", hints: options{"image-data": wrongStride}})
	s.awaitIcon(red)
	s.notify(notice{replaces: 1000, summary: "S", hints: options{"image-data": wrongChannels}})
	s.awaitIcon(green)
}

func TestSloppySendersMayUseTheWrongTypes(t *testing.T) {
	s := start(t, patient+"[durations]\nshort_ms = 100")
	// A shell script's: dbus-send has no variants, and every number is an int32.
	s.desk.Run("dbus-send", "--session", "--print-reply", "--dest="+notificationsName, notificationsPath, notificationsName+".Notify",
		"string:script", "int32:0", "string:", "string:From dbus-send", "string:", "array:string:", "dict:string:string:value,30", "int32:0")
	s.list()[0].expect(t, record{"text": "From dbus-send", "progress": uint32(30)})
	s.must("DismissAllToasts")

	// A binding's: -1 in the wrong type, and empty containers of a guessed one.
	var id uint32
	testdesk.Must(t, s.callNotifications("Notify", "app", int32(-1), "", "S", "", []any{}, options{}, uint32(math.MaxUint32)).Store(&id))
	if id == math.MaxUint32 {
		t.Error("a replaces_id of -1 was taken for an id")
	}
	s.awaitClosed(id, closedExpired)
}

func TestAPictureThatTheQueueHasNoRoomForCostsOnlyItself(t *testing.T) {
	s := start(t, patient)
	s.fillWithImages()
	s.notify(notice{summary: "Still shown", hints: options{"image-data": rawSwatch(red)}})
	s.list()[8].expect(t, record{"text": "Still shown"})
}

// hugePictureScript sends a picture that is larger than the daemon reads.
const hugePictureScript = `
from gi.repository import Gio, GLib
pixels = GLib.Variant.new_from_bytes(GLib.VariantType("ay"), GLib.Bytes(bytes(4000 * 3000 * 4)), True)
numbers = [GLib.Variant(*field) for field in zip("iiibii", (4000, 3000, 16000, True, 8, 4))]
Gio.bus_get_sync(Gio.BusType.SESSION).call_sync("org.freedesktop.Notifications", "/org/freedesktop/Notifications",
    "org.freedesktop.Notifications", "Notify", GLib.Variant("(susssasa{sv}i)",
    ("camera", 0, "", "Screenshot saved", "", [], {"image-data": GLib.Variant.new_tuple(*numbers, pixels)}, -1)), None, 0, -1)
`

func TestAHugePictureCostsOnlyItself(t *testing.T) {
	s := start(t, patient+"[durations]\nshort_ms = 100")
	s.desk.Run(python, "-c", hugePictureScript)
	s.eventually("the notification to end", func() bool { return len(s.history()) == 1 })
	s.history()[0].expect(t, record{"text": "Screenshot saved", "shown": true, "reason": "expired"})
}
