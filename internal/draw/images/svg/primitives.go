package svg

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/toastd/toastd/internal/draw/shading"
)

// primitive returns nil for one that is not supported, and for one that changes
// only such a result: a colour matrix could turn clear pixels black.
func (f *filterRun) primitive(n *node) field {
	switch n.tag {
	case "feFlood":
		c := f.floodColor(n)
		return func(_, _ int) shading.Color { return c }
	case "feMerge":
		var merged field
		for _, child := range n.children {
			f.work.spend(child.cost)
			merged = combine(f.input(child.attrs["in"]), merged, compositor(tables.CompositeSrcOver))
		}
		return merged
	case "feBlend":
		return combine(f.input(n.attrs["in"]), f.input(n.attrs["in2"]), compositor(f.blendMode(n.attrs["mode"])))
	case "feComposite":
		return combine(f.input(n.attrs["in"]), f.input(n.attrs["in2"]), compositeOperator(n))
	}
	in := f.input(n.attrs["in"])
	if in == nil {
		return nil
	}
	switch n.tag {
	case "feOffset":
		return f.offset(in, n.pair("dx", "dy", point{}, point{}))
	case "feGaussianBlur":
		return f.blur(in, f.radii(n.attrs["stdDeviation"]))
	case "feMorphology":
		return f.morph(in, f.radii(n.attrs["radius"]), n.attrs["operator"] == "dilate")
	case "feColorMatrix":
		return recolor(in, colorMatrix(n))
	case "feComponentTransfer":
		return recolor(in, f.componentTransfer(n))
	case "feDropShadow":
		c := f.floodColor(n)
		shadow := f.offset(f.blur(in, f.radii(cmp.Or(n.attrs["stdDeviation"], "2"))), n.pair("dx", "dy", point{}, point{2, 2}))
		return combine(in, shadow, func(a, b shading.Color) shading.Color { return shading.Mix(a, 1, c, b[3]*(1-a[3])) })
	}
	f.leftOut.addElement(n)
	if n.tag == "feConvolveMatrix" || n.tag == "feDisplacementMap" {
		return in // These only distort it.
	}
	return nil
}

func (f *filterRun) floodColor(n *node) shading.Color {
	return f.fromSRGB(f.ownColor(n, "flood").Premultiplied())
}

type operator func(a, b shading.Color) shading.Color

// combine takes a field that has been left out for a clear one.
func combine(a, b field, op operator) field {
	if a == nil && b == nil {
		return nil
	}
	return func(x, y int) shading.Color { return op(a.at(x, y), b.at(x, y)) }
}

func (f field) at(x, y int) shading.Color {
	if f == nil {
		return shading.Color{}
	}
	return f(x, y)
}

func compositor(mode tables.CompositeMode) operator {
	return func(a, b shading.Color) shading.Color { return shading.Composite(mode, a, b) }
}

func compositeOperator(n *node) operator {
	if n.attrs["operator"] != "arithmetic" {
		return compositor(cmp.Or(map[string]tables.CompositeMode{
			"in": tables.CompositeSrcIn, "out": tables.CompositeSrcOut, "atop": tables.CompositeSrcAtop,
			"xor": tables.CompositeXor, "lighter": tables.CompositePlus,
		}[n.attrs["operator"]], tables.CompositeSrcOver))
	}
	k1, k2, k3, k4 := n.number("k1", 0), n.number("k2", 0), n.number("k3", 0), n.number("k4", 0)
	return func(a, b shading.Color) shading.Color {
		for i := range a {
			a[i] = unit(k1*a[i]*b[i] + k2*a[i] + k3*b[i] + k4)
		}
		return a
	}
}

func (n *node) number(name string, fallback float64) float32 {
	return float32(length(n.attrs[name], 1, fallback))
}

