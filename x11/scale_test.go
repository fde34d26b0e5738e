package x11

import (
	"encoding/binary"
	"maps"
	"testing"
)

func TestChooseScale(t *testing.T) {
	const factor, dpi, unscaled = "Gdk/WindowScalingFactor", "Xft/DPI", "Gdk/UnscaledDPI"
	for name, c := range map[string]struct {
		settings  map[string]int32
		resources string
		want      float64
	}{
		"Xfce at 2":               {map[string]int32{factor: 2, dpi: 96 << 10}, "Xft.dpi: 96", 2},
		"Xfce with a custom DPI":  {map[string]int32{factor: 1, dpi: 120 << 10}, "", 1.25},
		"GNOME at 2":              {map[string]int32{factor: 2, dpi: 192 << 10, unscaled: 96 << 10}, "Xft.dpi: 192", 2},
		"GNOME at 2, large text":  {map[string]int32{factor: 2, dpi: 240 << 10, unscaled: 120 << 10}, "Xft.dpi: 240", 2.5},
		"only a window scale":     {map[string]int32{factor: 2, dpi: -1}, "", 2},
		"a window scale and xrdb": {map[string]int32{factor: 2}, "Xft.dpi: 192", 2},
		"settings with no scale":  {map[string]int32{factor: 0}, "Xft.dpi: 144", 1.5},
		"an absurd scale":         {map[string]int32{factor: 1 << 30}, "", 8},
	} {
		if got := chooseScale(c.settings, c.resources); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestParseXSettings(t *testing.T) {
	for mark, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		data := append([]byte{byte(mark)}, make([]byte, 11)...)
		add := func(kind byte, name string, firstWord uint32, rest string) {
			data = append(order.AppendUint16(append(data, kind, 0), uint16(len(name))), name...)
			data = append(data, make([]byte, -len(data)&3+4)...)
			data = append(order.AppendUint32(data, firstWord), rest...)
		}
		add(1, "Net/ThemeName", 7, "Adwaita\x00")
		add(0, "Xft/DPI", 98304, "")
		add(2, "Color", 0, "\x00\x00\x00\x00")
		add(0, "Gdk/WindowScalingFactor", 2, "")
		want := map[string]int32{"Xft/DPI": 98304, "Gdk/WindowScalingFactor": 2}
		add(1, "Endless", 0xffffffff, "")
		if got := parseXSettings(data); !maps.Equal(got.integers, want) || !maps.Equal(got.texts, map[string]string{"Net/ThemeName": "Adwaita"}) {
			t.Errorf("%v: got %v, want %v", order, got, want)
		}
		for length := range data {
			for name, value := range parseXSettings(data[:length]).integers {
				if want[name] != value {
					t.Errorf("%v, cut to %d bytes: %q is %d", order, length, name, value)
				}
			}
		}
	}
}
