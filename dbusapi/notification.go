package dbusapi

import (
	"hash/fnv"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
	"github.com/toastd/toastd/internal/wire/buswire"
)

// unknownApp names a sender that does not name itself.
const unknownApp = "unknown"

// The values of expire_timeout that are not milliseconds.
const (
	defaultTimeout = -1
	neverExpires   = 0
)

const (
	// timePerCharacter is added to the default timeout for each character.
	timePerCharacter = 50 * time.Millisecond
	// timeToAct is added to it if there are actions, to reach the key that invokes one.
	timeToAct = 3 * time.Second
)

// A notification is a Notify call on its way to being a toast. Reading one
// never fails: what cannot be used is left out.
type notification struct {
	request   model.Request
	replaces  notificationID
	timeoutMS int64
	hints
	pictures pictures
}

// readNotification reads Notify's arguments. Those of a truncated call stop in its hints.
func readNotification(args []buswire.Item, truncated bool, cfg *config.Config) *notification {
	n := &notification{replaces: notificationID(max(0, args[1].Value().Int)), timeoutMS: args[7].Value().Int}
	if truncated || n.timeoutMS == math.MaxUint32 { // That is -1 in an unsigned type.
		n.timeoutMS = defaultTimeout
	}
	summary := args[3].Text()
	n.request.Notification = true
	n.request.App = value.Clip(strings.TrimSpace(args[0].Text()), model.MaxName)
	n.pictures.takeAppIcon(args[2])
	n.readText(summary, args[4].Text())
	n.readHints(args[6])
	n.readActions(args[5], args[6])
	n.request.Duration = n.duration(cfg)
	n.chooseLaneAndToken(summary)
	return n
}

func (n *notification) duration(cfg *config.Config) value.Duration {
	content := &n.request.Content
	timeoutMS, longest := n.timeoutMS, cfg.MaxNotificationTimeout.Milliseconds()
	isMessage := !content.Progress.Set && n.request.Token == ""
	configured, isConfigured := cfg.DefaultTimeout(n.request.Priority())
	switch {
	case timeoutMS < 0 && isMessage && isConfigured:
		return value.Duration(configured.Milliseconds())
	case timeoutMS == neverExpires, timeoutMS < 0 && isMessage && n.request.Priority() == model.High:
		timeoutMS = longest
	case timeoutMS < 0:
		characters := utf8.RuneCountInString(content.Title) + utf8.RuneCountInString(content.Text)
		span := cfg.Short + time.Duration(characters)*timePerCharacter
		if len(n.request.Actions) > 0 {
			span += timeToAct
		}
		timeoutMS = span.Milliseconds()
	}
	return value.Duration(max(int64(value.MinDuration), min(timeoutMS, longest)))
}

// chooseLaneAndToken decides what a later notification must have to update this
// one. A stack tag has already given it a token.
func (n *notification) chooseLaneAndToken(summary string) {
	r := &n.request
	switch {
	case r.Token != "":
		r.Content.Lane = r.Content.Lane.Over(value.Some(model.Status))
	case n.replaces != 0:
		r.Token = n.replaces.token()
	case r.Content.Progress.Set:
		r.Token = levelToken(summary)
	}
}

// levelToken names the bar of a script that gives neither a tag nor an id. It
// keeps the summary's letters, so "Volume 40%" and "Volume 45%" are one bar and
// "Brightness" is another. Signals and logs carry tokens, so it is a hash.
func levelToken(summary string) string {
	hash := fnv.New32a()
	for _, r := range summary {
		if unicode.IsLetter(r) {
			hash.Write(utf8.AppendRune(nil, r))
		}
	}
	return "level:" + strconv.FormatUint(uint64(hash.Sum32()), 16)
}
