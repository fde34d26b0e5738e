// Package wltap sits between a Wayland client and its compositor, and notes
// what passes. It changes nothing, and needs no help from either.
package wltap

import (
	"encoding/binary"
	"net"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/wire/wlwire"
)

// Tap relays the connections made to it.
type Tap struct {
	// Commits has the time of each commit that brings a surface new pixels.
	// They are dropped while 4096 are unread.
	Commits chan time.Time

	highestID atomic.Uint32
}

// Insert puts a tap before the desk's compositor, for programs started from now on.
func Insert(t testing.TB, desk *testdesk.Desk) *Tap {
	t.Helper()
	socket := func(name string) *net.UnixAddr {
		return &net.UnixAddr{Net: "unix", Name: filepath.Join(desk.Getenv("XDG_RUNTIME_DIR"), name)}
	}
	const name = "wayland-tap"
	compositor := socket(desk.Getenv("WAYLAND_DISPLAY"))
	listener, err := net.ListenUnix("unix", socket(name))
	testdesk.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	desk.Setenv("WAYLAND_DISPLAY", name)

	tap := &Tap{Commits: make(chan time.Time, 4096)}
	go func() {
		for {
			client, err := listener.AcceptUnix()
			if err != nil {
				return
			}
			server, err := net.DialUnix("unix", nil, compositor)
			if err != nil {
				_ = client.Close() // The client reports that it has no compositor.
				continue
			}
			session := &session{tap: tap, surfaces: map[wlwire.ID]bool{}}
			go relay(client, server, session.request)
			go relay(server, client, tap.event)
		}
	}()
	return tap
}

// HighestID is the greatest object id that a client has been seen to use.
// Ids are dense and reused, so it grows with every object that is leaked.
func (t *Tap) HighestID() int { return int(t.highestID.Load()) }

func (t *Tap) sawID(id wlwire.ID) {
	for id < wlwire.FirstServerID {
		if old := t.highestID.Load(); uint32(id) <= old || t.highestID.CompareAndSwap(old, uint32(id)) {
			return
		}
	}
}

func (t *Tap) event(_ time.Time, m wlwire.Message) {
	if m.Object == wlwire.Display && m.Opcode == wlwire.DisplayDeleteIDEvent {
		t.sawID(m.ID())
	}
}

// session follows the requests of one client.
type session struct {
	tap                  *Tap
	registry, compositor wlwire.ID
	// surfaces says of each whether a buffer has been attached since its last commit.
	surfaces map[wlwire.ID]bool
}

func (s *session) request(at time.Time, m wlwire.Message) {
	s.tap.sawID(m.Object)
	attached, isSurface := s.surfaces[m.Object]
	switch {
	case m.Object == wlwire.Display && m.Opcode == wlwire.DisplayGetRegistry:
		s.registry = m.ID()
	case m.Object == s.registry:
		if _, kind, _, id := m.Uint(), m.Text(), m.Uint(), m.ID(); wlwire.Interface(kind) == wlwire.Compositor {
			s.compositor = id
		}
	case m.Object == s.compositor && m.Opcode == wlwire.CompositorCreateSurface:
		s.surfaces[m.ID()] = false
	case !isSurface:
	case m.Opcode == wlwire.SurfaceDestroy:
		delete(s.surfaces, m.Object)
	case m.Opcode == wlwire.SurfaceAttach:
		s.surfaces[m.Object] = m.ID() != 0
	case m.Opcode == wlwire.SurfaceCommit && attached:
		s.surfaces[m.Object] = false
		select {
		case s.tap.Commits <- at:
		default:
		}
	}
}

// relay copies one direction, descriptors included, until either end closes.
func relay(from, to *net.UnixConn, observe func(time.Time, wlwire.Message)) {
	defer to.Close()   //nolint:errcheck // The other direction may have closed it.
	defer from.Close() //nolint:errcheck // Likewise.
	const mostFiles = 253
	data, control := make([]byte, 64<<10), make([]byte, unix.CmsgSpace(mostFiles*binary.Size(int32(0))))
	var unread []byte
	for {
		count, controlCount, _, _, err := from.ReadMsgUnix(data, control)
		at := time.Now()
		if err != nil || count == 0 {
			return
		}
		written, _, err := to.WriteMsgUnix(data[:count], control[:controlCount], nil)
		closeFiles(control[:controlCount])
		if err == nil && written < count {
			_, err = to.Write(data[written:count])
		}
		unread = append(unread, data[:count]...)
		for size := 1; err == nil && size > 0; unread = unread[size:] {
			var message wlwire.Message
			message, size, err = wlwire.Decode(unread)
			if size > 0 {
				observe(at, message)
			}
		}
		if err != nil {
			return
		}
	}
}

func closeFiles(control []byte) {
	messages, _ := unix.ParseSocketControlMessage(control) // The kernel wrote it.
	for i := range messages {
		files, _ := unix.ParseUnixRights(&messages[i])
		for _, fd := range files {
			_ = unix.Close(fd)
		}
	}
}
