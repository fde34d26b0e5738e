package main

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"time"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// scale is the card's pixels to a logical pixel, so that it is sharp on dense
// screens. Every other length here is logical.
const scale = 2

const (
	width, height = 372, 112
	padding       = 14
	coverSize     = height - 2*padding
	left, right   = padding + coverSize + 16, width - 20
)

var (
	night  = color.NRGBA{0x22, 0x1f, 0x33, 0xfa}
	rim    = color.NRGBA{0x45, 0x40, 0x60, 0xff}
	bright = color.NRGBA{0xf6, 0xf3, 0xff, 0xff}
	dim    = color.NRGBA{0xb4, 0xae, 0xce, 0xff}
	peach  = color.NRGBA{0xff, 0xa9, 0x8c, 0xff}
	indigo = color.NRGBA{0x3b, 0x36, 0x9e, 0xff}
	moon   = color.NRGBA{0xff, 0xf4, 0xd8, 0xff}
)

type track struct {
	title, artist    string
	position, length time.Duration
}

type card struct {
	*image.RGBA
	title, artist, clock font.Face
}

func newCard() (*card, error) {
	c := &card{}
	for _, f := range []struct {
		face *font.Face
		file []byte
		size float64
	}{{&c.title, gobold.TTF, 17}, {&c.artist, goregular.TTF, 13.5}, {&c.clock, goregular.TTF, 11}} {
		parsed, err := opentype.Parse(f.file)
		if err == nil {
			*f.face, err = opentype.NewFace(parsed, &opentype.FaceOptions{Size: f.size * scale, DPI: 72})
		}
		if err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *card) draw(t track) image.Image {
	c.RGBA = image.NewRGBA(image.Rect(0, 0, width*scale, height*scale))
	c.box(0, 0, width, height, 22, flat(rim))
	c.box(1, 1, width-2, height-2, 21, flat(night))
	c.box(padding, padding, coverSize, coverSize, 11, cover)

	c.text(c.title, bright, left, 35, fit(c.title, t.title))
	c.text(c.artist, dim, left, 54, fit(c.artist, t.artist))

	played := (right - left) * t.position.Seconds() / t.length.Seconds()
	c.box(left, 71, right-left, 4, 2, flat(rim))
	c.box(left, 71, played, 4, 2, flat(peach))
	c.box(left+played-5, 68, 10, 10, 5, flat(bright))
	c.text(c.clock, dim, left, 94, minutes(t.position))
	c.text(c.clock, dim, right-measure(c.clock, minutes(t.length)), 94, minutes(t.length))
	return c.RGBA
}

// A paint gives the colour at a point of a shape, whose sides run from 0 to 1.
type paint func(u, v float64) color.NRGBA

func flat(c color.NRGBA) paint { return func(_, _ float64) color.NRGBA { return c } }

// cover paints a moon over hills, where a real player would have the album's art.
func cover(u, v float64) color.NRGBA {
	const sharp = coverSize * scale
	fromMoon := math.Hypot(u-0.64, v-0.36) - 0.15
	c := mix(indigo, peach, v*v*1.7)
	c = mix(c, moon, 0.35*math.Exp(-14*max(fromMoon, 0)))
	c = mix(c, moon, 0.5-fromMoon*sharp)
	c = mix(c, mix(indigo, peach, 0.3), (v-0.72-0.05*math.Sin(7*u+3.4))*sharp)
	return mix(c, mix(indigo, night, 0.35), (v-0.84-0.05*math.Sin(5*u+0.2))*sharp)
}

func mix(a, b color.NRGBA, share float64) color.NRGBA {
	share = min(max(share, 0), 1)
	channel := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + (float64(b)-float64(a))*share)) }
	return color.NRGBA{channel(a.R, b.R), channel(a.G, b.G), channel(a.B, b.B), channel(a.A, b.A)}
}

// box fills a rounded rectangle, antialiased by each pixel's distance from its edge.
func (c *card) box(x, y, w, h, radius float64, fill paint) {
	layer := image.NewNRGBA(image.Rect(int(x*scale), int(y*scale), int((x+w)*scale)+1, int((y+h)*scale)+1))
	for row := layer.Rect.Min.Y; row < layer.Rect.Max.Y; row++ {
		for column := layer.Rect.Min.X; column < layer.Rect.Max.X; column++ {
			px, py := (float64(column)+0.5)/scale-x, (float64(row)+0.5)/scale-y
			outside := math.Hypot(max(math.Abs(px-w/2)-w/2+radius, 0), max(math.Abs(py-h/2)-h/2+radius, 0)) - radius
			pixel := fill(px/w, py/h)
			pixel.A = uint8(float64(pixel.A) * min(max(0.5-outside*scale, 0), 1))
			layer.SetNRGBA(column, row, pixel)
		}
	}
	draw.Draw(c.RGBA, layer.Rect, layer, layer.Rect.Min, draw.Over)
}

func (c *card) text(face font.Face, ink color.Color, x, baseline int, text string) {
	pen := font.Drawer{Dst: c.RGBA, Src: image.NewUniform(ink), Face: face, Dot: fixed.P(x*scale, baseline*scale)}
	pen.DrawString(text)
}

func measure(face font.Face, text string) int { return font.MeasureString(face, text).Ceil() / scale }

func fit(face font.Face, text string) string {
	for runes := []rune(text); measure(face, text) > right-left; {
		runes = runes[:len(runes)-1]
		text = string(runes) + "…"
	}
	return text
}

func minutes(d time.Duration) string {
	return fmt.Sprintf("%d:%02d", d/time.Minute, d%time.Minute/time.Second)
}
