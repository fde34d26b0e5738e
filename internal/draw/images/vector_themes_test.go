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

// An icon matches if, at comparedSide, no more than strayPixels are off by more than tolerance in a channel.
const comparedSide, tolerance, strayPixels = 48, 40, 6

// comparison draws icons here and with librsvg.
type comparison struct {
	t      *testing.T
	desk   *testdesk.Desk
	loader *Loader
	dir    string
	// misses has our picture and librsvg's for each icon that differs.
	misses [][2]*image.RGBA
}

func TestThemesMatchLibrsvg(t *testing.T) {
	desk := testdesk.New(t)
	c := &comparison{t: t, desk: desk, loader: NewLoader(desk.Getenv), dir: desk.Dir}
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
}

// vectorIcons leaves out links, which are other names for the same icons.
func vectorIcons(t *testing.T, theme string) (paths []string) {
	testdesk.Must(t, filepath.WalkDir("/usr/share/icons/"+theme, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() && strings.HasPrefix(filepath.Ext(path), ".svg") {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}

func withFilters(t *testing.T, paths []string) []string {
	usesFilter := regexp.MustCompile(`filter(:|=")url`)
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
	got, err := c.loader.View(src, Slot{Box: image.Pt(comparedSide, comparedSide)})
	if err != nil {
		return err
	}
	want := c.reference(path, src.data, got.Pixels.Rect.Size())
	wrong := map[int]bool{}
	for i, value := range want.Pix {
		if max(value, got.Pixels.Pix[i])-min(value, got.Pixels.Pix[i]) > tolerance {
			wrong[i/4] = true
		}
	}
	if got.Damage != nil {
		c.t.Log(got.Damage)
	}
	if len(wrong) > strayPixels {
		c.misses = append(c.misses, [2]*image.RGBA{got.Pixels, want})
		return fmt.Errorf("%d pixels differ", len(wrong))
	}
	return nil
}

func (c *comparison) reference(path string, data []byte, size image.Point) *image.RGBA {
	kept := filepath.Join(c.dir, fmt.Sprintf("%x.png", sha256.Sum256(data)))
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
	cell := image.Pt(2*comparedSide+gap, comparedSide+gap)
	sheet := testdesk.Solid(image.Pt(columns*cell.X, (len(pairs)+columns-1)/columns*cell.Y), color.RGBA{0xc0, 0xc8, 0xc0, 0xff})
	for i, pair := range pairs {
		for side, picture := range pair {
			at := image.Pt(i%columns*cell.X+side*comparedSide, i/columns*cell.Y)
			draw.Draw(sheet, picture.Rect.Add(at), picture, image.Point{}, draw.Over)
		}
	}
	return sheet
}
