package model

import (
	"errors"
	"fmt"
	"strings"

	"github.com/toastd/toastd/internal/value"
)

// The limits on strings, in bytes.
const (
	MaxName  = 255
	MaxText  = 64 << 10
	MaxField = 4 << 10
)

// MaxFields is the number of fields that a toast may have.
const MaxFields = 32

// ErrTooLong is wrapped by the error for a string past its limit.
var ErrTooLong = errors.New("too long")

// limitError counts as ErrTooLong, for a limit that is not on a length.
type limitError struct{ error }

func (limitError) Is(target error) bool { return target == ErrTooLong }

// CheckLength refuses a string of more than limit bytes.
func CheckLength(text string, limit int) error {
	if len(text) > limit {
		return fmt.Errorf("%w: got %d bytes, want at most %d", ErrTooLong, len(text), limit)
	}
	return nil
}

// CheckApp refuses an app name that is empty, too long, or more than D-Bus can carry.
func CheckApp(name string) error {
	if name == "" || strings.ContainsRune(name, 0) {
		return value.Of(name).Want(fmt.Sprintf("a name of 1 to %d bytes", MaxName))
	}
	return CheckLength(name, MaxName)
}

// parseString reads a string of at most limit bytes.
func parseString(v value.Value, limit int) (string, error) {
	text, err := v.AsString()
	if err != nil {
		return "", err
	}
	return text, CheckLength(text, limit)
}
