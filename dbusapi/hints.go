package dbusapi

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/wire/buswire"
)

// stackTagHints name a notification that later ones with the same tag replace.
// Of several, the first in this list counts, as it does in dunst.
var stackTagHints = []string{"synchronous", "private-synchronous", "x-canonical-private-synchronous", "x-dunst-stack-tag"}

// hints holds what a notification's hints say that has no place in its request.
type hints struct {
	desktopEntry string
	// stackTagRank is the place in stackTagHints of the tag that was taken.
	stackTagRank value.Optional[int]
}

// readText reads Notify's summary and body.
func (n *notification) readText(summary, body string) {
	content := &n.request.Content
	content.Title = value.Clip(value.StripEscapes(summary), model.MaxText)
	var anchors []richtext.Anchor
	content.Text, content.Spans, anchors = richtext.Parse(value.Clip(value.StripEscapes(body), model.MaxText))
	n.request.URLs = richtext.Links(content.Title, content.Text, anchors)
	if !content.HasText() {
		// One line alone is a toast's text, not a heading.
		content.Text = content.Title
		content.Title = ""
		content.Spans = nil
	}
	content.Spans = richtext.AlignColumns(content.Text, content.Spans)
}

// readHints reads Notify's hints.
func (n *notification) readHints(all buswire.Item) {
	for key, hint := range all.Entries() {
		if !n.pictures.takeHint(key.Text, hint) {
			n.readHint(key.Text, hint)
		}
	}
}

func (n *notification) readHint(key string, hint buswire.Item) {
	content := &n.request.Content
	switch key {
	case "urgency":
		content.Priority = urgency(hint.Value()).Over(content.Priority)
	case "value":
		// A negative value means none.
		if percent, ok := hint.Value().Percent(); ok && percent >= 0 {
			content.Progress = value.Some(int(math.Round(min(percent, value.MaxLevel))))
		}
	case "transient":
		isTrue, _ := hint.Value().AsBool()
		n.request.Transient = isTrue || hint.Value().Int > 0
	case "category":
		n.request.Category = value.Clip(hint.Text(), model.MaxName)
	case "desktop-entry":
		// An ending of ".desktop" stays, as it may be part of the id: org.telegram.desktop.
		n.desktopEntry = value.Clip(hint.Text(), model.MaxName)
	case "bgcolor":
		_ = content.Background.Take(hint.Value().AsColor())
	case "fgcolor":
		_ = content.Foreground.Take(hint.Value().AsColor())
	case "frcolor":
		_ = content.FrameColor.Take(hint.Value().AsColor())
	case "hlcolor":
		_ = content.BarColor.Take(firstColor(hint).AsColor())
	default:
		if rank := slices.Index(stackTagHints, key); rank >= 0 && rank <= n.stackTagRank.Or(rank) {
			n.stackTagRank = value.Some(rank)
			// notify-osd's tag may be empty, or not a string at all.
			n.request.Token = value.Clip("tag:"+cmp.Or(hint.Text(), strings.Trim(hint.Value().String(), `"`)), model.MaxName)
		}
	}
}

// firstColor takes one colour of dunst's gradient, which is an array of strings.
// notify-send cannot send one, so people also write "#f00,#0f0".
func firstColor(hint buswire.Item) value.Value {
	for element := range hint.Elements() {
		return element.Value()
	}
	if first, _, isList := strings.Cut(hint.Text(), ","); isList && strings.HasPrefix(first, "#") {
		return value.Of(first)
	}
	return hint.Value()
}

func urgency(v value.Value) (priority value.Optional[model.Priority]) {
	if level, ok := v.Number(); ok {
		return value.Some(model.Priority(max(0, min(level, float64(model.High)))))
	}
	_ = priority.Take(model.ParsePriority(v))
	return priority
}
