package render

import (
	"fmt"
	"image"
	"runtime"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/draw/theme"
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

func benchmarkDraw(b *testing.B, target Target, content func(i int) Content) {
	r := newRenderer(b)
	contents := make([]Content, 101)
	var picture Picture
	for i := range contents {
		contents[i] = content(i)
		mustDraw(b, r, &picture, contents[i], theme.DefaultMetrics(), target)
	}
	palette, i := theme.Builtin(theme.Dark, theme.Plain), 0
	b.ReportAllocs()
	for b.Loop() {
		if err := r.Draw(&picture, contents[i%len(contents)], theme.DefaultMetrics(), palette, target); err != nil {
			b.Fatal(err)
		}
		i++
	}
}

func BenchmarkDraw(b *testing.B) {
	latin := func(i int) Content { return Content{Text: fmt.Sprintf("Backup number %d finished", 37*i)} }
	b.Run("Latin", func(b *testing.B) { benchmarkDraw(b, screen(1), latin) })
	b.Run("Latin at scale 2", func(b *testing.B) { benchmarkDraw(b, screen(2), latin) })
	b.Run("Latin shaped", func(b *testing.B) { benchmarkDraw(b, Target{Scale: 1, Area: screen(1).Area}, latin) })
	for name, content := range map[string]func(int) Content{
		"title": func(i int) Content { return Content{Title: "Backup", Text: latin(i).Text, Style: theme.Success} },
		"progress": func(i int) Content {
			return Content{Text: fmt.Sprintf("Volume %d%%", i), Style: theme.Info, HasProgress: true, Progress: i}
		},
		"scripts": func(int) Content { return Content{Text: everyScript} },
		"full":    func(int) Content { return Content{Text: floods["words"][:290]} },
	} {
		b.Run(name, func(b *testing.B) { benchmarkDraw(b, screen(1), content) })
	}
}

func BenchmarkFlood(b *testing.B) {
	for name, text := range floods {
		b.Run(name, func(b *testing.B) { benchmarkDraw(b, screen(1), func(int) Content { return Content{Text: text} }) })
	}
}

func BenchmarkLargestView(b *testing.B) {
	c := Content{View: image.NewYCbCr(image.Rect(0, 0, 4000, 4000), image.YCbCrSubsampleRatio420)}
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
	for name, c := range map[string]Content{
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
