package fontname

import (
	"math"
	"reflect"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	named := func(families ...string) []string { return families }
	for text, want := range map[string]Description{
		"":                                  {},
		"sans-serif":                        {Families: named("sans-serif")},
		`Inter, "Noto Sans" , 'serif'`:      {Families: named("Inter", "Noto Sans", "serif")},
		"Inter 12":                          {Families: named("Inter"), Size: 16},
		"Noto Sans, 10.5":                   {Families: named("Noto Sans"), Size: 14},
		"JetBrains Mono Bold 13px":          {Families: named("JetBrains Mono"), Weight: 700, Size: 13},
		"Iosevka semi bold Italic 9":        {Families: named("Iosevka"), Weight: 600, Italic: true, Size: 12},
		"Roboto, Ultra-Light Condensed 9":   {Families: named("Roboto"), Weight: 200, Width: 75, Size: 12},
		"Fira Code 9, Noto Color Emoji 9":   {Families: named("Fira Code", "Noto Color Emoji"), Size: 12},
		"Adwaita Sans 12 @wght=450,wdth=90": {Families: named("Adwaita Sans"), Weight: 450, Width: 90, Size: 16},
		"Adwaita Sans @wght=450 12":         {Families: named("Adwaita Sans"), Weight: 450, Size: 16},
		"Bold 12":                           {Weight: 700, Size: 16},
		"Source Serif 4":                    {Families: named("Source Serif 4")},
		"Jersey 10,":                        {Families: named("Jersey 10")},
		"Jersey 10, 9":                      {Families: named("Jersey 10"), Size: 12},
		"Inter NaN":                         {Families: named("Inter NaN")},
		"Inter-12:bold:italic":              {Families: named("Inter"), Weight: 700, Italic: true, Size: 16},
		`xft:A\:B\-9:pixelsize=13`:          {Families: named("A:B-9"), Size: 13},
		"Inter:size=9:weight=180:width=75":  {Families: named("Inter"), Weight: 600, Width: 75, Size: 12},
		"Inter:weight=500:slant=italic":     {Families: named("Inter"), Weight: 500, Italic: true},
		"Fira Code:style=Retina:hinting=1":  {Families: named("Fira Code"), Style: "Retina"},
		"Inter:style=Extra Bold Italic":     {Families: named("Inter"), Style: "Extra Bold Italic", Weight: 800, Italic: true},
	} {
		got := Parse(text)
		got.Size = math.Round(100*got.Size) / 100
		if !reflect.DeepEqual(got, want) || math.Abs(Size(text)-want.Size) > 0.01 {
			t.Errorf("%q: got %+v, want %+v", text, got, want)
		}
	}
}

func TestReadingsGoFromTheLongestNameToTheShortest(t *testing.T) {
	var names []string
	for _, d := range Readings("Archivo Black Italic 12") {
		names = append(names, d.Families[0])
	}
	if got, want := strings.Join(names, "|"), "Archivo Black Italic 12|Archivo Black Italic|Archivo Black|Archivo"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzReadings(f *testing.F) {
	for _, seed := range []string{"Inter Semi-Bold 11 @wght=1", `a\,b-9:size=7:style=Bold`, "a 9, b 9", `" Bold`, `\`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, d := range Readings(text) {
			if !(d.Size >= 0 && d.Size <= mostSize*pixelsPerPoint+1) || d.Weight < 0 || d.Weight > 1000 || d.Width < 0 || d.Width > 1000 {
				t.Errorf("%q gives %+v", text, d)
			}
		}
	})
}
