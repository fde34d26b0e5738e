package x11

import (
	"image"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/toastd/toastd/internal/wire/wlwire"
)

// detectXwayland tells Xwayland from other servers. Since version 23.1 it has
// an extension of its own, and before that it named its outputs after itself.
func (s *server) detectXwayland() bool {
	if _, ok := s.conn.Extension("XWAYLAND"); ok {
		return true
	}
	return s.hasMonitors && slices.ContainsFunc(s.getMonitors(), func(m monitor) bool { return strings.HasPrefix(m.name, "XWAYLAND") })
}

// readResampling gives each monitor its resampling. Where X11 windows are
// resized, Xwayland sees more or fewer pixels than the monitor has, and only the
// compositor knows the true number.
func (b *backend) readResampling(monitors []monitor) {
	if !b.isXwayland {
		return
	}
	outputs, err := readWaylandOutputs(b.getenv)
	if err != nil {
		b.log.Debug("cannot ask the compositor for the sizes of its outputs", "error", err)
	}
	for i, m := range monitors {
		monitors[i].resampling = findResampling(m, outputs)
	}
}

func findResampling(m monitor, outputs []*waylandOutput) float64 {
	i := slices.IndexFunc(outputs, func(o *waylandOutput) bool { return o.name == m.name })
	if i < 0 {
		// Before version 23.1, Xwayland made up its own names.
		i = slices.IndexFunc(outputs, func(o *waylandOutput) bool { return o.origin == m.bounds.Min })
	}
	if i < 0 {
		return 0
	}
	ratio := wlwire.ScaleBetween(outputs[i].pixels, m.bounds.Size())
	if ratio == 1 {
		return 0
	}
	return ratio
}

// waylandOutput is a monitor as the compositor describes it.
type waylandOutput struct {
	name           string
	origin, pixels image.Point
}

func (o *waylandOutput) handleEvent(event *wlwire.Message) {
	switch event.Opcode {
	case wlwire.OutputGeometryEvent:
		o.origin = image.Pt(event.Int(), event.Int())
	case wlwire.OutputModeEvent:
		if flags := event.Uint(); flags&wlwire.ModeCurrent != 0 {
			o.pixels = image.Pt(event.Int(), event.Int())
		}
	case wlwire.OutputNameEvent:
		o.name = event.Text()
	}
}

// readWaylandOutputs connects to the compositor just long enough to list its outputs.
func readWaylandOutputs(getenv func(string) string) ([]*waylandOutput, error) {
	const timeout = 3 * time.Second
	path := getenv("WAYLAND_DISPLAY")
	if !filepath.IsAbs(path) {
		path = filepath.Join(getenv("XDG_RUNTIME_DIR"), path)
	}
	conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: path, Net: "unix"})
	if err != nil {
		return nil, err
	}
	defer conn.Close() //nolint:errcheck // Every answer has been read.
	if err := conn.SetDeadline(time.Now().Add(timeout)); err != nil {
		return nil, err
	}
	client := wlwire.NewClient(conn)
	var outputs []*waylandOutput
	registry := client.New(func(event *wlwire.Message) {
		if event.Opcode != wlwire.RegistryGlobalEvent {
			return
		}
		if name := event.Uint(); wlwire.Interface(event.Text()) == wlwire.Output {
			version := min(event.Uint(), wlwire.OutputNameSince)
			output := &waylandOutput{}
			outputs = append(outputs, output)
			client.Send(event.Object, wlwire.RegistryBind).Uint(name).Text(string(wlwire.Output)).Uint(version).ID(client.New(output.handleEvent))
		}
	})
	client.Send(wlwire.Display, wlwire.DisplayGetRegistry).ID(registry)
	// The first answer lists the outputs, and the second describes them.
	for range 2 {
		if err := awaitCompositor(client); err != nil {
			return nil, err
		}
	}
	return outputs, nil
}

// awaitCompositor handles events until every request so far has been answered.
func awaitCompositor(client *wlwire.Client) error {
	answered := false
	client.Sync(func() { answered = true })
	err := client.Flush()
	for err == nil && !answered {
		err = client.Receive()
		if err == nil {
			err = client.Dispatch()
		}
	}
	return err
}
