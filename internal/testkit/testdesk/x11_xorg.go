package testdesk

import (
	"fmt"
	"os"
	"path/filepath"
)

// xorgConfig keeps the server away from the machine's real devices.
const xorgConfig = `Section "ServerFlags"
	Option "AutoAddDevices" "false"
	Option "AutoAddGPU" "false"
	Option "DontVTSwitch" "true"
EndSection
Section "Device"
	Identifier "dummy"
	Driver "dummy"
	VideoRam 65536
EndSection
Section "Screen"
	Identifier "screen"
	Device "dummy"
	DefaultDepth 24
EndSection
`

// xorgCommand runs Xorg with its dummy driver, which has many outputs where Xvfb has one.
func (x *X11) xorgCommand() (program string, args []string) {
	program = "Xorg"
	// On Debian the Xorg on the PATH is a wrapper that only serves the console.
	if _, err := os.Stat("/usr/lib/xorg/Xorg"); err == nil {
		program = "/usr/lib/xorg/Xorg"
	}
	config := x.desk.WriteFile("xorg.conf", xorgConfig)
	return program, []string{
		"-config", config, "-configdir", x.desk.Getenv("XDG_STATE_HOME"), "-logfile", filepath.Join(x.desk.Dir, "xorg.log"),
		"-sharevts", "-novtswitch",
	}
}

// arrangeOutputs turns on outputs of equal size at 60 Hz, from left to right.
// They are called DUMMY0, DUMMY1 and so on, and the first is the primary one.
func (x *X11) arrangeOutputs(count int) {
	x.t.Helper()
	const hertz, blanking = 60, 40
	width, height := x.Size.X/count, x.Size.Y
	megahertz := float64((width+blanking)*(height+blanking)*hertz) / 1e6
	modeline := []string{"--newmode", "desk", fmt.Sprint(megahertz)}
	for _, length := range []int{width, height} {
		modeline = append(modeline, fmt.Sprint(length), fmt.Sprint(length+10), fmt.Sprint(length+20), fmt.Sprint(length+blanking))
	}
	x.run("xrandr", modeline...)
	layout := []string{"--output", "DUMMY0", "--primary"}
	for i := range count {
		output := fmt.Sprint("DUMMY", i)
		x.run("xrandr", "--addmode", output, "desk")
		layout = append(layout, "--output", output, "--mode", "desk", "--pos", fmt.Sprintf("%dx0", i*width))
	}
	x.run("xrandr", layout...)
}
