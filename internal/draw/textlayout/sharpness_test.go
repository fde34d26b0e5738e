package textlayout

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/toastd/toastd/internal/draw/fonts"
	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
)

var pictures = flag.String("pictures", "", "a folder for pictures of each script, with Pango's above ours")

// pangoView draws white text on black as a GTK program would, with only one font to choose from.
func pangoView(t *testing.T, path, font, text string) image.Image {
	t.Helper()
	folder := t.TempDir()
	config, picture := filepath.Join(folder, "fonts.conf"), filepath.Join(folder, "text.png")
	must(t, os.Symlink(path, filepath.Join(folder, filepath.Base(path))))
	must(t, os.WriteFile(config, fmt.Appendf(nil, "<fontconfig><dir>%s</dir><cachedir>%[1]s/cache</cachedir></fontconfig>", folder), 0o600))
	command := exec.CommandContext(t.Context(), "pango-view", "--no-display", "--hinting=slight", "--antialias=gray", "--margin=2",
		"--foreground=white", "--background=black", "--font", font, "--text", text, "--output", picture)
	command.Env = append(os.Environ(), "FONTCONFIG_FILE="+config, "LC_ALL=C.UTF-8")
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("pango-view (from pango1.0-tools): %v: %s", err, out)
	}
	data, err := os.ReadFile(picture)
	must(t, err)
	drawn, err := png.Decode(bytes.NewReader(data))
	must(t, err)
	return drawn
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// drawn returns a block in white on black.
func drawn(b *Block) *image.RGBA {
	const margin = 2
	picture := image.NewRGBA(image.Rect(0, 0, b.Width()+2*margin, b.Place(b.Width())+2*margin))
	draw.Draw(picture, picture.Rect, image.Black, image.Point{}, draw.Src)
	b.Draw(picture, image.Pt(margin, margin), color.NRGBA{255, 255, 255, 255})
	return picture
}

// measureInk returns the amount of ink, and the share of it that is in nearly full pixels.
func measureInk(picture image.Image) (total, solid float64) {
	const nearlyFull = 0.8
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			_, green, _, _ := picture.At(x, y).RGBA()
			ink := float64(green) / 0xffff
			total += ink
			if ink >= nearlyFull {
				solid += ink
			}
		}
	}
	return total, solid / total
}

func savePair(t *testing.T, name string, above, below image.Image) {
	a, b := above.Bounds(), below.Bounds()
	both := image.NewRGBA(a.Union(b.Add(image.Pt(0, a.Dy()))))
	draw.Draw(both, both.Rect, image.Black, image.Point{}, draw.Src)
	draw.Draw(both, a, above, image.Point{}, draw.Src)
	draw.Draw(both, b.Add(image.Pt(0, a.Dy())), below, image.Point{}, draw.Src)
	var encoded bytes.Buffer
	must(t, png.Encode(&encoded, both))
	must(t, os.WriteFile(filepath.Join(*pictures, name+".png"), encoded.Bytes(), 0o600))
}

