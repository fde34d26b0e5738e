package textlayout

import (
	"math"

	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/draw/fonts"
)

const (
	// tabColumns is the number of spaces from one tab stop to the next.
	tabColumns = 8
	// loneTabSpaces is the width of a tab that has no other line to line up with.
	loneTabSpaces = 4
)

// tabAdvance returns the distance from x to the next tab stop that is at least half a space away.
func tabAdvance(x, space float32) float32 {
	if space <= 0 {
		return 0
	}
	stop := tabColumns * space
	return stop*float32(math.Floor(float64((x+space/2)/stop))+1) - x
}

// isTile is true of the box-drawing and block characters, which must meet their neighbours.
func isTile(r rune) bool { return r >= 0x2500 && r <= 0x259f }

// tileFit tells the solid blocks from the lines and the shades.
func tileFit(r rune) fonts.Fit {
	if r >= '▀' && (r < '░' || r > '▓') {
		return fonts.Block
	}
	return fonts.Tile
}

// fitCells makes tiles and monospace characters a whole number of pixels wide.
// In monospace, a character from another font takes one or two cells, as in a terminal.
func (b *Block) fitCells(r *run, text []rune) {
	var cell float32
	if r.style.Font == fonts.Monospace {
		cell = b.fonts.Text(r.style).SpaceWidth(b.options.Size)
	}
	for i := r.first; i < r.last; i++ {
		g := &b.shaped[i]
		char := text[g.Cluster]
		switch {
		case isTile(char):
			g.Advance = float32(round(g.Advance))
		case cell == 0 || g.Advance == 0:
		case r.face == b.fonts.Text(r.style):
			g.Advance = float32(max(1, round(g.Advance/cell)) * round(cell))
		case fonts.IsCJK(char) || r.face.Color():
			centre(g, 2*round(cell))
		case !language.LookupScript(char).Strong():
			centre(g, round(cell))
		}
	}
}

func centre(g *fonts.Shaped, width int) {
	g.X += (float32(width) - g.Advance) / 2
	g.Advance = float32(width)
}
