package model_test

import (
	"testing"

	"github.com/toastd/toastd/internal/core/model"

	"github.com/toastd/toastd/internal/value"
)

func TestPrioritiesAsOtherProgramsWriteThem(t *testing.T) {
	for want, spellings := range map[model.Priority][]string{
		model.Low: {"low", "0", "min"}, model.Normal: {"NORMAL", "1", "medium"}, model.High: {"high", "2", "Critical", "urgent", "max"},
	} {
		for _, spelling := range spellings {
			if got, err := model.ParsePriority(value.Of(spelling)); err != nil || got != want {
				t.Errorf("%q is %v (%v), want %v", spelling, got, err, want)
			}
		}
	}
	for _, wrong := range []string{"", "3", "-1", "highest"} {
		if got, err := model.ParsePriority(value.Of(wrong)); err == nil {
			t.Errorf("%q was read as %v", wrong, got)
		}
	}
}
