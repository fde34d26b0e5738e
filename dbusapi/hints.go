package dbusapi

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/internal/draw/richtext"
	"github.com/toastd/toastd/internal/wire/buswire"
)

// stackTagHints name a notification that later ones with the same tag replace.
var stackTagHints = []string{"x-canonical-private-synchronous", "x-dunst-stack-tag", "private-synchronous", "synchronous"}

// hints holds what a notification's hints say that has no place in its request.
type hints struct {
	desktopEntry string
}

// readText reads Notify's summary and body.
func (n *notification) readText(summary, body string) {
	content := &n.request.Content
	content.Title = value.Clip(summary, model.MaxText)
	content.Text, content.Spans = richtext.Parse(value.Clip(body, model.MaxText))
	if model.IsBlank(content.Text) {
		// One line alone is a toast's text, not a heading.
		content.Title, content.Text, content.Spans = "", content.Title, nil
	}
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
