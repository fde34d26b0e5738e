package main

import (
	"fmt"
	"image/color"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// soundShell has a daemon, and a sound server whose speakers are at 50%.
type soundShell struct {
	*shell
	sound  *testdesk.Sound
	toasts *wiretap
}

func onEachSoundServer(t *testing.T, test func(*testing.T, soundShell)) {
	t.Parallel()
	for _, program := range []testdesk.SoundProgram{testdesk.PipeWire, testdesk.PulseAudio} {
		t.Run(string(program), func(t *testing.T) {
			s := soundShell{shell: newShell(t)}
			s.sound, s.toasts = s.StartSound(program), s.tapBus()
			s.pactl("set-sink-volume speakers 50%")
			test(t, s)
		})
	}
}

func (s soundShell) pactl(args string) {
	s.t.Helper()
	s.Run("pactl", strings.Fields(args)...)
}

func (s soundShell) wantLevel(kind, name, want string) {
	s.t.Helper()
	if got := s.sound.Level(kind, name); got != want {
		s.t.Errorf("%s is at %s, want %s", name, got, want)
	}
}

func TestVolumeKeys(t *testing.T) {
	onEachSoundServer(t, func(t *testing.T, s soundShell) {
		for _, c := range []struct{ from, args, level, toast string }{
			{"", "", "50%/50%", "Volume|50|audio-volume-medium"},
			{"", "up", "55%/55%", "Volume|55|"},
			{"", "-25%", "30%/30%", "Volume|30|audio-volume-low"},
			{"", "raise --step 40", "70%/70%", "Volume|70|audio-volume-high"},
			{"", "mute-toggle", "70%/70% muted", "Volume muted|70|audio-volume-muted"},
			{"", "down", "65%/65% muted", "Volume muted|65|"},
			{"", "up", "70%/70%", "Volume|70|"},
			{"", "150", "100%/100%", "Volume|100|"},
			{"", "mute", "100%/100% muted", "Volume muted|100|"},
			{"", "up", "100%/100%", "Volume|100|"},
			{"", "up", "100%/100%", "Volume|100|"},
			{"", "up --max 103", "103%/103%", "Volume|103|"},
			{"130%", "up", "130%/130%", "Volume|130|"},
			{"", "down", "125%/125%", "Volume|125|"},
			{"250%", "", "250%/250%", "Volume|200|"},
			{"40% 60%", "+30", "60%/90%", "Volume|90|"},
			{"", "-100", "0%/0%", "Volume|0|audio-volume-muted"},
			{"", "60", "40%/60%", "Volume|60|"},
			{"", "20 --device headset", "40%/60%", "Headset|20|"},
		} {
			if c.from != "" {
				s.pactl("set-sink-volume speakers " + c.from)
			}
			s.ctl(strings.Fields("volume " + c.args)...)
			s.wantLevel("sink", "speakers", c.level)
			if sent := s.toasts.wantOnly(c.toast); sent.app != "volume" || sent.options["delivery"].Value() != "immediate" {
				t.Errorf("got %q with %v, want an immediate toast of the app volume", sent.app, sent.options)
			}
		}
		s.wantLevel("sink", "headset", "20%/20%")
		s.awaitText("Headset")

		s.ctl("mic", "40")
		s.toasts.wantOnly("Microphone|40|microphone-sensitivity-medium")
		s.ctl("mic", "toggle")
		s.wantLevel("source", "mic", "40%/40% muted")
		if sent := s.toasts.wantOnly("Microphone muted|40|microphone-sensitivity-muted"); sent.app != "mic" {
			t.Errorf("the app is %q, want mic", sent.app)
		}

		s.fails(exitNo, `no output is called "nope"; want one of speakers, headset`, "volume", "up", "--device", "nope")
		s.fails(exitNo, `no microphone is called "nope"`, "mic", "--device", "nope")
		s.wantLevel("sink", "speakers", "40%/60%")
	})
}

func TestVolumeToastsTakeFlagsAndRules(t *testing.T) {
	s := soundShell{shell: newShell(t, "[styles.loud]\nbackground = '#ff00ff'", "[[rules]]\napp = 'volume'\ntext = 'muted$'\nset.style = 'loud'")}
	s.StartSound(testdesk.PulseAudio)
	s.ctl("volume", "mute", "--gravity", "top-left", "-x", "0", "-y", "0", "--width", "400")
	testdesk.Eventually(t, "a magenta toast at the top left", func() bool {
		found := testdesk.ColorBounds(s.x.Screenshot(), color.RGBA{0xff, 0, 0xff, 0xff})
		return found.Dx() > 390 && found.Min.X < 5 && found.Min.Y < 5
	})
}

func TestAHeldVolumeKeyLosesNoStep(t *testing.T) {
	onEachSoundServer(t, func(_ *testing.T, s soundShell) {
		s.watch("volume", "--gravity", "top") // It must add no toast.
		s.toasts.wantRisingTo(90, holdKey(40, func() testdesk.Result { return s.Try("toastctl", "volume", "+1") }))
		s.wantLevel("sink", "speakers", "90%/90%")
		s.pactl("set-sink-volume speakers 20%")
		s.toasts.wantOnly("Volume|20|")
	})
}

func TestTheVolumeChangesThoughNoToastShows(t *testing.T) {
	s := soundShell{shell: newShell(t)}
	s.sound = s.StartSound(testdesk.PulseAudio)
	s.ctl("volume", "50")

	s.daemon.Signal(syscall.SIGSTOP)
	presses := []*testdesk.Process{s.Start("toastctl", "volume", "up"), s.Start("toastctl", "volume", "up"), s.Start("toastctl", "volume", "up")}
	testdesk.Eventually(t, "three steps with a frozen daemon", func() bool { return s.sound.Level("sink", "speakers") == "65%/65%" })
	s.daemon.Signal(syscall.SIGCONT)
	for _, press := range presses {
		press.Wait()
	}
	if got := *s.awaitText("Volume").Progress; got != 65 {
		t.Errorf("the toast is at %d, want 65", got)
	}

	s.ctl("app", "block", "volume")
	s.fails(exitBlocked, "Volume at 70%, but there is no toast", "volume", "up")
	s.daemon.Stop()
	s.fails(exitUnavailable, "Volume at 75%, but there is no toast", "volume", "up")
	s.wantLevel("sink", "speakers", "75%/75%")
}

func TestVolumeSaysWhyItCannotReachTheServer(t *testing.T) {
	s := bareShell(t)
	s.fails(exitUnavailable, "no sound server", "volume", "up")
	s.Setenv("PULSE_SERVER", "nonsense")
	s.fails(exitUnavailable, `PULSE_SERVER is "nonsense"`, "volume", "up")

	rude := filepath.Join(s.Dir, "rude")
	listener, err := net.Listen("unix", rude)
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			_, _ = conn.Read(make([]byte, 1024))
			_ = conn.Close()
		}
	}()
	s.Setenv("PULSE_SERVER", "unix:"+rude)
	s.fails(exitUnavailable, "the connection was lost", "mic", "toggle")

	testdesk.Must(t, os.Chmod(rude, 0))
	wantFailure(t, s.Try("setpriv", append(withoutPrivilege(), "toastctl", "volume")...), exitBlocked, "no permission to reach the sound server")
}

