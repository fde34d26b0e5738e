// Package checkup is the findings that `toastd --check-desktop` prints and
// `toastctl doctor` shows. The daemon does the checks that need its display and
// font code, which keeps toastctl small and quick to start.
package checkup

// Verdict is how a check came out.
type Verdict string

// Toasts still show after a Warning, and do not after a Failure.
const (
	OK      Verdict = "ok"
	Warning Verdict = "warning"
	Failure Verdict = "failure"
)

// Finding is the outcome of one check.
type Finding struct {
	Check   string  `json:"check"`
	Verdict Verdict `json:"verdict"`
	Detail  string  `json:"detail"`
	// Fix says what to do, unless Detail does.
	Fix string `json:"fix,omitempty"`
}

// Passed is the finding of a check that found nothing wrong.
func Passed(check, detail string) Finding { return Finding{Check: check, Verdict: OK, Detail: detail} }

// Warn is the finding of something that works less well than it could.
func Warn(check, detail, fix string) Finding { return Finding{check, Warning, detail, fix} }

// Failed is the finding of something that does not work.
func Failed(check, detail, fix string) Finding { return Finding{check, Failure, detail, fix} }

// ImportCommand gives a daemon that the bus or systemd starts the display of
// the session that it is run in.
const ImportCommand = "dbus-update-activation-environment --systemd DISPLAY WAYLAND_DISPLAY XAUTHORITY"
