package keys

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/jfreymuth/pulse/proto"
)

const (
	// faintest stands for 0% where the channels differ, as at true zero their
	// balance would be lost. It is 144 dB down, and every mixer shows it as 0%.
	faintest = 256
	// takeEffectTime is how long a press waits for its change to be read back.
	takeEffectTime = 250 * time.Millisecond
)

// Audio is an output or a microphone.
type Audio struct {
	Microphone bool
	// Device is a name or number from the sound server. Empty is the default device.
	Device string
}

// audioState is what the server says of a sink or a source.
type audioState struct {
	index             uint32
	name, description string
	channels          []uint32
	muted             bool
}

// level is that of the loudest channel, as in mixers.
func (s audioState) level() int { return int(slices.Max(s.channels)) }

func (s audioState) reading() Reading {
	percent := math.Round(scale{full: int(proto.VolumeNorm)}.percent(s.level()))
	return Reading{Device: s.name, Description: s.description, Percent: int(percent), Muted: s.muted}
}

// after returns the state that a change leads to.
func (s audioState) after(change Change, maxPercent float64) audioState {
	volume := scale{full: int(proto.VolumeNorm)}
	volume.most = volume.units(maxPercent)
	if level := volume.apply(change, s.level()); level != s.level() {
		s.channels = rescale(s.channels, level)
	}
	switch change.Action {
	case Mute:
		s.muted = true
	case Unmute, Raise:
		s.muted = false
	case ToggleMute:
		s.muted = !s.muted
	}
	return s
}

// rescale brings the loudest channel to a level, and keeps the others in proportion.
func rescale(channels []uint32, level int) []uint32 {
	loudest := slices.Max(channels)
	if slices.Min(channels) == loudest {
		return slices.Repeat([]uint32{uint32(level)}, len(channels))
	}
	factor := float64(max(level, faintest)) / float64(loudest)
	scaled := make([]uint32, len(channels))
	for i, channel := range channels {
		scaled[i] = uint32(math.Round(float64(channel) * factor))
	}
	return scaled
}

// Change makes a change that goes no higher than maxPercent, and returns the result.
func (a Audio) Change(change Change, maxPercent float64) (Reading, error) {
	path, err := socketPath()
	if err != nil {
		return Reading{}, err
	}
	s, err := connect(path)
	if err != nil {
		return Reading{}, err
	}
	defer s.close()
	before, err := a.read(s)
	if err != nil {
		return Reading{}, a.explain(s, err)
	}
	wanted := before.after(change, maxPercent)
	if err := a.write(s, before, wanted); err != nil {
		return Reading{}, a.explain(s, err)
	}
	if wanted.reading() == before.reading() {
		return wanted.reading(), nil
	}

	// PipeWire answers before a sound card has the change, and the next press
	// must start from it. The device may also round the level.
	a.Device = before.name
	for deadline := time.Now().Add(takeEffectTime); ; time.Sleep(time.Millisecond) {
		now, err := a.read(s)
		if err != nil {
			return Reading{}, a.explain(s, err)
		}
		hasMoved := now.level() != before.level() || wanted.level() == before.level()
		if hasMoved && now.muted == wanted.muted || time.Now().After(deadline) {
			return now.reading(), nil
		}
	}
}

func (a Audio) read(s *server) (state audioState, err error) {
	if a.Microphone {
		var info proto.GetSourceInfoReply
		err = s.request(&proto.GetSourceInfo{SourceIndex: proto.Undefined, SourceName: cmp.Or(a.Device, "@DEFAULT_SOURCE@")}, &info)
		state = audioState{info.SourceIndex, info.SourceName, info.Device, info.ChannelVolumes, info.Mute}
	} else {
		var info proto.GetSinkInfoReply
		err = s.request(&proto.GetSinkInfo{SinkIndex: proto.Undefined, SinkName: cmp.Or(a.Device, "@DEFAULT_SINK@")}, &info)
		state = audioState{info.SinkIndex, info.SinkName, info.Device, info.ChannelVolumes, info.Mute}
	}
	if err == nil && len(state.channels) == 0 {
		err = ErrNoDevice
	}
	return state, err
}

// write sets the level first, so that unmuting plays nothing at the old one.
func (a Audio) write(s *server, from, to audioState) error {
	var setVolume, setMute proto.RequestArgs
	if a.Microphone {
		setVolume = &proto.SetSourceVolume{SourceIndex: to.index, ChannelVolumes: to.channels}
		setMute = &proto.SetSourceMute{SourceIndex: to.index, Mute: to.muted}
	} else {
		setVolume = &proto.SetSinkVolume{SinkIndex: to.index, ChannelVolumes: to.channels}
		setMute = &proto.SetSinkMute{SinkIndex: to.index, Mute: to.muted}
	}
	if !slices.Equal(from.channels, to.channels) {
		if err := s.request(setVolume, nil); err != nil {
			return err
		}
	}
	if from.muted != to.muted {
		return s.request(setMute, nil)
	}
	return nil
}

// explain adds to ErrNoDevice which device was wanted, and which there are.
func (a Audio) explain(s *server, err error) error {
	kind := "output"
	if a.Microphone {
		kind = "microphone"
	}
	switch {
	case !errors.Is(err, ErrNoDevice):
		return err
	case a.Device == "":
		return fmt.Errorf("%w: the sound server has no default %s", err, kind)
	}
	return unknownDevice(kind, a.Device, a.names(s))
}

// names lists the devices, or none if the server does not.
func (a Audio) names(s *server) (names []string) {
	var sources proto.GetSourceInfoListReply
	if a.Microphone && s.request(&proto.GetSourceInfoList{}, &sources) == nil {
		for _, source := range sources {
			names = append(names, source.SourceName)
		}
	}
	var sinks proto.GetSinkInfoListReply
	if !a.Microphone && s.request(&proto.GetSinkInfoList{}, &sinks) == nil {
		for _, sink := range sinks {
			names = append(names, sink.SinkName)
		}
	}
	return names
}
