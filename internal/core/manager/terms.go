package manager

import (
	"time"
	"unicode/utf8"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

// criticalStyle is the look of a critical notification that no rule has styled.
const criticalStyle = "critical"

// timePerCharacter is the pace of a quick reader, about 260 words a minute.
const timePerCharacter = 45 * time.Millisecond

// setTerms decides how the queue treats a request that the rules have been applied to.
func (s *State) setTerms(r *model.Request, v verdict) {
	cfg, content := s.Config(), &r.Content
	if r.IsImmediate() {
		content.Priority = value.Some(model.High)
	}
	content.Lane = value.Some(s.laneOf(content))
	r.Span = cfg.Duration(r.Duration)
	r.ReadingTime = s.readingTime(content)
	r.WaitsForUser = (needsTheUser(r) || cfg.IdleHoldsToasts) && !isFleeting(r)
	r.NewestOf = v.newestOf
	r.Unlisted = v.unlisted || r.Transient || r.IsImmediate()
	switch {
	case r.Summary.Count > 0:
		r.Span = max(cfg.Duration(value.Long), r.ReadingTime)
		r.BusySpan = r.Span
		r.WaitsForUser = true
	case r.Replays != 0:
		r.Span = max(cfg.Duration(value.Long), min(r.ReadingTime, cfg.Scaled(cfg.MaxNotificationTimeout)))
	case r.Notification && r.Priority() != model.High && !v.setsDuration && cfg.BusyTimeout > 0:
		// Senders choose timeouts for daemons that show many notifications at once.
		r.BusySpan = max(cfg.Scaled(cfg.BusyTimeout), r.ReadingTime)
	}
}

func (s *State) laneOf(content *model.Content) model.Lane {
	switch {
	case content.Delivery.Value == model.Immediate:
		return model.Status
	case !s.Config().Lanes:
		return model.Message
	case content.Progress.Set:
		return content.Lane.Or(model.Status)
	}
	return content.Lane.Or(model.Message)
}

func (s *State) readingTime(content *model.Content) time.Duration {
	characters := utf8.RuneCountInString(content.Title) + utf8.RuneCountInString(content.Text)
	return s.Config().Scaled(max(s.Config().Short, time.Duration(characters)*timePerCharacter))
}
