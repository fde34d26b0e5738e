package e2e

import (
	"errors"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"
)

// The errors of the contract, and of D-Bus.
const (
	invalidArgs    = "org.freedesktop.DBus.Error.InvalidArgs"
	limitsExceeded = "org.freedesktop.DBus.Error.LimitsExceeded"
	failed         = "org.freedesktop.DBus.Error.Failed"
	queueFull      = toastName + ".Error.QueueFull"
	blocked        = toastName + ".Error.Blocked"
	rateLimited    = toastName + ".Error.RateLimited"
)

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func mentions(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

// refused checks an error's D-Bus name, and what its message mentions.
func refused(t *testing.T, err error, name string, parts ...string) {
	t.Helper()
	var refusal dbus.Error
	if !errors.As(err, &refusal) || refusal.Name != name {
		t.Errorf("got %s (%v), want %s about %q", refusal.Name, err, name, parts)
		return
	}
	mentions(t, refusal.Error(), parts...)
}

// notBefore checks that at least some time has passed since a moment.
func notBefore(t *testing.T, what string, since time.Time, least time.Duration) {
	t.Helper()
	if took := time.Since(since); took < least {
		t.Errorf("%s after %v, want at least %v", what, took, least)
	}
}
