package dbusapi

import (
	"cmp"
	"errors"
	"log/slog"
	"math"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/internal/draw/icontheme"
	"github.com/toastd/toastd/internal/draw/images"
	"github.com/toastd/toastd/internal/draw/richtext"
	"github.com/toastd/toastd/internal/wire/buswire"
)

// stackTagHints name a notification that later ones with the same tag replace.
var stackTagHints = []string{"x-canonical-private-synchronous", "x-dunst-stack-tag", "private-synchronous", "synchronous"}

// The places that a picture can come from, in the specification's order of preference.
const (
	fromImageData = iota
	fromOldImageData
	fromImagePath
	fromAppIcon
	fromIconData
	pictureSources
)

// unknownApp names a sender that does not name itself.
const unknownApp = "unknown"

// defaultTimeout leaves the timeout to the server.
const defaultTimeout = -1

// readingTime is added to the default timeout for each character.
const readingTime = 50 * time.Millisecond

// A notification is a Notify call on its way to being a toast. Reading one
// never fails: what cannot be used is left out.
type notification struct {
	request      manager.Request
	replaces     noticeID
	desktopEntry string
	pictures     [pictureSources]buswire.Item
}

// readNotification reads Notify's arguments. Those of a truncated call stop in its hints.
func readNotification(args []buswire.Item, truncated bool, cfg *config.Config) *notification {
	n := &notification{replaces: noticeID(max(0, args[1].Value().Int))}
	n.request.App = value.Clip(strings.TrimSpace(args[0].Text()), model.MaxName)
	n.pictures[fromAppIcon] = args[2]
	content := &n.request.Content
	content.Title = value.Clip(args[3].Text(), model.MaxText)
	content.Text, content.Spans = richtext.Parse(value.Clip(args[4].Text(), model.MaxText))
	if model.IsBlank(content.Text) {
		// One line alone is a toast's text, not a heading.
		content.Title, content.Text, content.Spans = "", content.Title, nil
	}
	for key, hint := range args[6].Entries() {
		n.readHint(key.Text, hint)
	}
	timeoutMS := args[7].Value().Int
	if truncated || timeoutMS == math.MaxUint32 { // That is -1 in an unsigned type.
		timeoutMS = defaultTimeout
	}
	n.request.Duration = n.duration(timeoutMS, cfg)
	return n
}

func (n *notification) readHint(key string, hint buswire.Item) {
	content := &n.request.Content
	switch key {
	case "urgency":
		content.Priority = urgency(hint.Value()).Over(content.Priority)
	case "value":
		v := hint.Value()
		v.Text = strings.TrimSuffix(strings.TrimSpace(v.Text), "%")
		// Volume goes past 100, and a negative value means none.
		if percent, ok := v.Number(); ok && percent >= 0 {
			content.Progress = value.Some(int(math.Round(min(percent, 100))))
		}
	case "transient":
		n.request.Transient, _ = hint.Value().AsBool()
	case "desktop-entry":
		n.desktopEntry = value.Clip(strings.TrimSuffix(hint.Text(), ".desktop"), model.MaxName)
	case "image-data":
		n.pictures[fromImageData] = hint
	case "image_data":
		n.pictures[fromOldImageData] = hint
	case "image-path", "image_path":
		n.pictures[fromImagePath] = hint
	case "icon_data":
		n.pictures[fromIconData] = hint
	case "bgcolor":
		_ = content.Background.Take(hint.Value().AsColor())
	case "fgcolor":
		_ = content.Foreground.Take(hint.Value().AsColor())
	default:
		if slices.Contains(stackTagHints, key) {
			// notify-osd's tag may be empty, or not a string at all.
			n.request.Token = value.Clip("tag:"+cmp.Or(hint.Text(), strings.Trim(hint.Value().String(), `"`)), model.MaxName)
		}
	}
}

func urgency(v value.Value) (priority value.Optional[model.Priority]) {
	if level, ok := v.Number(); ok {
		return value.Some(model.Priority(max(0, min(level, float64(model.High)))))
	}
	_ = priority.Take(value.Keywords[model.Priority]{"low", "normal", "critical"}.Parse(v))
	return priority
}

func (n *notification) duration(timeoutMS int64, cfg *config.Config) value.Duration {
	content := &n.request.Content
	longest := cfg.MaxNotificationTimeout.Milliseconds()
	switch critical := content.Priority.Value == model.High; {
	case timeoutMS == 0, timeoutMS < 0 && critical && !content.Progress.Set && n.request.Token == "":
		timeoutMS = longest
	case timeoutMS < 0:
		characters := utf8.RuneCountInString(content.Title) + utf8.RuneCountInString(content.Text)
		timeoutMS = (cfg.Short + time.Duration(characters)*readingTime).Milliseconds()
	}
	return value.Duration(max(int64(value.MinDuration), min(timeoutMS, longest)))
}

func (n *notification) readsFiles() bool {
	return n.desktopEntry != "" || slices.ContainsFunc(n.pictures[:], func(p buswire.Item) bool { return model.IsPath(p.Text()) })
}

// complete finds the picture and the app's name, which may read files.
func (n *notification) complete(getenv func(string) string, log *slog.Logger) {
	r := &n.request
	r.App = cmp.Or(r.App, n.desktopEntry, unknownApp)
	try := func(icon *images.Source, err error) {
		if r.Content.Icon = icon; err != nil {
			r.Content.Icon = nil
			log.Debug("ignoring a notification's picture", "app", r.App, "error", err)
		}
	}
	for _, picture := range n.pictures {
		if r.Content.Icon == nil && picture.Signature != "" {
			try(readPicture(picture))
		}
	}
	name := r.App
	if r.Content.Icon == nil && n.desktopEntry != "" {
		if entryName, icon, ok := icontheme.DesktopEntry(getenv, n.desktopEntry); ok {
			name = cmp.Or(entryName, name)
			try(readIcon(value.Of(icon)))
		}
	}
	// A theme icon may turn out to be missing, so it is not enough to draw.
	if model.IsBlank(r.Content.Text) && !r.Content.Progress.Set && r.Content.Icon.Bytes() == 0 {
		if r.Content.Text, r.Content.Spans = name, nil; model.IsBlank(name) {
			r.Content.Text = unknownApp
		}
	}
}

func readPicture(picture buswire.Item) (*images.Source, error) {
	fields := picture.Fields()
	if len(fields) != 7 {
		return readIcon(picture.Value())
	}
	number := func(i int) int {
		n, _ := fields[i].Value().AsInt(math.MinInt32, math.MaxInt32)
		return n
	}
	hasAlpha, _ := fields[3].Value().AsBool()
	return images.FromRaw(images.Raw{
		Width: number(0), Height: number(1), Stride: number(2), HasAlpha: hasAlpha,
		Bits: number(4), Channels: number(5), Data: fields[6].Value().Bytes,
	})
}

// readIcon is model.ParseIcon, except that a missing file gives way to the next picture.
func readIcon(v value.Value) (*images.Source, error) {
	icon, err := model.ParseIcon(v)
	if err == nil && model.IsPath(v.Text) && icon.Bytes() == 0 {
		return nil, errors.New("no such file: " + v.String())
	}
	return icon, err
}
