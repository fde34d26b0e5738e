package render

import (
	"fmt"
	"image"
	"runtime"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/layout"
	"github.com/toastd/toastd/internal/core/theme"
)

const everyScript = "文件已保存 تم حفظ الملف फ़ाइल सहेजी गई 🎉👍🏽"

func filled(unit string) string { return strings.Repeat(unit, 64<<10/len(unit)) }

// floods are texts of the greatest length that a toast can have.
var floods = map[string]string{
	"words":    filled("The quick brown fox jumps over the lazy dog. "),
	"one word": filled("m"),
	"narrow":   filled("i"),
	"lines":    filled("a\n"),
	"marks":    "a" + filled("\u0301\u0316"),
	"stacks":   filled("a\u0301\u0316\u0302\u0317"),
	"joiners":  "a" + filled("\u200d\u200b"),
	"blanks":   "a" + filled(" \t") + "b",
	"newlines": "a" + filled("\r\n") + "b",
	"Chinese":  filled("文件已保存到下载文件夹。"),
	"Arabic":   filled("تم حفظ الملف بنجاح "),
	"emoji":    filled("👨‍👩‍👧‍👦"),
}

// benchmarkDraw draws 101 toasts in turn, so that each is laid out afresh.
func benchmarkDraw(b *testing.B, target Target, content func(i int) sample) {
	specs := make([]*Spec, 101)
	for i := range specs {
		specs[i] = content(i).spec(b, theme.DefaultMetrics(), theme.Builtin(theme.Dark, theme.Plain))
	}
	benchmarkSpecs(b, target, specs)
}

func benchmarkSpecs(b *testing.B, target Target, specs []*Spec) {
	r := newRenderer(b)
	var picture Picture
	draw := func(spec *Spec) {
		if err := r.Draw(&picture, spec, target); err != nil {
			b.Fatal(err)
		}
	}
	for _, spec := range specs {
		draw(spec)
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		draw(specs[i%len(specs)])
	}
}

// BenchmarkLevel is one frame of a bar that moves.
func BenchmarkLevel(b *testing.B) {
	for _, name := range layout.BuiltinNames() {
		toast := sample{Layout: name, Text: "Volume", Style: theme.Info, HasProgress: true, Progress: 100}
		first := toast.spec(b, theme.DefaultMetrics(), theme.Builtin(theme.Dark, theme.Plain))
		specs := make([]*Spec, 101)
		for i := range specs {
			specs[i] = new(*first)
			specs[i].Level = float64(i) * 0.99
		}
		b.Run(name, func(b *testing.B) { benchmarkSpecs(b, screen(1), specs) })
	}
}

// BenchmarkLayoutAtItsLimits draws layouts with the most elements, each as
// costly as its kind can be, on a screen of 1920 by 1080.
func BenchmarkLayoutAtItsLimits(b *testing.B) {
	// crowd nests as deep as is allowed, and has all other elements in its innermost.
	crowd := func(kind, element string) string {
		const nests = layout.MaxDepth - 1
		elements := strings.Repeat(element+",", layout.MaxElements-nests-1) + element
		return strings.Repeat(`{"`+kind+`": [`, nests) + elements + strings.Repeat("]}", nests)
	}
	for name, description := range map[string]string{
		"labels":            crowd("column", `{"text": "Level {progress}%", "text-size": 12}`),
		"bars":              crowd("column", `{"bar": "{progress}", "padding": 2}`),
		"longest texts":     crowd("overlay", `{"text": "{text}"}`),
		"largest letters":   crowd("overlay", `{"text": "{text}", "text-size": 200, "width": 2000}`),
		"screen-wide rings": crowd("overlay", `{"bar": "{progress}", "shape": "ring", "size": 1000, "thickness": 100}`),
		"screen-wide panes": crowd("overlay", `{"text": "a", "size": 2000, "radius": 500, "background": "#ffffff08"}`),
	} {
		toast := sample{Layout: description, Text: floods["words"], HasProgress: true, Progress: 60}
		specs := make([]*Spec, 2)
		for i := range specs {
			specs[i] = toast.spec(b, theme.DefaultMetrics(), theme.Builtin(theme.Dark, theme.Plain))
		}
		b.Run(name, func(b *testing.B) {
			benchmarkSpecs(b, Target{Scale: 1, Area: image.Pt(1920, 1080), Translucent: true}, specs)
		})
	}
}

func BenchmarkDraw(b *testing.B) {
	latin := func(i int) sample { return sample{Text: fmt.Sprintf("Backup number %d finished", 37*i)} }
	b.Run("Latin", func(b *testing.B) { benchmarkDraw(b, screen(1), latin) })
	b.Run("Latin at scale 2", func(b *testing.B) { benchmarkDraw(b, screen(2), latin) })
	b.Run("Latin shaped", func(b *testing.B) { benchmarkDraw(b, Target{Scale: 1, Area: screen(1).Area}, latin) })
	for name, content := range map[string]func(int) sample{
		"title": func(i int) sample { return sample{Title: "Backup", Text: latin(i).Text, Style: theme.Success} },
		"progress": func(i int) sample {
			return sample{Text: fmt.Sprintf("Volume %d%%", i), Style: theme.Info, HasProgress: true, Progress: i}
		},
		"scripts": func(int) sample { return sample{Text: everyScript} },
		"full":    func(int) sample { return sample{Text: floods["words"][:290]} },
	} {
		b.Run(name, func(b *testing.B) { benchmarkDraw(b, screen(1), content) })
	}
}

func BenchmarkFlood(b *testing.B) {
	for name, text := range floods {
		b.Run(name, func(b *testing.B) { benchmarkDraw(b, screen(1), func(int) sample { return sample{Text: text} }) })
	}
}

func BenchmarkLargestView(b *testing.B) {
	c := sample{View: image.NewYCbCr(image.Rect(0, 0, 4000, 4000), image.YCbCrSubsampleRatio420)}
	r := newRenderer(b)
	var picture Picture
	b.ReportAllocs()
	for b.Loop() {
		mustDraw(b, r, &picture, c, theme.DefaultMetrics(), screen(1))
	}
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// BenchmarkFirstToast starts from nothing but a font cache, with the system's
// fonts, and reports the heap that stays after Trim.
func BenchmarkFirstToast(b *testing.B) {
	for name, c := range map[string]sample{
		"Latin": {Text: "Backup finished"}, "title": {Title: "Backup", Text: "Finished"},
		"CJK": {Text: "文件已保存"}, "scripts": {Text: everyScript},
	} {
		b.Run(name, func(b *testing.B) {
			options := Options{CacheDir: b.TempDir()}
			New(options).Fonts(theme.DefaultMetrics())
			before := liveHeap()
			var r *Renderer
			b.ReportAllocs()
			for b.Loop() {
				r = New(options)
				mustDraw(b, r, &Picture{}, c, theme.DefaultMetrics(), screen(1))
			}
			r.Trim()
			b.ReportMetric((liveHeap()-before)/1e6, "MB-kept")
			runtime.KeepAlive(r)
		})
	}
}

func BenchmarkScanFonts(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		New(Options{}).Fonts(theme.DefaultMetrics())
	}
}
