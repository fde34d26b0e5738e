package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestASlipGetsOneLineThatSaysWhatToType(t *testing.T) {
	s := bareShell(t)
	for args, advice := range map[string]string{
		"Hello":                  "unknown command \"Hello\"; to show it as a toast, type `toastctl show Hello`\n",
		"it's $HOME":             "type `toastctl show 'it'\\''s' '$HOME'`\n",
		"\x1b[2Jhi":              "type `toastctl show TEXT`\n",
		"shwo Hello":             "unknown command \"shwo\"; did you mean `toastctl show`?\n",
		"hist":                   "did you mean `toastctl history`?\n",
		"close-all":              "did you mean `toastctl dismiss --all`?\n",
		"app blok spam":          "did you mean `toastctl app block`?\n",
		"-T Title Hello":         "type `toastctl show -T Title Hello`\n",
		"--title=Hi":             "type `toastctl show '--title=Hi'`\n",
		"show --titel Hi":        "unknown flag --titel; did you mean --title?\n",
		"show --expire-time=500": "use --duration",
		"show -r 5 Hi":           "use --token NAME",
		"show -h int:value:5 Hi": "--progress 40",
		"show -5°C":              "put -- before text",
		"show Hi --background":   "quote it: --background '#ff8800'\n",
	} {
		s.fails(exitUsage, advice, strings.Fields(args)...)
	}
}

// onTerminal runs a script with a terminal as its standard error, and returns
// what that shows.
func (s *shell) onTerminal(script string) string {
	s.t.Helper()
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	testdesk.Must(s.t, err)
	defer func() { _ = screen.Close() }()
	testdesk.Must(s.t, unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	testdesk.Must(s.t, err)
	s.Run("bash", "-c", fmt.Sprintf("exec 2>/dev/pts/%d; %s", number, script))
	shown, _ := io.ReadAll(screen) // A terminal that has been closed ends in an error.
	return string(shown)
}

func TestHintsAreForTerminals(t *testing.T) {
	s := newShell(t)
	for script, hint := range map[string]string{
		"toastctl show -t 5000 Hi":                                    "use -d 5000",
		"toastctl show --token 5000 Hi":                               "",
		"toastctl show -t 5000 -d 5s Hi":                              "",
		`seq 3 | while read x; do toastctl show -T "$x"; done`:        "give --no-stdin",
		`seq 3 | while read x; do toastctl show -n -T "$x"; done`:     "",
		`seq 3 | toastctl show -T Title`:                              "",
		`seq 3 | { read x; toastctl show -T "$x" -; echo finished; }`: "",
	} {
		if got := s.onTerminal(script); !strings.Contains(got, hint) || hint == "" && got != "" {
			t.Errorf("%s: got %q, want %q", script, got, hint)
		}
	}
	s.ctl("cancel", "--all")
	if got := s.Try("toastctl", "show", "-t", "5000", "Hi"); got.Stderr != "" || s.awaitText("Hi").Token != "5000" {
		t.Errorf("got %+v", got)
	}
}

func TestNoStdinLeavesALoopItsInput(t *testing.T) {
	s := newShell(t)
	s.Run("sh", "-c", `seq 3 | while read x; do toastctl show --no-stdin -T "$x"; done`)
	if got := s.list(); len(got) != 3 || got[2].Title != "3" || got[0].Text != "" {
		t.Errorf("got %+v", got)
	}
}
