package images

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

var (
	iconsPerTheme = flag.Int("icons", 60, "how many icons of each theme to compare with librsvg, besides those with filters")
	comparisonDir = flag.String("keep", "", "a `folder` for librsvg's pictures, which later runs reuse, and for a sheet of the misses")
)

// A pixel is off by as much as its worst channel. An icon matches if no more than
// strayPixels are off by over tolerance, and the mean is within meanTolerance.
const tolerance, strayPixels, meanTolerance = 40, 6, 4

// Most filters change too little at iconSide to be missed.
const iconSide, largeSide = 48, 256

var (
	usesFilter = regexp.MustCompile(`filter(:|=")url`)
	// Papirus's templates have placeholders for colours, which librsvg paints black.
	isTemplate = regexp.MustCompile(`/Papirus/.*/places/(folder|user)-custom`)
)

// comparison draws icons here and with librsvg.
type comparison struct {
	t      *testing.T
	desk   *testdesk.Desk
	loader *Loader
	dir    string
	side   int
	// misses has our picture and librsvg's for each icon that differs.
	misses [][2]*image.RGBA
}

func TestThemesMatchLibrsvg(t *testing.T) {
	desk := testdesk.New(t)
	c := &comparison{t: t, desk: desk, loader: NewLoader(desk.Getenv), dir: desk.Dir, side: iconSide}
	if *comparisonDir != "" {
		c.dir = *comparisonDir
		testdesk.Must(t, os.MkdirAll(c.dir, 0o755))
	}
	var filtered []string
	for _, theme := range []string{"Adwaita", "breeze", "hicolor", "Papirus"} {
		paths := vectorIcons(t, theme)
		// Reading all of Papirus to find its one filter would take most of the test's time.
		if theme != "Papirus" || *comparisonDir != "" {
			filtered = append(filtered, withFilters(t, paths)...)
		}
		rand.New(rand.NewPCG(1, 2)).Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
		// hicolor has the icons of whatever is installed, which may be none.
		if len(paths) > 0 || theme != "hicolor" {
			c.expect(theme, paths[:min(len(paths), *iconsPerTheme)], 99)
		}
	}
	c.expect("with filters", filtered, 90)
	if len(c.misses) > 0 {
		testdesk.SavePNG(t, filepath.Join(c.dir, "misses.png"), contactSheet(c.misses))
	}
	// With no filter drawn, half of them match at this size.
	c.side = largeSide
	c.expect("with filters, enlarged", filtered, 80)
}

// vectorIcons leaves out links, which are other names for the same icons.
func vectorIcons(t *testing.T, theme string) (paths []string) {
	testdesk.Must(t, filepath.WalkDir("/usr/share/icons/"+theme, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() && strings.HasPrefix(filepath.Ext(path), ".svg") && !isTemplate.MatchString(path) {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}

func withFilters(t *testing.T, paths []string) []string {
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		src, err := FromFile(path)
		testdesk.Must(t, err)
		return !usesFilter.Match(src.data)
	})
}

func (c *comparison) expect(group string, paths []string, percent int) {
	matched := 0
	for _, path := range paths {
		if err := c.compare(path); err != nil {
			c.t.Logf("%s: %v", path, err)
		} else {
			matched++
		}
	}
	c.t.Logf("%s: %d of %d match", group, matched, len(paths))
	if matched == 0 || 100*matched < percent*len(paths) {
		c.t.Errorf("%s: fewer than %d%% match", group, percent)
	}
}

func (c *comparison) compare(path string) error {
	src, err := FromFile(path)
	if err != nil {
		return err
	}
	got, err := c.loader.View(src, Slot{Box: image.Pt(c.side, c.side)})
	if err != nil {
		return err
	}
	want := c.reference(path, src.data, got.Pixels.Rect.Size())
	off := make([]int, area(want.Rect.Size()))
	for i, value := range want.Pix {
		off[i/4] = max(off[i/4], int(max(value, got.Pixels.Pix[i])-min(value, got.Pixels.Pix[i])))
	}
	strays, sum := 0, 0
	for _, by := range off {
		sum += by
		if by > tolerance {
			strays++
		}
	}
	if got.Damage != nil {
		c.t.Log(got.Damage)
	}
	if strays > strayPixels || sum > meanTolerance*len(off) {
		c.misses = append(c.misses, [2]*image.RGBA{got.Pixels, want})
		return fmt.Errorf("%d pixels differ, and the mean is off by %d", strays, sum/len(off))
	}
	return nil
}

func (c *comparison) reference(path string, data []byte, size image.Point) *image.RGBA {
	kept := filepath.Join(c.dir, fmt.Sprintf("%x-%d.png", sha256.Sum256(data), c.side))
	encoded, err := os.ReadFile(kept)
	if err != nil {
		encoded = []byte(c.desk.Run("rsvg-convert", "-w", fmt.Sprint(size.X), "-h", fmt.Sprint(size.Y), path))
		testdesk.Must(c.t, os.WriteFile(kept, encoded, 0o644))
	}
	picture, err := png.Decode(bytes.NewReader(encoded))
	testdesk.Must(c.t, err)
	return testdesk.Crop(picture, picture.Bounds())
}

// contactSheet has each of our pictures on the left of librsvg's.
func contactSheet(pairs [][2]*image.RGBA) *image.RGBA {
	const columns, gap = 6, 8
	cell := image.Pt(2*iconSide+gap, iconSide+gap)
	sheet := testdesk.Solid(image.Pt(columns*cell.X, (len(pairs)+columns-1)/columns*cell.Y), color.RGBA{0xc0, 0xc8, 0xc0, 0xff})
	for i, pair := range pairs {
		for side, picture := range pair {
			at := image.Pt(i%columns*cell.X+side*iconSide, i/columns*cell.Y)
			draw.Draw(sheet, picture.Rect.Add(at), picture, image.Point{}, draw.Over)
		}
	}
	return sheet
}
