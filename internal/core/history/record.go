package history

import (
	"slices"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

// maxBriefText bounds the memory of the history and the size of a list.
const maxBriefText = 4096

// Record describes a toast in the queue or in the history.
type Record struct {
	ID                      model.ID
	App, Token, Title, Text string
	URLs                    []string
	Progress                value.Optional[int]
	Priority                model.Priority
	Lane                    model.Lane
	// Actions is empty once it has ended.
	Actions        []model.Action
	Accepted       time.Time
	Owned, Private bool
	// Visible is whether it is on screen, and Shown whether it has ever been.
	Visible, Shown bool

	// Reason is set once it has ended.
	Reason model.Reason
	// Missed is set until the user shows or clears it.
	Missed bool
	// RanOut is when it ended, for one that is missed if the user proves to have been away by then.
	RanOut time.Time
}

// IsBar tells a level or a running job from a message.
func (r *Record) IsBar() bool { return r.Progress.Set }

// Brief returns the record with its title and text cut to the length that lists have.
func (r Record) Brief() Record {
	r.Title, r.Text = value.Clip(r.Title, maxBriefText), value.Clip(r.Text, maxBriefText)
	return r
}

// Conceal takes a private app's words out of the record.
func (r *Record) Conceal() {
	r.Private = true
	r.Title, r.Text, r.URLs = "", "", nil
	r.Actions = slices.Clone(r.Actions)
	for i := range r.Actions {
		r.Actions[i].Label = ""
	}
}
