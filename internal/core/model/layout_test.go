package model_test

import (
	"errors"
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/draw/images"

	"github.com/toastd/toastd/internal/value"
)

func TestARulesFieldsJoinTheToastsAndAreNotChanged(t *testing.T) {
	rule, toast := mustParse(t, "field.a", "rule", "field.b", "rule"), mustParse(t, "FIELD.B", "toast", "field.c", "\x1b[1mtoast")
	toast.Override(&rule)
	if want := map[string]string{"a": "rule", "b": "rule", "c": "toast"}; !maps.Equal(toast.Fields, want) || len(rule.Fields) != 2 {
		t.Errorf("the toast has %v, and the rule %v", toast.Fields, rule.Fields)
	}
}

func TestAFieldMayBeANumber(t *testing.T) {
	o, err := model.ParseOptions([]value.Pair{{Key: "field.cpu", Value: value.Value{Kind: value.Int, Int: 42}}}, images.Parser{})
	if err != nil || o.Fields["cpu"] != "42" {
		t.Errorf("got %v, %v", o.Fields, err)
	}
}

func TestTooManyFieldsOrElementsArePastALimit(t *testing.T) {
	var fields []string
	for i := range model.MaxFields + 1 {
		fields = append(fields, fmt.Sprint("field.f", i), "a")
	}
	mustParse(t, fields[2:]...)
	for _, options := range [][]string{fields, {"layout", strings.Repeat(`{"row":[`, 9) + strings.Repeat("]}", 9)}} {
		if _, err := parse(options...); !errors.Is(err, model.ErrTooLong) {
			t.Errorf("%s: got %v", options[0], err)
		}
	}
}
