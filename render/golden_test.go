package render

import (
	"bytes"
	"flag"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/core/richtext"
	"github.com/toastd/toastd/internal/core/theme"
	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
	"github.com/toastd/toastd/internal/value"
)

var update = flag.Bool("update", false, "rewrite the golden images")

// tolerance is how far a channel may stray. Processors round differently, and
// arm64 fuses multiplications with additions.
const tolerance = 12

func texts(texts ...string) []sample {
	contents := make([]sample, len(texts))
	for i, text := range texts {
		contents[i].Text = text
	}
	return contents
}

// gradient is a picture whose corners differ, with a clear one at the top left.
func gradient(width, height int) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			img.Set(x, y, color.NRGBA{uint8(255 * x / width), uint8(255 * y / height), 200, uint8(min(255, 600*(x+y)/(width+height)))})
		}
	}
	return img
}

func TestGolden(t *testing.T) {
	const han = "直 骨 角 画 令"
	styles := []sample{
		{Text: "Backup finished"},
		{Text: "Update available", Style: theme.Info},
		{Text: "Copied", Style: theme.Success},
		{Title: "Battery low", Text: "12% remaining", Style: theme.Warning},
		{Text: "Upload failed", Style: theme.Error, HasProgress: true, Progress: 70},
	}
	labelled := model.Options{Percentage: value.Some(true)}
	emphasis := sample{Title: "Title", Text: "bold italic under all 粗体", Spans: []richtext.Span{
		{Start: 0, End: 4, Emphasis: richtext.Bold}, {Start: 5, End: 11, Emphasis: richtext.Italic},
		{Start: 12, End: 17, Emphasis: richtext.Underline}, {Start: 18, End: 28, Emphasis: richtext.Bold | richtext.Italic | richtext.Underline},
	}}
	for name, sheet := range map[string]struct {
		contents []sample
		scheme   theme.Scheme
		target   Target
		options  Options
	}{
		"dark":       {contents: styles},
		"light":      {contents: styles, scheme: theme.Light},
		"fractional": {contents: styles[3:], target: screen(1.25)},
		"double":     {contents: styles[2:3], target: screen(2)},
		"shaped":     {contents: styles[:2], target: Target{Scale: 1, Area: screen(1).Area}},
		"fill":       {contents: styles[2:], target: Target{Scale: 1, Area: image.Pt(340, 70), FillX: true, FillY: true, Translucent: true}},
		"emphasis":   {contents: []sample{emphasis}},
		"embedded":   {contents: []sample{emphasis}, options: Options{FontFiles: []string{}}},
		"wrapping": {contents: texts(
			"Could not reach the server. Check your connection and try again later.",
			"sha256 9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08",
			"Tab\tand\r\nZ\u0337\u0356\u0344algo, e\u0301, \x00\x07bell\xff", floods["words"])},
		"cjk":        {contents: texts("文件已保存。"+han, "保存しました。"+han, "파일이 저장되었습니다")},
		"han-taiwan": {contents: texts(han), options: Options{Locale: "zh_TW.UTF-8"}},
		"han-japan":  {contents: texts(han), options: Options{Locale: "ja_JP.UTF-8"}},
		"rtl": {contents: []sample{
			{Text: "تم حفظ الملف report.pdf بنجاح (3 ملفات)", Style: theme.Success},
			{Title: "הורדה", Text: "הקובץ נשמר, 40%", HasProgress: true, Progress: 40},
			{Text: "Sent to שלום 12 abc!\nשָׁלוֹם!"},
		}},
		"indic-thai": {contents: texts("फ़ाइल सहेजी गई। क्षत्रिय", "ফাইল সংরক্ষিত হয়েছে। கோப்பு சேமிக்கப்பட்டது",
			"บันทึกไฟล์เรียบร้อยแล้วกรุณาตรวจสอบโฟลเดอร์ดาวน์โหลดของคุณอีกครั้งที่นี่")},
		"emoji": {contents: texts("Done 🎉 3👍🏽 🇯🇵 👩‍🚀 1️⃣ #2 ❤️ ❤ ☕")},
		"media": {contents: []sample{
			{Layout: "media", Icon: gradient(64, 64), Title: "Clair de lune", Text: "Claude Debussy"},
			{Layout: "media", Icon: gradient(64, 64), Title: "דנה", Text: "נתראה בשמונה", HasProgress: true, Progress: 30},
		}},
		"levels": {contents: []sample{
			{Text: "Volume", Style: theme.Info, HasProgress: true, Progress: 130, Options: labelled},
			{Layout: "hud", Text: "Volume", Style: theme.Info, HasProgress: true, Progress: 60},
			{Layout: "vertical", Style: theme.Info, HasProgress: true, Progress: 60, Options: labelled},
		}},
		"custom": {target: screen(1.5), scheme: theme.Light, contents: []sample{
			{Text: "Disk failing", Style: theme.Critical, Icon: gradient(36, 36)},
			{Text: "Uploading", HasProgress: true, Progress: 72, Layout: `{"row": [
				{"align": "center", "overlay": [{"bar": "{progress}", "shape": "ring"}, {"text": "{progress}"}]},
				{"text": "{text}", "color": "muted", "text-size": "120%"},
				{"text": "NEW", "background": "accent", "radius": 9, "padding": [0, 8], "text-weight": "bold"}]}`},
		}},
		"parts": {contents: []sample{
			{Icon: gradient(24, 24), Text: "Icon"},
			{Icon: gradient(24, 16), TintIcon: true, Text: "Tinted"},
			{Style: theme.Info, HasProgress: true, Progress: 60},
			{HasProgress: true, Progress: 1},
			{Style: theme.Success},
			{View: gradient(120, 40), ViewSize: image.Pt(90, 30)},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			if sheet.target.Scale == 0 {
				sheet.target = screen(1)
			}
			if sheet.options.FontFiles == nil {
				sheet.options.FontFiles = fonttest.All(t)
			}
			r := New(sheet.options)
			got := image.NewRGBA(image.Rect(0, 0, 600, 600))
			draw.Draw(got, got.Rect, image.NewUniform(color.Gray{0xc8}), image.Point{}, draw.Src)
			var used image.Rectangle
			var picture Picture
			for _, c := range sheet.contents {
				if err := r.Draw(&picture, c.spec(t, theme.DefaultMetrics(), theme.Builtin(sheet.scheme, c.Style)), sheet.target); err != nil {
					t.Fatal(err)
				}
				place := picture.Pixels.Rect.Add(image.Pt(0, used.Max.Y))
				draw.Draw(got, place, picture.Pixels, image.Point{}, draw.Over)
				used = used.Union(place)
			}
			compareGolden(t, filepath.Join("testdata", name+".png"), got.SubImage(used))
		})
	}
}

func compareGolden(t *testing.T, path string, got image.Image) {
	t.Helper()
	if *update {
		var encoded bytes.Buffer
		if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&encoded, got); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, encoded.Bytes(), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	const advice = "if that is intended, run go test ./render -update and look at the new image"
	if got.Bounds() != want.Bounds() {
		t.Fatalf("size is %v, and %v in %s; %s", got.Bounds().Size(), want.Bounds().Size(), path, advice)
	}
	far := func(a, b uint32) bool { return (max(a, b)-min(a, b))>>8 > tolerance }
	for y := range got.Bounds().Dy() {
		for x := range got.Bounds().Dx() {
			r0, g0, b0, _ := got.At(x, y).RGBA()
			r1, g1, b1, _ := want.At(x, y).RGBA()
			if far(r0, r1) || far(g0, g1) || far(b0, b1) {
				t.Fatalf("pixel %d,%d is %v, and %v in %s; %s", x, y, got.At(x, y), want.At(x, y), path, advice)
			}
		}
	}
}
