package keys

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/jfreymuth/pulse/proto"
)

// A device that has just appeared is left to settle: its saved level is still to
// be restored, and a server that starts or stops passes through several devices.
const (
	newDeviceTime = 300 * time.Millisecond
	newServerTime = time.Second
)

// placeholder is the "Dummy Output" that both servers offer while they have no other.
const placeholder = "auto_null"

// Watcher follows the changes to a device that no press of ours made.
type Watcher struct {
	Audio Audio
	Turns Turns
	// Changed is told of each, and whether the default is now another device. Its
	// error ends the watch.
	Changed func(outcome Outcome, isNewDevice bool) error
	// Waiting is told why, if at the start there is nothing to watch yet.
	Waiting func(error)
}

// Run watches until it fails, through restarts of the server.
func (w Watcher) Run() error {
	path, err := socketPath()
	if err != nil {
		return err
	}
	s, err := connect(path)
	if errors.Is(err, ErrNoServer) {
		w.Waiting(err)
	}
	for serverIsNew := false; ; serverIsNew = true {
		if err == nil {
			err = (&watch{Watcher: w, server: s}).follow(serverIsNew)
			s.close()
		}
		if !errors.Is(err, ErrNoServer) {
			return err
		}
		s, err = awaitServer(path)
	}
}

// watch is a Watcher on one connection.
type watch struct {
	Watcher
	server *server
	// index is the server's number for the device last seen. One that goes and
	// comes back has a new number.
	index uint32
	// settling fires when that device has settled, and is nil after.
	settling <-chan time.Time
	// known is what changes are measured from. It is empty at first.
	known Reading
}

func (w *watch) follow(serverIsNew bool) error {
	devices := proto.SubscriptionMaskSink
	if w.Audio.Microphone {
		devices = proto.SubscriptionMaskSource
	}
	if err := w.server.request(&proto.Subscribe{Mask: devices | proto.SubscriptionMaskServer}, nil); err != nil {
		return err
	}
	w.index = proto.Undefined
	if !serverIsNew {
		// A device that is there from the start has no need to settle.
		if state, err := w.read(); err == nil {
			w.index = state.index
		} else if errors.Is(err, ErrNoDevice) {
			w.Waiting(w.Audio.explain(w.server, err))
		}
	}
	// An event says only that something may have changed. Most often nothing has.
	for {
		if err := w.look(); err != nil {
			return err
		}
		select {
		case <-w.server.events:
		case <-w.settling:
			w.settling = nil
		case <-w.server.socket.lost:
			return ErrNoServer
		}
	}
}

func (w *watch) read() (audioState, error) {
	state, err := w.Audio.read(w.server)
	if strings.TrimSuffix(state.name, ".monitor") == placeholder {
		return state, ErrNoDevice
	}
	return state, err
}

// look reports what is news.
func (w *watch) look() error {
	turn, err := w.Turns.take(context.Background(), "change")
	if err != nil {
		return err
	}
	before := w.known
	err = w.update()
	now := Outcome{w.known, time.Now()}
	wasPressed := turn.note() == now.note()
	if now.Reading != before && !wasPressed {
		// The next change may lead back to the last press's level.
		turn.leaveNote("")
	}
	turn.end()

	isNewDevice := now.Device != before.Device
	switch {
	case err != nil || before == Reading{}:
		return err
	case w.Audio.Microphone && now.Muted == before.Muted:
		return nil // Browsers move the gain all through a call.
	case isNewDevice || now.note() != before.note() && !wasPressed:
		return w.Changed(now, isNewDevice)
	}
	return nil
}

// update brings known up to date, unless the device is missing or has yet to settle.
func (w *watch) update() error {
	state, err := w.read()
	switch {
	case errors.Is(err, ErrNoDevice):
		w.index, w.settling = proto.Undefined, nil
	case err != nil:
		return err
	case state.index != w.index && w.known == Reading{}:
		w.index, w.settling = state.index, time.After(newServerTime)
	case state.index != w.index:
		w.index, w.settling = state.index, time.After(newDeviceTime)
	case w.settling == nil:
		w.known = state.reading()
	}
	return nil
}