// watch starts a watcher, and returns once it knows how things stand.
func (s soundShell) watch(command string, flags ...string) (watcher *testdesk.Process) {
	s.t.Helper()
	s.awaitWatcher(command, func() { watcher = s.Start("toastctl", append([]string{command, "--watch"}, flags...)...) })
	return watcher
}

// awaitWatcher waits for a watcher to take the first reading that follows an action,
// at which it clears a press's outdated note.
func (s soundShell) awaitWatcher(command string, action func()) {
	s.t.Helper()
	note := s.WriteFile("run/toastctl-"+command+".change", "outdated")
	action()
	testdesk.Eventually(s.t, "the watcher's first reading", func() bool {
		content, _ := os.ReadFile(note)
		return len(content) == 0
	})
}

// Each silence is proved by the toast that follows it, which must be the only one.
func TestWatchShowsOnlyChangesMadeElsewhere(t *testing.T) {
	onEachSoundServer(t, func(t *testing.T, s soundShell) {
		watcher := s.watch("volume")
		s.pactl("set-sink-volume speakers 30%")
		s.toasts.wantOnly("Volume|30|")

		s.ctl("volume", "up")
		s.toasts.wantOnly("Volume|35|")
		s.Run("pacat", s.WriteFile("silence.raw", strings.Repeat("\x00", 8000)))
		s.pactl("set-sink-volume headset 80%")
		s.pactl("set-sink-mute speakers 1")
		s.toasts.wantOnly("Volume muted|35|")

		s.pactl("set-sink-mute speakers 0")
		s.toasts.wantOnly("Volume|35|") // As the press left it, and news all the same.

		s.pactl("set-default-sink headset")
		s.toasts.wantOnly("Headset|80|")

		for i, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGKILL} {
			s.sound.End(signal)
			s.awaitWatcher("volume", s.sound.Start)
			s.pactl(fmt.Sprintf("set-sink-volume speakers %d%%", 11+i))
			s.toasts.wantOnly("Volume")
		}

		s.daemon.Stop()
		s.pactl("set-sink-mute speakers 0")
		s.pactl("set-sink-volume speakers 44%")
		watcher.AwaitOutput("toastctl doctor")
		testdaemon.Start(t, s.Desk)
		s.pactl("set-sink-volume speakers 45%")
		s.awaitText("Volume")
	})
}

