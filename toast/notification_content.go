package toast

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"os"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/godbus/dbus/v5"
)

const (
	noLevel = -1
	// longestSummary is about what GNOME Shell has room for. It never wraps one.
	longestSummary = 45
	// largestIcon, in pixels, keeps a photo from being sent raw.
	largestIcon = 256
)

// urgencies has every word that toastd takes for a priority.
var urgencies = map[string]byte{
	"low": 0, "min": 0, "0": 0,
	"": 1, "normal": 1, "medium": 1, "1": 1,
	"high": 2, "critical": 2, "urgent": 2, "max": 2, "2": 2,
}

// styleIcons stand in for the styles' symbols.
var styleIcons = map[Style]string{
	Info: "dialog-information", Success: "emblem-default", Warning: "dialog-warning", Error: "dialog-error", Critical: "dialog-error",
}

// content is the part of a request that a notification can carry.
type content struct {
	app, title, text, icon string
	level                  int
	duration               time.Duration
	// timeout is in milliseconds, or -1 for the server's own.
	timeout int32
	hints   map[string]dbus.Variant
}

// contentOf makes the checks that toastd would have made of that part.
func contentOf(app string, r request) (content, error) {
	c := content{app: app, title: r.word("title"), text: mend(r.text), level: noLevel, duration: r.duration}
	urgency, ok := urgencies[strings.ToLower(r.word("priority"))]
	if !ok {
		return c, invalid(`option "priority": got %.120q, want low, normal or high`, r.word("priority"))
	}
	// Toasts are brief, so only a result that must be seen stays in the server's list.
	isAssured := strings.EqualFold(r.word("delivery"), string(Assured))
	c.hints = map[string]dbus.Variant{"urgency": dbus.MakeVariant(urgency), "transient": dbus.MakeVariant(!isAssured)}

	if progress, ok := r.options["progress"]; ok {
		level, err := strconv.Atoi(strings.TrimSuffix(fmt.Sprint(progress.Value()), "%"))
		if err != nil || level < 0 || level > maxLevel {
			return c, invalid(`option "progress": got %.120v, want 0 to %d`, fmt.Sprint(progress.Value()), maxLevel)
		}
		c.level = level
		c.hints["value"] = dbus.MakeVariant(int32(min(level, 100)))
	}

	c.icon = cmp.Or(r.word("icon"), styleIcons[Style(strings.ToLower(r.word("style")))])
	if belowHome, ok := strings.CutPrefix(c.icon, "~/"); ok {
		c.icon = mend(os.Getenv("HOME")) + "/" + belowHome
	}
	pixels, hasPixels := rawImageOf(r.options["icon"].Value())
	if hasPixels {
		c.icon, c.hints["image-data"] = "", dbus.MakeVariant(pixels)
	}

	named, isNamed := map[time.Duration]time.Duration{Short: 2 * time.Second, Long: 3500 * time.Millisecond}[r.duration]
	c.duration = cmp.Or(named, r.duration)
	c.timeout = int32(c.duration.Milliseconds())
	if isAssured && isNamed {
		c.timeout = -1
	}

	switch {
	case app == "":
		return c, invalid(`app: got "", want a name`)
	case c.title+c.text+c.icon == "" && c.level == noLevel && !hasPixels:
		return c, invalid(`text: got "", want some words: a notification server would have nothing to show`)
	}
	return c, cmp.Or(checkSize("app", len(app), maxName), checkSize("token", len(r.token), maxName))
}

// method is the call to Notify.
func (c content) method(s server, replaces ID) method {
	summary, body := c.title, c.text
	if summary == "" && utf8.RuneCountInString(body) <= longestSummary && !strings.Contains(body, "\n") {
		summary, body = body, ""
	}
	summary = cmp.Or(summary, c.app)
	if c.level != noLevel && !s.showsLevels {
		body = strings.TrimSuffix(fmt.Sprintf("%d%% · %s", c.level, body), " · ")
	}
	switch {
	case body != "" && !s.hasBody:
		summary, body = summary+": "+body, ""
	case s.readsMarkup:
		// A summary is never markup.
		body = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(body)
	}
	return serverMethod(s.name, "Notify",
		arg{"app", c.app}, arg{"id", replaces}, arg{"icon", c.icon}, arg{"title", summary}, arg{"text", body},
		arg{"actions", []string{}}, arg{"hints", c.hints}, arg{"duration", c.timeout})
}

// rawImage is the specification's image-data.
type rawImage struct {
	Width, Height, Stride   int32
	HasAlpha                bool
	BitsPerSample, Channels int32
	Pixels                  []byte
}

// rawImageOf decodes an option from setBytes, if this program knows its format.
func rawImageOf(option any) (raw rawImage, ok bool) {
	encoded, _ := option.([]byte)
	if words, ok := option.([]uint32); ok {
		encoded, _ = binary.Append(nil, binary.NativeEndian, words) // Words always fit.
	}
	size, _, err := image.DecodeConfig(bytes.NewReader(encoded))
	if err != nil || int64(size.Width)*int64(size.Height) > maxPixels {
		return raw, false
	}
	picture, _, err := image.Decode(bytes.NewReader(encoded))
	if err != nil || picture.Bounds().Empty() {
		return raw, false
	}
	bounds := picture.Bounds()
	step := (max(bounds.Dx(), bounds.Dy())-1)/largestIcon + 1
	for y := bounds.Min.Y; y < bounds.Max.Y; y += step {
		for x := bounds.Min.X; x < bounds.Max.X; x += step {
			pixel := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA)
			raw.Pixels = append(raw.Pixels, pixel.R, pixel.G, pixel.B, pixel.A)
		}
		raw.Height++
	}
	raw.Stride = int32(len(raw.Pixels)) / raw.Height
	raw.Width, raw.HasAlpha, raw.BitsPerSample, raw.Channels = raw.Stride/4, true, 8, 4
	return raw, true
}
