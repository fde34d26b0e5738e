// Package keys reads and changes what a keyboard's special keys control: the
// volume, the microphone, backlights and Caps Lock. It is toastctl's. The daemon
// knows none of these, and this package knows nothing of toasts.
package keys

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// The kinds of failure that a caller can tell apart.
var (
	ErrNoServer     = errors.New("no sound server")
	ErrNoDevice     = errors.New("no such device")
	ErrNoPermission = errors.New("no permission")
)

// answerTimeout is how long the sound server and logind may take over a request.
const answerTimeout = 5 * time.Second

// Reading is how a device stands.
type Reading struct {
	// Device is its name, and Description what people call it, if that is known.
	Device, Description string
	Percent             int
	Muted               bool
}

// unknownDevice says that no device has a name, and which names there are.
func unknownDevice(kind, name string, known []string) error {
	choice := "there is none"
	if len(known) > 0 {
		choice = "want one of " + strings.Join(known, ", ")
	}
	return fmt.Errorf("%w: no %s is called %q; %s", ErrNoDevice, kind, name, choice)
}
