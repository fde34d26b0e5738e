package history

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

const formatVersion = 1

// Snapshot is what outlives the daemon.
type Snapshot struct {
	// Records has the oldest first.
	Records []Record
	// Forgotten counts the missed toasts that have no record.
	Forgotten int
}

// Snapshot copies the history, for use without the manager's lock.
func (h *History) Snapshot() Snapshot {
	records := h.Records()
	slices.Reverse(records)
	return Snapshot{records, h.forgotten}
}

// MarkMissed marks a toast, or counts it if it has no record.
func (s *Snapshot) MarkMissed(id model.ID) {
	if i := slices.IndexFunc(s.Records, func(r Record) bool { return r.ID == id }); i >= 0 {
		s.Records[i].Missed = true
	} else {
		s.Forgotten++
	}
}

// Restore puts an earlier run's toasts before this run's.
func (h *History) Restore(now time.Time, earlier Snapshot) {
	restored := make([]*entry, len(earlier.Records))
	for i, r := range earlier.Records {
		restored[i] = &entry{Record: r, keptBytes: len(r.Title) + len(r.Text)}
	}
	h.entries = append(restored, h.entries...)
	h.forgotten += earlier.Forgotten
	h.tidy(now)
}

type savedFile struct {
	Version   int           `json:"version"`
	Toasts    []savedRecord `json:"toasts"`
	Forgotten int           `json:"forgotten,omitzero"`
}

type savedRecord struct {
	ID       model.ID     `json:"id"`
	App      string       `json:"app"`
	Token    string       `json:"token,omitzero"`
	Title    string       `json:"title,omitzero"`
	Text     string       `json:"text,omitzero"`
	URLs     []string     `json:"urls,omitempty"`
	Progress *int         `json:"progress,omitzero"`
	Priority string       `json:"priority"`
	Lane     string       `json:"lane"`
	Accepted time.Time    `json:"time"`
	Owned    bool         `json:"owned,omitzero"`
	Private  bool         `json:"private,omitzero"`
	Shown    bool         `json:"shown,omitzero"`
	Reason   model.Reason `json:"reason"`
	Missed   bool         `json:"missed,omitzero"`
	RanOut   time.Time    `json:"ran_out,omitzero"`
}

func (s Snapshot) encode() ([]byte, error) {
	file := savedFile{Version: formatVersion, Toasts: make([]savedRecord, len(s.Records)), Forgotten: s.Forgotten}
	for i, r := range s.Records {
		file.Toasts[i] = savedRecord{
			ID: r.ID, App: r.App, Token: r.Token, Title: r.Title, Text: r.Text, URLs: r.URLs,
			Priority: r.Priority.String(), Lane: r.Lane.String(), Accepted: r.Accepted,
			Owned: r.Owned, Private: r.Private, Shown: r.Shown, Reason: r.Reason, Missed: r.Missed, RanOut: r.RanOut,
		}
		if r.IsBar() {
			file.Toasts[i].Progress = new(r.Progress.Value)
		}
	}
	return json.Marshal(file)
}

func decode(data []byte) (Snapshot, error) {
	var file savedFile
	// A later format may have other types, and the version is read in spite of those.
	err := json.Unmarshal(data, &file)
	switch {
	case file.Version > formatVersion:
		return Snapshot{}, fmt.Errorf("it has version %d, from a newer toastd; this one reads version %d", file.Version, formatVersion)
	case err != nil || file.Version < 1 || file.Forgotten < 0:
		return Snapshot{}, errors.New("it is damaged")
	}
	snapshot := Snapshot{Records: make([]Record, len(file.Toasts)), Forgotten: file.Forgotten}
	for i, saved := range file.Toasts {
		if snapshot.Records[i], err = saved.record(); err != nil {
			return Snapshot{}, fmt.Errorf("toast %d is damaged: %w", i+1, err)
		}
	}
	return snapshot, nil
}

func (s savedRecord) record() (Record, error) {
	r := Record{
		ID: s.ID, App: s.App, Token: s.Token, Title: s.Title, Text: s.Text, URLs: s.URLs, Accepted: s.Accepted,
		Owned: s.Owned, Private: s.Private, Shown: s.Shown, Reason: s.Reason, Missed: s.Missed, RanOut: s.RanOut,
	}
	var priorityErr, laneErr, progressErr, textErr error
	r.Priority, priorityErr = model.Priorities.Parse(value.Of(s.Priority))
	r.Lane, laneErr = model.Lanes.Parse(value.Of(s.Lane))
	if s.Progress != nil {
		progressErr = r.Progress.Take(value.Value{Kind: value.Int, Int: int64(*s.Progress)}.AsLevel())
	}
	// The bus drops a connection that sends a NUL.
	texts := append([]string{s.Token, s.Title, s.Text, string(s.Reason)}, s.URLs...)
	if slices.ContainsFunc(texts, func(text string) bool { return strings.ContainsRune(text, 0) }) {
		textErr = errors.New("its text has a NUL")
	}
	return r, cmp.Or(model.CheckApp(s.App), priorityErr, laneErr, progressErr, textErr)
}
