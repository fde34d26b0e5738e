package config

import (
	"errors"
	"fmt"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// maxFaults keeps the report on a file that is not a config at all readable.
const maxFaults = 10

// A warning is about a line that is valid, and is unlikely to mean what its writer meant.
type warning string

func (w warning) Error() string { return string(w) }

// A report collects what is wrong with a config.
type report struct {
	faults   []error
	warnings []string
}

// note files an entry's fault or warning, if it has one, under its file, line and key.
func (r *report) note(path string, e entry, err error) {
	if err == nil {
		return
	}
	key := strings.Trim(value.Quote(strings.Join(e.key, ".")), `"`)
	located := fmt.Errorf("%s:%d: %s: %w", path, e.line, key, err)
	if _, isWarning := errors.AsType[warning](err); isWarning {
		r.warnings = append(r.warnings, located.Error())
	} else if len(r.faults) < maxFaults {
		r.faults = append(r.faults, located)
	}
}
