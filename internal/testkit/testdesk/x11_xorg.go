package testdesk

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// xorgConfig keeps the server away from the machine's real devices.
const xorgConfig = `Section "ServerFlags"
	Option "AutoAddGPU" "false"
	Option "DontVTSwitch" "true"
EndSection
Section "InputClass"
	Identifier "every input device"
	Option "Ignore" "true"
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

// xorgOutput makes its mode the preferred one, which desktops switch to as they start.
const xorgOutput = `Section "Monitor"
	Identifier "DUMMY%d"
	HorizSync 1-1000
	VertRefresh 1-1000
	Modeline "desk" %s
	Option "PreferredMode" "desk"
	Option "Enable" "true"
	Option "Position" "%d 0"
	Option "Primary" "%t"
EndSection
`

// xorgCommand runs Xorg with its dummy driver, which has many outputs where Xvfb has one.
func (x *X11) xorgCommand(outputs int) (program string, args []string) {
	program = "Xorg"
	// On Debian the Xorg on the PATH is a wrapper that only serves the console.
	if _, err := os.Stat("/usr/lib/xorg/Xorg"); err == nil {
		program = "/usr/lib/xorg/Xorg"
	}
	config := x.desk.WriteFile("xorg.conf", xorgConfig+x.describeOutputs(outputs))
	return program, []string{
		"-config", config, "-configdir", x.desk.Getenv("XDG_STATE_HOME"), "-logfile", filepath.Join(x.desk.Dir, "xorg.log"),
		"-sharevts", "-novtswitch",
	}
}

// describeOutputs configures outputs of equal size at 60 Hz, from left to right.
// They are called DUMMY0, DUMMY1 and so on, and the first is the primary one.
func (x *X11) describeOutputs(count int) string {
	const hertz, blanking = 60, 40
	width, height := x.Size.X/count, x.Size.Y
	timings := fmt.Sprint(float64((width+blanking)*(height+blanking)*hertz) / 1e6)
	for _, length := range []int{width, height} {
		timings += fmt.Sprintf(" %d %d %d %d", length, length+10, length+20, length+blanking)
	}
	var sections strings.Builder
	for i := range count {
		fmt.Fprintf(&sections, xorgOutput, i, timings, i*width, i == 0)
	}
	return sections.String()
}
