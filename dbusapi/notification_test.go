package dbusapi

import (
	"fmt"
	"image/color"
	"math"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/value"
)

// read is the request that a notification makes in an empty queue.
func (r *rig) read(n notifyArgs) model.Request {
	r.t.Helper()
	testdesk.Must(r.t, r.call("DismissAllToasts").Err)
	return r.request(r.notify(n))
}

func TestANotificationsWords(t *testing.T) {
	r := newRig(t, "")
	huge := strings.Repeat("é", 40_000)
	for _, c := range []struct {
		sent             notifyArgs
		app, title, text string
	}{
		{notifyArgs{app: " mail ", summary: "Ann", body: "<b>R&amp;D</b>"}, "mail", "Ann", "R&D"},
		{notifyArgs{summary: "<b>Alone</b>", body: " "}, "unknown", "", "<b>Alone</b>"},
		{notifyArgs{summary: "\x1b[1mBuild\x1b[0m", body: "\x1b[31mfailed"}, "unknown", "Build", "failed"},
		{notifyArgs{body: "Hi", hints: dict{"desktop-entry": "org.telegram.desktop"}}, "org.telegram.desktop", "", "Hi"},
		{notifyArgs{app: "Named", body: "Hi", hints: dict{"desktop-entry": "other"}}, "Named", "", "Hi"},
		{notifyArgs{app: huge, summary: huge, body: huge}, huge[:254], huge[:model.MaxText], huge[:model.MaxText]},
		{notifyArgs{summary: "Ann", body: "Hi", actions: []string{"a", "A"}, hints: dict{originHint: "chat.example"}}, "unknown", "Ann · chat.example", "Hi"},
		{notifyArgs{body: "Hi", actions: []string{"a", "A"}, hints: dict{originHint: "chat.example"}}, "unknown", "chat.example", "Hi"},
	} {
		got := r.read(c.sent)
		equal(t, "the app, title and text", [3]string{got.App, got.Content.Title, got.Content.Text}, [3]string{c.app, c.title, c.text})
	}
}

func TestANotificationsLinksAndCategory(t *testing.T) {
	got := newRig(t, "").read(notifyArgs{
		summary: "https://a.example", body: `<a href="https://b.example">Read</a> https://c.example, https://a.example`,
		hints: dict{"category": "im.received"},
	})
	equal(t, "the links", got.URLs, []string{"https://a.example", "https://b.example", "https://c.example"})
	equal(t, "the category", got.Category, "im.received")
}

func TestHintsThatOrderANotification(t *testing.T) {
	r := newRig(t, "")
	level := levelToken("Text")
	for _, c := range []struct {
		hints dict
		want  string
	}{
		{nil, "normal message"},
		{dict{"urgency": byte(0)}, "low message"},
		{dict{"urgency": uint64(7)}, "high message"},
		{dict{"urgency": "critical"}, "high message"},
		{dict{"urgency": []string{}, "value": -1, "transient": "perhaps", "unheard-of": 1}, "normal message"},
		{dict{"transient": true}, "normal message transient"},
		{dict{"transient": int32(1)}, "normal message transient"},
		{dict{"value": 41.6}, "normal status 42% " + level},
		{dict{"value": "42%"}, "normal status 42% " + level},
		{dict{"value": 65536}, "normal status 200% " + level},
		{dict{"value": math.NaN()}, "normal message"},
		{dict{"value": 5, "x-dunst-stack-tag": "b", "synchronous": "a", "private-synchronous": "c"}, "normal status 5% tag:a"},
		{dict{"x-canonical-private-synchronous": true}, "normal status tag:true"},
	} {
		request := r.read(notifyArgs{summary: "Text", hints: c.hints})
		got := fmt.Sprint(request.Priority(), " ", request.Lane())
		if request.Transient {
			got += " transient"
		}
		if progress := request.Content.Progress; progress.Set {
			got += fmt.Sprintf(" %d%%", progress.Value)
		}
		equal(t, fmt.Sprint(c.hints), strings.TrimSpace(got+" "+request.Token), c.want)
	}
}

func TestColourHints(t *testing.T) {
	r := newRig(t, "")
	red, blue := value.Some(color.NRGBA{R: 0xff, A: 0xff}), value.Some(color.NRGBA{B: 0xff, A: 0xff})
	for _, bar := range []any{"#f00", "#f00,#fff", []string{"red", "white"}} {
		got := r.read(notifyArgs{summary: "Text", hints: dict{"bgcolor": "blue", "fgcolor": 5, "frcolor": "#ff0000", "hlcolor": bar}}).Content
		equal(t, "the colours", []value.Optional[color.NRGBA]{got.Background, got.Foreground, got.FrameColor, got.BarColor},
			[]value.Optional[color.NRGBA]{blue, {}, red, red})
	}
}

func TestANotificationsDuration(t *testing.T) {
	r := newRig(t, "")
	const usual, longest = 2000 + 500, 15_000
	critical := dict{"urgency": byte(2)}
	page, fromChromium := []string{"default", "", "settings", ""}, dict{"desktop-entry": "chromium", "urgency": byte(2)}
	for name, c := range map[string]struct {
		sent notifyArgs
		want value.Duration
	}{
		"default":          {notifyArgs{timeout: -1}, usual},
		"with actions":     {notifyArgs{timeout: -1, actions: page}, usual + 3000},
		"as asked":         {notifyArgs{timeout: 700}, 700},
		"too short":        {notifyArgs{timeout: 1}, value.MinDuration},
		"too long":         {notifyArgs{timeout: 86_400_000}, longest},
		"never":            {notifyArgs{}, longest},
		"critical":         {notifyArgs{timeout: -1, hints: critical}, longest},
		"a critical level": {notifyArgs{timeout: -1, hints: dict{"urgency": byte(2), "value": 5}}, usual},
		"a web page":       {notifyArgs{timeout: chromiumTimeoutMS, actions: page, hints: dict{"desktop-entry": "chromium"}}, usual + 3000},
	} {
		c.sent.summary = "Ten letter"
		equal(t, name, r.read(c.sent).Duration, c.want)
	}
	staying := r.read(notifyArgs{summary: "Text", actions: page, hints: fromChromium})
	equal(t, "the priority of a web page that asks to stay", staying.Priority(), model.Normal)
}

func TestABadPictureCostsOnlyItself(t *testing.T) {
	r := newRig(t, "")
	type raw struct {
		Width, Height, Stride int32
		HasAlpha              bool
		Bits, Channels        int32
		Data                  []byte
	}
	pixels := make([]byte, 8*8*4)
	for _, bad := range []any{"no/such", raw{1 << 30, -1, 0, true, 8, 4, []byte{1}}, 7} {
		got := r.read(notifyArgs{summary: "Text", hints: dict{"image-data": bad, "icon_data": raw{8, 8, 32, true, 8, 4, pixels}}})
		equal(t, "the text and the next picture's size", []any{got.Content.Text, got.ImageBytes}, []any{"Text", len(pixels)})
	}
	equal(t, "an empty notification has an icon", r.read(notifyArgs{}).Content.Icon != nil, true)
}

func TestALevelIsKnownByTheLettersOfItsSummary(t *testing.T) {
	for _, same := range []string{"Volume: 5%", "🔊 Volume 100 %", "Volume ▮▮▯▯"} {
		if levelToken(same) != levelToken("Volume") {
			t.Errorf("%q would get a bar of its own", same)
		}
	}
	if levelToken("音量 5") == levelToken("亮度 5") {
		t.Error("volume and brightness would share a bar")
	}
}
