package dbusapi

import (
	"math"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/value"
	"github.com/toastd/toastd/internal/wire/buswire"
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
	request  manager.Request
	replaces noticeID
	hints
	pictures pictures
}

// readNotification reads Notify's arguments. Those of a truncated call stop in its hints.
func readNotification(args []buswire.Item, truncated bool, cfg *config.Config) *notification {
	n := &notification{replaces: noticeID(max(0, args[1].Value().Int))}
	n.request.App = value.Clip(strings.TrimSpace(args[0].Text()), model.MaxName)
	n.pictures.takeAppIcon(args[2])
	n.readText(args[3].Text(), args[4].Text())
	n.readHints(args[6])
	timeoutMS := args[7].Value().Int
	if truncated || timeoutMS == math.MaxUint32 { // That is -1 in an unsigned type.
		timeoutMS = defaultTimeout
	}
	n.request.Duration = n.duration(timeoutMS, cfg)
	return n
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