func TestWatchingTheMicrophoneShowsMuteAlone(t *testing.T) {
	onEachSoundServer(t, func(_ *testing.T, s soundShell) {
		s.watch("mic")
		s.awaitWatcher("mic", func() { s.pactl("set-source-volume mic 70%") })
		s.pactl("set-source-mute mic 1")
		s.toasts.wantOnly("Microphone muted|70|")
		s.ctl("mic", "unmute")
		s.toasts.wantOnly("Microphone|70|")
	})
}

// awaitRest waits until no thread of a process has run for two seconds, which is
// longer than any pause between a watcher's attempts to connect.
func awaitRest(t *testing.T, process *testdesk.Process) {
	t.Helper()
	var last string
	var since time.Time
	testdesk.Eventually(t, "the watcher to rest", func() bool {
		threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/status", process.PID()))
		var switches string
		for _, thread := range threads {
			status, _ := os.ReadFile(thread)
			_, counts, _ := strings.Cut(string(status), "voluntary_ctxt_switches")
			switches += counts
		}
		if switches != last || switches == "" {
			last, since = switches, time.Now()
		}
		return time.Since(since) > 2*time.Second
	})
}

func TestWatchRestsWithAndWithoutAServer(t *testing.T) {
	s := soundShell{shell: newShell(t)}
	s.toasts = s.tapBus()
	watcher := s.Start("toastctl", "volume", "--watch")
	watcher.AwaitOutput("waiting: no sound server")
	awaitRest(t, watcher)
	s.awaitWatcher("volume", func() { s.StartSound(testdesk.PipeWire) })
	s.pactl("set-sink-volume speakers 30%")
	s.toasts.wantOnly("Volume|30|")
	awaitRest(t, watcher)
}

// One that is left from an earlier login has no bus, and must not take the other's news.
func TestAWatcherThatCannotShowSilencesNoOther(t *testing.T) {
	s := soundShell{shell: newShell(t)}
	s.sound, s.toasts = s.StartSound(testdesk.PulseAudio), s.tapBus()
	var leftOver *testdesk.Process
	s.awaitWatcher("volume", func() {
		leftOver = s.Start("env", "DBUS_SESSION_BUS_ADDRESS=unix:path="+filepath.Join(s.Dir, "gone"), "toastctl", "volume", "--watch")
	})
	current := s.watch("volume")
	current.Signal(syscall.SIGSTOP)
	s.pactl("set-sink-volume speakers 30%")
	leftOver.AwaitOutput("toastctl:")
	current.Signal(syscall.SIGCONT)
	s.toasts.wantOnly("Volume|30|")
}
