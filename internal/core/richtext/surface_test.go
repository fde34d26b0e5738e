package richtext

import (
	"image/color"
	"testing"
)

func TestAScriptsColoursKeepTheirMeaningOnEitherSurface(t *testing.T) {
	dark, light := color.NRGBA{0x20, 0x20, 0x20, 0xff}, color.NRGBA{0xf8, 0xf8, 0xf8, 0xff}
	for _, c := range []struct{ attributes, onDark, onLight string }{
		{`color="#444"`, "#444444", "#bbbbbb"},
		{`color="white"`, "#ffffff", "#000000"},
		{`color="black"`, "#3f3f3f", "#000000"},
		{`color="red"`, "#ff0000", "#ff0000"},
		{`color="yellow"`, "#ffff00", "#909000"},
		{`color="#444" background="#555"`, "#444444/#555555", "#444444/#555555"},
		{`background="yellow"`, "#8c8c8c/#ffff00", "#202020/#ffff00"},
		{`alpha="20%"`, "#f8f8f833", "#20202033"},
	} {
		text, spans, _ := Parse("<span " + c.attributes + ">x</span>")
		onDark, onLight := annotate(text, OnSurface(spans, light, dark)), annotate(text, OnSurface(spans, dark, light))
		if onDark != "{"+c.onDark+":x}" || onLight != "{"+c.onLight+":x}" {
			t.Errorf("%s: got %s and %s, want %s and %s", c.attributes, onDark, onLight, c.onDark, c.onLight)
		}
	}
}
