package testdesk

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// SoundProgram is an implementation of the sound server.
type SoundProgram string

// The sound servers.
const (
	PipeWire   SoundProgram = "pipewire"
	PulseAudio SoundProgram = "pulseaudio"
)

// Sound is a real sound server with no hardware. Its outputs are "speakers", which
// is the default, and "headset". Its microphone is "mic".
type Sound struct {
	desk      *Desk
	program   SoundProgram
	processes []*Process
}

const (
	speakersModule = "module-null-sink sink_name=speakers sink_properties=device.description=Speakers"
	headsetModule  = "module-null-sink sink_name=headset sink_properties=device.description=Headset"
)

// pipeWirePulseConfig saves installing pipewire-pulse, which would take over the
// sound of a user who has PulseAudio.
const pipeWirePulseConfig = `
context.spa-libs = { audio.convert.* = audioconvert/libspa-audioconvert, support.* = support/libspa-support }
context.modules = [
	{ name = libpipewire-module-protocol-native }
	{ name = libpipewire-module-client-node }
	{ name = libpipewire-module-adapter }
	{ name = libpipewire-module-metadata }
	{ name = libpipewire-module-protocol-pulse }
]
pulse.properties = { server.address = [ "unix:native" ] }
pulse.cmd = [ { cmd = load-module, args = module-always-sink } ]
`

// wirePlumberParts are those of WirePlumber 0.4 that open no hardware.
const wirePlumberParts = `
load_module("metadata")
default_access.enable()
device_defaults.enable()
stream_defaults.enable()
`

// StartSound starts a server in the desk's runtime folder. The session bus must be running.
func (d *Desk) StartSound(program SoundProgram) *Sound {
	d.t.Helper()
	// Without this, a client that finds no server would look further, or start one.
	d.Setenv("PULSE_CLIENTCONFIG", d.WriteFile("pulse-client.conf",
		"autospawn = no\ndefault-server = unix:"+filepath.Join(d.Getenv("XDG_RUNTIME_DIR"), "pulse", "native")+"\n"))
	s := &Sound{desk: d, program: program}
	s.Start()
	return s
}

// Start starts it again after End.
func (s *Sound) Start() {
	d := s.desk
	d.t.Helper()
	microphone := "module-null-source source_name=mic"
	if s.program == PipeWire {
		microphone = "module-null-sink sink_name=mic media.class=Audio/Source/Virtual"
		s.startPipeWire()
	} else {
		s.processes = append(s.processes, d.StartCommand(s.pulseAudioCommand()))
	}
	Eventually(d.t, "the sound server", func() bool { return d.Try("pactl", "info").Code == 0 })
	for _, module := range []string{speakersModule, headsetModule, microphone} {
		d.Run("pactl", append([]string{"load-module"}, strings.Fields(module)...)...)
	}
	for kind, name := range map[string]string{"sink": "speakers", "source": "mic"} {
		Eventually(d.t, "the default "+kind, func() bool {
			return d.Try("pactl", "set-default-"+kind, name).Code == 0 && d.Try("pactl", "get-default-"+kind).Stdout == name+"\n"
		})
	}
}

func (s *Sound) startPipeWire() {
	d := s.desk
	d.t.Helper()
	d.WriteFile("config/wireplumber/main.lua.d/90-enable-all.lua", wirePlumberParts)
	d.WriteFile("config/wireplumber/bluetooth.lua.d/90-enable-all.lua", "")
	core := d.Start("pipewire")
	Eventually(d.t, "PipeWire", func() bool { return d.Try("pw-cli", "info", "0").Code == 0 })
	s.processes = append(s.processes, core, d.Start("wireplumber"),
		d.Start("pipewire", "-c", d.WriteFile("pipewire-pulse.conf", pipeWirePulseConfig)))
}

func (s *Sound) pulseAudioCommand() *exec.Cmd {
	cmd := s.desk.Command("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--realtime=no", "--high-priority=no",
		"--load=module-native-protocol-unix", "--load=module-always-sink")
	// scripts/need keeps an unpacked program's other files beside it.
	modules, _ := filepath.Glob(cmd.Path + ".files/usr/lib/pulse-*/modules")
	libraries, _ := filepath.Glob(cmd.Path + ".files/usr/lib/*/pulseaudio")
	if len(modules) > 0 {
		cmd.Args = append(cmd.Args, "--dl-search-path="+modules[0])
		cmd.Env = append(cmd.Env, "LD_LIBRARY_PATH="+strings.Join(slices.Concat(modules, libraries), ":"))
	}
	return cmd
}

// Signal sends a signal to each of its processes.
func (s *Sound) Signal(signal syscall.Signal) {
	for _, process := range s.processes {
		process.Signal(signal)
	}
}

// End ends it with a signal, and waits until it has gone.
func (s *Sound) End(signal syscall.Signal) {
	s.Signal(signal)
	for _, process := range s.processes {
		process.Wait()
	}
	s.processes = nil
}

// Level is what pactl says of a device, such as "40%/60%" or "50%/50% muted". The
// kind is "sink" or "source".
func (s *Sound) Level(kind, name string) string {
	s.desk.t.Helper()
	words := strings.Fields(s.desk.Run("pactl", fmt.Sprintf("get-%s-volume", kind), name))
	level := strings.Join(slices.DeleteFunc(words, func(word string) bool { return !strings.HasSuffix(word, "%") }), "/")
	if strings.Contains(s.desk.Run("pactl", fmt.Sprintf("get-%s-mute", kind), name), "yes") {
		level += " muted"
	}
	return level
}
