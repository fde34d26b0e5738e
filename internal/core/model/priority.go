package model

import (
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// Priority orders waiting toasts. Only High interrupts.
type Priority uint8

// The priorities.
const (
	Low Priority = iota
	Normal
	High
)

// Priorities names the priorities.
var Priorities = value.Keywords[Priority]{"low", "normal", "high"}

func (p Priority) String() string { return Priorities[p] }

// ParsePriority reads a priority, for an option, a rule or an app's setting. It
// also takes libnotify's urgencies, by name or as 0 to 2, and the names that GLib
// and ntfy have for the same three.
func ParsePriority(v value.Value) (Priority, error) {
	if urgency, err := v.AsInt(int(Low), int(High)); err == nil {
		return Priority(urgency), nil
	}
	switch strings.ToLower(strings.TrimSpace(v.Text)) {
	case "min":
		return Low, nil
	case "medium":
		return Normal, nil
	case "critical", "urgent", "max":
		return High, nil
	}
	return Priorities.Parse(v)
}