func (f *filterRun) offset(in field, by point) field {
	f.work.spend(3 * filterWork * area(f.bounds))
	dx, dy := f.toPixels.TransformVector(-by.x, -by.y)
	dx, dy = clamp(dx, -farPixels, farPixels), clamp(dy, -farPixels, farPixels)
	left, top := int(math.Floor(dx)), int(math.Floor(dy))
	right, down := float32(dx-math.Floor(dx)), float32(dy-math.Floor(dy))
	across := func(x, y int) shading.Color { return shading.Mix(in(x, y), 1-right, in(x+1, y), right) }
	return func(x, y int) shading.Color {
		return shading.Mix(across(x+left, y+top), 1-down, across(x+left, y+top+1), down)
	}
}

// recolor maps colours that are not premultiplied, a channel at a time.
func recolor(in field, channel func(i int, of shading.Color) float32) field {
	return func(x, y int) (c shading.Color) {
		from := in(x, y).Straight()
		for i := range c {
			c[i] = unit(channel(i, from))
		}
		return c.Premultiplied()
	}
}

func colorMatrix(n *node) func(int, shading.Color) float32 {
	rows := [4][5]float64{{0: 1}, {1: 1}, {2: 1}, {3: 1}}
	values := numbers(n.attrs["values"], 20)
	luminance := [5]float64{0.213, 0.715, 0.072}
	switch kind := cmp.Or(n.attrs["type"], "matrix"); {
	case kind == "matrix" && len(values) == 20:
		for i := range rows {
			copy(rows[i][:], values[5*i:])
		}
	case kind == "luminanceToAlpha":
		rows = [4][5]float64{3: luminance}
	case (kind == "saturate" || kind == "hueRotate") && len(values) == 1:
		sin, cos := 0.0, values[0]
		if kind == "hueRotate" {
			sin, cos = math.Sincos(values[0] * math.Pi / 180)
		}
		for i, turn := range [3][3]float64{{-0.213, -0.715, 0.928}, {0.143, 0.140, -0.283}, {-0.787, 0.715, 0.072}} {
			for j := range turn {
				rows[i][j] = luminance[j] + cos*(rows[i][j]-luminance[j]) + sin*turn[j]
			}
		}
	}
	return func(i int, c shading.Color) float32 {
		row := &rows[i]
		return float32(row[0]*float64(c[0]) + row[1]*float64(c[1]) + row[2]*float64(c[2]) + row[3]*float64(c[3]) + row[4])
	}
}

func (f *filterRun) componentTransfer(n *node) func(int, shading.Color) float32 {
	var transfers [4]func(float32) float32
	for _, child := range n.children {
		f.work.spend(child.cost + filterWork*area(f.bounds))
		if i := slices.Index([]string{"R", "G", "B", "A"}, strings.TrimPrefix(child.tag, "feFunc")); i >= 0 {
			transfers[i] = transferFunction(child)
		}
	}
	return func(i int, c shading.Color) float32 {
		if transfers[i] == nil {
			return c[i]
		}
		return transfers[i](unit(c[i]))
	}
}

// transferFunction returns nil for one that changes nothing.
func transferFunction(n *node) func(float32) float32 {
	table := numbers(n.attrs["tableValues"], 256)
	last := len(table) - 1
	switch kind := n.attrs["type"]; {
	case kind == "linear":
		slope, intercept := n.number("slope", 1), n.number("intercept", 0)
		return func(v float32) float32 { return slope*v + intercept }
	case kind == "gamma":
		amplitude, exponent, offset := n.number("amplitude", 1), float64(n.number("exponent", 1)), n.number("offset", 0)
		return func(v float32) float32 { return amplitude*float32(math.Pow(float64(v), exponent)) + offset }
	case kind == "discrete" && last >= 0:
		return func(v float32) float32 { return float32(table[min(int(v*float32(len(table))), last)]) }
	case kind == "table" && last >= 0:
		return func(v float32) float32 {
			whole, part := math.Modf(float64(v) * float64(last))
			return float32((1-part)*table[int(whole)] + part*table[min(int(whole)+1, last)])
		}
	}
	return nil
}
