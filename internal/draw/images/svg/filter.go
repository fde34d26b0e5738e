package svg

import (
	"cmp"
	"image"
	"math"
	"strings"
	"sync"

	"github.com/srwiley/rasterx"

	"github.com/toastd/toastd/internal/draw/shading"
)

// A field gives the colour of each pixel, in the colour space of the filter
// primitive that reads or makes it. It is nil for what has been left out.
type field func(x, y int) shading.Color

// filterRun applies one filter to one element.
type filterRun struct {
	*painter
	// bounds is the filter's region, and toPixels maps the lengths of its primitives.
	bounds   image.Rectangle
	toPixels matrix
	// results are kept in sRGB, by name. The latest is under "".
	results map[string]*image.RGBA
	// linear is whether the current primitive works in linear RGB.
	linear bool
}

// filterOf returns an element's filter, or nil.
func (p *painter) filterOf(n *node) *node {
	name, arguments, isFunction := strings.Cut(n.attrs["filter"], "(")
	if !isFunction {
		return nil
	}
	if strings.Count(arguments, "(") > strings.Count(arguments, "rgb")+strings.Count(arguments, "hsl") {
		p.leftOut.add("lists of filters")
	}
	primitive := &node{tag: "feGaussianBlur", attrs: map[string]string{"stdDeviation": arguments}}
	switch name {
	case "url":
		return p.target(n, "filter", "filter")
	case "blur":
	case "drop-shadow":
		primitive = dropShadowFunction(strings.TrimSuffix(arguments, ")"))
	default:
		p.leftOut.add("CSS filters other than blur() and drop-shadow()")
		return nil
	}
	primitive.parent, primitive.attrs["color-interpolation-filters"] = n, "sRGB"
	everywhere := map[string]string{"filterUnits": userUnits, "x": "-1e6", "y": "-1e6", "width": "2e6", "height": "2e6"}
	return &node{attrs: everywhere, children: []*node{primitive}}
}

// dropShadowFunction reads two or three lengths, with a colour before or after them.
func dropShadowFunction(arguments string) *node {
	n := &node{tag: "feDropShadow", attrs: map[string]string{"stdDeviation": "0"}}
	lengths, colour := []string{"dx", "dy", "stdDeviation"}, ""
	for _, word := range strings.SplitN(arguments, " ", 16) {
		inColour := strings.Count(colour, "(") > strings.Count(colour, ")")
		if len(lengths) > 0 && !inColour && len(numbers(word, 1)) == 1 {
			n.attrs[lengths[0]], lengths = word, lengths[1:]
		} else {
			colour += " " + word
		}
	}
	n.attrs["flood-color"] = cmp.Or(strings.TrimSpace(colour), "currentColor")
	return n
}

// drawFiltered returns a layer with an element as its filter leaves it.
func (p *painter) drawFiltered(filter *node, e placed) *image.RGBA {
	region := p.region(filter, "filterUnits", e)
	units, whole := rasterx.Identity, p.viewport
	if filter.attrs["primitiveUnits"] == boxUnits {
		units, whole = p.boundingBox(e).fromUnit(), point{1, 1}
	}
	source := p.newLayer(region.pixels(e.toPixels).Intersect(p.canvas))
	p.drawContent(source, e.node, e.toPixels, e.style)
	f := filterRun{painter: p, bounds: source.Rect, toPixels: e.toPixels.Mult(units)}
	f.results = map[string]*image.RGBA{"SourceGraphic": source, "SourceAlpha": source}
	for _, n := range filter.children {
		p.work.spend(primitiveWork + n.cost + filterWork*area(f.bounds))
		if !strings.HasPrefix(n.tag, "fe") {
			continue
		}
		f.linear = n.inherited("color-interpolation-filters") != "sRGB"
		subregion := n.frame(whole, region.through(units.Invert())).pixels(f.toPixels)
		result := f.render(f.primitive(n), subregion.Intersect(f.bounds))
		f.results[""], f.results[n.attrs["result"]] = result, result
	}
	return cmp.Or(f.results[""], &image.RGBA{})
}

// input reads the result with a name, or else the latest.
func (f *filterRun) input(name string) field {
	f.work.spend(filterWork * area(f.bounds))
	if strings.HasPrefix(name, "Background") || name == "FillPaint" || name == "StrokePaint" {
		f.leftOut.add("filters that read the background or the paint")
		return nil
	}
	var layer *image.RGBA
	for _, key := range []string{"SourceGraphic", "", name} {
		if result, ok := f.results[key]; ok {
			layer = result
		}
	}
	if layer == nil {
		return nil
	}
	return func(x, y int) shading.Color {
		c := layer.RGBAAt(x, y)
		if c.A == 0 || name == "SourceAlpha" {
			return shading.Color{3: float32(c.A) / 0xff}
		}
		return f.fromSRGB(load([]byte{c.R, c.G, c.B, c.A}))
	}
}

func (f *filterRun) render(from field, r image.Rectangle) *image.RGBA {
	if from == nil {
		return nil
	}
	layer := f.newLayer(r)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			c := from(x, y)
			if f.linear {
				c = gamma().toSRGB.apply(c)
			}
			store(layer.Pix[layer.PixOffset(x, y):], c)
		}
	}
	return layer
}

func (f *filterRun) fromSRGB(c shading.Color) shading.Color {
	if f.linear {
		return gamma().toLinear.apply(c)
	}
	return c
}

// A curve converts a colour's channels to another colour space.
type curve [4096]float32

func (table *curve) apply(c shading.Color) shading.Color {
	c = c.Straight()
	for i, value := range c[:3] {
		c[i] = table[int(unit(value)*float32(len(table)-1)+0.5)]
	}
	return c.Premultiplied()
}

type gammaCurves struct{ toLinear, toSRGB curve }

var gamma = sync.OnceValue(func() *gammaCurves {
	curves := &gammaCurves{}
	for i := range curves.toLinear {
		value := float64(i) / float64(len(curves.toLinear)-1)
		linear, encoded := value/12.92, value*12.92
		if value > 0.04045 {
			linear = math.Pow((value+0.055)/1.055, 2.4)
		}
		if value > 0.0031308 {
			encoded = 1.055*math.Pow(value, 1/2.4) - 0.055
		}
		curves.toLinear[i], curves.toSRGB[i] = float32(linear), float32(encoded)
	}
	return curves
})
