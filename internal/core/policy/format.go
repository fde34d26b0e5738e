package policy

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

const formatVersion = 1

// MaxSize bounds a document, and so the number of apps that one can hold.
const MaxSize = 8 << 20

// document is the saved and exported form of a Policy.
type document struct {
	Version  int                    `json:"version"`
	Apps     map[string]appDocument `json:"apps"`
	DND      *dndDocument           `json:"dnd,omitempty"`
	Schedule *scheduleDocument      `json:"dnd_schedule,omitempty"`
}

type appDocument struct {
	Blocked         bool   `json:"blocked,omitempty"`
	Priority        string `json:"priority,omitempty"`
	AvoidFullscreen bool   `json:"avoid_fullscreen,omitempty"`
	Private         bool   `json:"private,omitempty"`
}

type dndDocument struct {
	Mode  string    `json:"mode"`
	Until time.Time `json:"until,omitzero"`
}

type scheduleDocument struct {
	Mode  string `json:"mode"`
	Hours string `json:"hours"`
}

// Encode writes the policy as versioned JSON.
func (p Policy) Encode() ([]byte, error) {
	doc := document{Version: formatVersion, Apps: map[string]appDocument{}}
	for name, app := range p.Apps {
		saved := appDocument{Blocked: app.Blocked, AvoidFullscreen: app.AvoidFullscreen, Private: app.Private}
		if app.Priority.Set {
			saved.Priority = app.PriorityName()
		}
		doc.Apps[name] = saved
	}
	if p.DND.Manual.Set {
		doc.DND = &dndDocument{p.DND.Manual.Value.String(), p.DND.Until.UTC()}
	}
	if s := p.DND.Schedule; s.Mode != Off {
		doc.Schedule = &scheduleDocument{s.Mode.String(), s.Hours()}
	}
	data, err := json.MarshalIndent(doc, "", "  ")
	data = append(data, '\n')
	if len(data) > MaxSize {
		return nil, fmt.Errorf("the policy would be larger than %d MiB", MaxSize>>20)
	}
	return data, err
}

// Decode reads what Encode wrote. It refuses anything that it does not
// understand whole, since saving it again would lose that part.
func Decode(data []byte) (Policy, error) {
	if len(data) > MaxSize {
		return Policy{}, fmt.Errorf("larger than %d MiB", MaxSize>>20)
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	var header struct {
		Version int `json:"version"`
	}
	switch err := json.Unmarshal(data, &header); {
	case err != nil:
		return Policy{}, fmt.Errorf("not a policy in JSON: %w", explain(data, err))
	case header.Version > formatVersion:
		return Policy{}, fmt.Errorf("format version %d is from a newer toastd; this one reads up to %d", header.Version, formatVersion)
	case header.Version < 1:
		return Policy{}, errors.New(`not a policy: it has no "version"`)
	}
	var doc document
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&doc); err != nil {
		return Policy{}, fmt.Errorf("not a policy: %w", explain(data, err))
	}
	return doc.policy(data)
}

// policy checks the values of a document that was decoded from data.
func (doc document) policy(data []byte) (p Policy, err error) {
	p.Apps = map[string]App{}
	for name, saved := range doc.Apps {
		app := App{Blocked: saved.Blocked, AvoidFullscreen: saved.AvoidFullscreen, Private: saved.Private}
		if err := cmp.Or(model.CheckApp(name), app.Set("priority", value.Of(cmp.Or(saved.Priority, DefaultPriority)))); err != nil {
			return Policy{}, atPath(data, fmt.Errorf("app %s: %w", value.Quote(name), err), "apps", name)
		}
		if app != (App{}) {
			p.Apps[name] = app
		}
	}
	if doc.DND != nil {
		if err := p.DND.Manual.Take(ParseMode(doc.DND.Mode)); err != nil {
			return Policy{}, atPath(data, fmt.Errorf("dnd: %w", err), "dnd")
		}
		p.DND.Until = doc.DND.Until
	}
	if doc.Schedule != nil {
		p.DND.Schedule, err = ParseSchedule(doc.Schedule.Mode, doc.Schedule.Hours)
		if err != nil {
			return Policy{}, atPath(data, fmt.Errorf("dnd_schedule: %w", err), "dnd_schedule")
		}
	}
	return p, nil
}
