package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/desktop/checkup"
	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// diagnoses wants an exit code, and a finding with a verdict and some words.
func (s *shell) diagnoses(code int, check string, verdict checkup.Verdict, words string) {
	s.t.Helper()
	got := s.Try("toastctl", "doctor", "--json")
	if got.Code != code || !slices.ContainsFunc(decode[[]checkup.Finding](s.t, got.Stdout), func(f checkup.Finding) bool {
		return f.Check == check && f.Verdict == verdict && strings.Contains(f.Detail+f.Fix, words)
	}) {
		s.t.Errorf("got %+v, want the code %d and %s: %s with %q", got, code, check, verdict, words)
	}
}

func TestDoctorLeadsFromNothingToAWorkingDesktop(t *testing.T) {
	s := bareShell(t)
	s.diagnoses(exitNo, "bus", checkup.Failure, "where no bus is")
	s.diagnoses(exitNo, "look", checkup.Warning, "not checked")
	s.StartBus()
	s.diagnoses(exitNo, "display", checkup.Failure, "DISPLAY")
	x := s.StartX11(testdesk.X11Options{})
	s.diagnoses(exitNo, "daemon", checkup.Failure, "does not know how to start it")
	testdaemon.Configure(s.Desk, "[text]\nsise = 20")
	s.diagnoses(exitNo, "config", checkup.Failure, `config.toml:2: text.sise: unknown key "sise"; did you mean "size"?`)
	testdaemon.Configure(s.Desk, "")
	testdaemon.Start(t, s.Desk)
	s.diagnoses(0, "compositor", checkup.Warning, "picom")
	x.StartPicom()
	if report := s.ctl("doctor"); strings.Count("\n"+report, "\nok ") != strings.Count(report, "\n") || !strings.Contains(report, "fonts") {
		t.Errorf("a healthy desktop gives\n%s", report)
	}
	x.SetDPI(144)
	s.diagnoses(0, "display", checkup.OK, "at scale 1.5")
	s.StartPortal(testdesk.PreferLight).Set("org.gnome.desktop.interface", "enable-animations", false)
	s.diagnoses(0, "look", checkup.OK, "light, animation off")
	s.ctl("dnd", "on")
	s.diagnoses(0, "dnd", checkup.Warning, "toastctl dnd off")
	s.ctl("app", "block", "spam")
	s.diagnoses(0, "apps", checkup.Warning, `"spam"`)
	s.Setenv("DISPLAY", "")
	s.diagnoses(0, "display", checkup.Warning, "not checked")
}

func TestDoctorSaysWhoServesNotifications(t *testing.T) {
	s := newShell(t)
	other := s.Connect()
	_, err := other.RequestName("org.freedesktop.Notifications", 0)
	testdesk.Must(t, err)
	testdaemon.Configure(s.Desk, "[notifications]\nenabled = true")
	s.ctl("reload")
	s.diagnoses(0, "notifications", checkup.Warning, "stop the other daemon")
	_, err = other.ReleaseName("org.freedesktop.Notifications")
	testdesk.Must(t, err)
	s.ctl("reload")
	s.diagnoses(0, "notifications", checkup.OK, "toastd shows them")
}