func TestEveryScriptIsAsSharpAsInPango(t *testing.T) {
	fonttest.All(t)
	const noto, cjk = "/usr/share/fonts/truetype/noto/", "/usr/share/fonts/opentype/noto/"
	for _, test := range []struct{ name, path, family, text string }{
		{"Latin", fonttest.Regular, "Noto Sans", "The file was saved to Downloads. Battery low, 15% left"},
		{"Chinese", fonttest.CJK, "Noto Sans CJK SC", "音量已调整文件保存到下载目录电池不足请连接电源警告删除"},
		{"Chinese bold", cjk + "NotoSansCJK-Bold.ttc", "Noto Sans CJK SC Bold", "音量已调整文件保存到下载目录电池不足请连接电源警告删除"},
		{"Chinese serif", cjk + "NotoSerifCJK-Regular.ttc", "Noto Serif CJK SC", "音量已调整文件保存到下载目录电池不足请连接电源警告删除"},
		{"Hindi bold", noto + "NotoSansDevanagari-Bold.ttf", "Noto Sans Devanagari Bold", "फ़ाइल डाउनलोड फ़ोल्डर में सहेजी गई बैटरी कम है"},
		{"Japanese", fonttest.CJK, "Noto Sans CJK JP", "ファイルを保存しました音量を変更する通信状態の確認が必要です"},
		{"Korean", fonttest.CJK, "Noto Sans CJK KR", "블루투스 연결됨 파일을 다운로드 폴더에 저장했습니다 볼륨"},
		{"Hindi", fonttest.Devanagari, "Noto Sans Devanagari", "फ़ाइल डाउनलोड फ़ोल्डर में सहेजी गई बैटरी कम है कृपया चार्जर लगाएँ"},
		{"Hebrew", fonttest.Hebrew, "Noto Sans Hebrew", "הקובץ נשמר בתיקיית ההורדות הסוללה חלשה נא לחבר מטען"},
		{"Arabic", fonttest.Arabic, "Noto Sans Arabic", "تم حفظ الملف في مجلد التنزيلات البطارية منخفضة يرجى توصيل الشاحن"},
		{"Naskh", fonttest.Naskh, "Noto Naskh Arabic", "تم حفظ الملف في مجلد التنزيلات البطارية منخفضة يرجى توصيل الشاحن"},
		{"Nastaliq", fonttest.Nastaliq, "Noto Nastaliq Urdu", "فائل محفوظ ہو گئی بیٹری کم ہے تبدیلیاں مکمل نستعلیق"},
		{"Bengali", fonttest.Bengali, "Noto Sans Bengali", "ফাইল ডাউনলোড ফোল্ডারে সংরক্ষিত হয়েছে ব্যাটারি কম"},
		{"Tamil", fonttest.Tamil, "Noto Sans Tamil", "கோப்பு பதிவிறக்கங்களில் சேமிக்கப்பட்டது மின்கலம்"},
		{"Thai", fonttest.Thai, "Noto Sans Thai", "บันทึกไฟล์ไปยังโฟลเดอร์ดาวน์โหลดแล้ว แบตเตอรี่เหลือน้อย"},
		{"Tibetan", fonttest.Tibetan, "Noto Serif Tibetan", "ཡིག་ཆ་ཉར་ཚགས་བྱས་ཟིན། བསྒྲུབས་སྐྱོང་གློག་རྫས"},
		{"Georgian", noto + "NotoSansGeorgian-Regular.ttf", "Noto Sans Georgian", "ფაილი შენახულია ჩამოტვირთვების საქაღალდეში"},
		{"Amharic", noto + "NotoSansEthiopic-Regular.ttf", "Noto Sans Ethiopic", "ፋይሉ ወደ ውርዶች አቃፊ ተቀምጧል ባትሪው ዝቅተኛ ነው"},
		{"Russian", fonttest.Regular, "Noto Sans", "Файл сохранён в папку загрузок. Батарея разряжена"},
	} {
		library := fonts.New(fonts.Options{Files: []string{test.path}, Log: slog.New(slog.DiscardHandler)})
		library.Select(test.family)
		for _, size := range []int{14, 15, 18} {
			var b Block
			b.Set(library, test.text, nil, Options{Size: float32(size), Width: 2000, MaxLines: 1})
			ours, theirs := drawn(&b), pangoView(t, test.path, fmt.Sprintf("%s %dpx", test.family, size), test.text)
			ourInk, ourShare := measureInk(ours)
			theirInk, theirShare := measureInk(theirs)
			t.Logf("%s at %d: %.2f of Pango's sharpness, with %.2f of its ink", test.name, size, ourShare/theirShare, ourInk/theirInk)
			if ourShare < 0.9*theirShare || ourInk < 0.85*theirInk || ourInk > 1.15*theirInk {
				t.Errorf("%s at %d is blurrier, lighter or heavier than in Pango", test.name, size)
			}
			if *pictures != "" {
				savePair(t, fmt.Sprintf("%s-%d", test.name, size), theirs, ours)
			}
		}
		library.Close()
	}
}
