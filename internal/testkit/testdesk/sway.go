package testdesk

import (
	"cmp"
	"encoding/json"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// nobody runs sway when the tests run as root, which sway refuses.
const nobody = 65534

const swayConfigName = "sway.conf"

// SwayOptions says how to run sway. The zero value is one headless output,
// HEADLESS-1, of 1280 by 720.
type SwayOptions struct {
	// Nested runs sway in a window of the desk's X server, which must be
	// running, so that xdotool can click and type in it. Its output is X11-1.
	Nested bool
	// Size is each output's mode, in device pixels.
	Size image.Point
	// Scale is each output's scale.
	Scale float64
	// Background is the desktop's colour as #rrggbb. The default is white.
	Background string
}

// Sway is a running sway.
type Sway struct {
	*Process
	desk    *Desk
	options SwayOptions
	config  string
	ipc     string
}

// StartSway starts sway, sets WAYLAND_DISPLAY and SWAYSOCK, and waits until the
// desktop is painted.
func (d *Desk) StartSway(options SwayOptions) *Sway {
	d.t.Helper()
	if options.Size == (image.Point{}) {
		options.Size = image.Pt(1280, 720)
	}
	options.Scale = cmp.Or(options.Scale, 1)
	options.Background = cmp.Or(options.Background, "#ffffff")
	config := fmt.Sprintf(`xwayland disable
swaynag_command -
default_border none
output * mode --custom %dx%d scale %g background %s solid_color
`, options.Size.X, options.Size.Y, options.Scale, options.Background)

	runtimeDir, err := os.MkdirTemp(d.Dir, "sway")
	Must(d.t, err)
	s := &Sway{desk: d, options: options, config: config, ipc: filepath.Join(runtimeDir, "ipc")}
	backend := "headless"
	if options.Nested {
		backend = "x11"
	}
	cmd := d.Command("sway", "--config", d.WriteFile(swayConfigName, config))
	cmd.Env = append(cmd.Env, "WLR_BACKENDS="+backend, "WLR_RENDERER=pixman", "WLR_LIBINPUT_NO_DEVICES=1",
		"XDG_RUNTIME_DIR="+runtimeDir, "HOME="+runtimeDir, "XDG_CACHE_HOME="+runtimeDir, "XDG_CONFIG_HOME="+runtimeDir,
		"SWAYSOCK="+s.ipc)
	if os.Getuid() == 0 {
		Must(d.t, os.Chown(runtimeDir, nobody, nobody))
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
	}
	s.Process = d.StartCommand(cmd)
	Eventually(d.t, "sway to answer", func() bool {
		if s.Exited() {
			d.t.Fatal("sway exited as it started")
		}
		return d.Try("swaymsg", "--socket", s.ipc, "--type", "get_version").Code == 0
	})

	// Clients find the socket in the desk's runtime folder, as in a real session.
	const socket = "wayland-1"
	link := filepath.Join(d.Getenv("XDG_RUNTIME_DIR"), socket)
	_ = os.Remove(link) // An earlier sway may have left it.
	Must(d.t, os.Symlink(filepath.Join(runtimeDir, socket), link))
	d.Setenv("WAYLAND_DISPLAY", socket)
	d.Setenv("SWAYSOCK", s.ipc)
	s.awaitBackground(s.Outputs()[0])
	return s
}

// Msg runs swaymsg, which must succeed, and returns what it printed.
func (s *Sway) Msg(args ...string) string {
	s.t.Helper()
	return s.desk.Run("swaymsg", append([]string{"--socket", s.ipc}, args...)...)
}

// query decodes sway's answer to a message such as get_outputs.
func query[T any](s *Sway, message string) T {
	s.t.Helper()
	var answer T
	Must(s.t, json.Unmarshal([]byte(s.Msg("--raw", "--type", message)), &answer))
	return answer
}

// Outputs lists the enabled outputs, oldest first.
func (s *Sway) Outputs() []string {
	s.t.Helper()
	var names []string
	for _, output := range query[[]struct {
		Name   string
		Active bool
	}](s, "get_outputs") {
		if output.Active {
			names = append(names, output.Name)
		}
	}
	return names
}

// AddOutput plugs in an output to the right of the others and returns its name.
// The focus stays where it is.
func (s *Sway) AddOutput() string {
	s.t.Helper()
	before := len(s.Outputs())
	s.Msg("create_output")
	Eventually(s.t, "the new output", func() bool { return len(s.Outputs()) > before })
	name := s.Outputs()[before]
	s.awaitBackground(name)
	return name
}

// Screenshot returns an output's device pixels, or all outputs as they are laid
// out if the name is empty.
func (s *Sway) Screenshot(output string) *image.RGBA {
	s.t.Helper()
	args := []string{"-t", "ppm", "-"}
	if output != "" {
		args = append([]string{"-o", output}, args...)
	}
	ppm := s.desk.Run("grim", args...)
	var size image.Point
	_, err := fmt.Sscanf(ppm, "P6\n%d %d\n255\n", &size.X, &size.Y)
	Must(s.t, err)
	picture := image.NewRGBA(image.Rectangle{Max: size})
	addAlpha(picture.Pix, ppm[len(ppm)-3*size.X*size.Y:])
	return picture
}

// addAlpha converts RGB to opaque RGBA. The race detector would make it many
// times slower.
//
//go:norace
func addAlpha(to []byte, from string) {
	for i, j := 0, 0; i < len(to); i, j = i+4, j+3 {
		to[i], to[i+1], to[i+2], to[i+3] = from[j], from[j+1], from[j+2], 0xff
	}
}

// SetScale changes the scale of every output.
func (s *Sway) SetScale(scale int) {
	s.t.Helper()
	s.Msg("output * scale", strconv.Itoa(scale))
}

func (s *Sway) awaitBackground(output string) {
	s.t.Helper()
	s.awaitColor(output, s.options.Background)
}

// awaitColor waits until an output's centre has the colour #rrggbb.
func (s *Sway) awaitColor(output, want string) {
	s.t.Helper()
	Eventually(s.t, "sway to paint "+output, func() bool {
		picture := s.Screenshot(output)
		c := picture.RGBAAt(picture.Rect.Dx()/2, picture.Rect.Dy()/2)
		return strings.EqualFold(fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B), want)
	})
}
