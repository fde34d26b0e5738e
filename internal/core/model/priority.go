package model

import "github.com/toastd/toastd/internal/core/value"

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

// ParsePriority reads a priority, for an option, a rule or an app's setting.
func ParsePriority(v value.Value) (Priority, error) { return Priorities.Parse(v) }
