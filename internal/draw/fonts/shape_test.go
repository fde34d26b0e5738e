package fonts

import (
	"encoding/json"
	"log/slog"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/language"

	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
)

// faceOf opens the first font in a file.
func faceOf(t testing.TB, path string, want aspect) *Face {
	t.Helper()
	l := New(Options{Files: []string{path}, Log: slog.New(slog.DiscardHandler)})
	t.Cleanup(l.Close)
	e := &l.loadIndex().entries[0]
	face := l.open(e, want)
	if face == nil || e.embedded() {
		t.Fatalf("%s cannot be opened: %v", path, l.Problems())
	}
	return face
}

var regular = aspect{weight: 400, width: 100}

// hbShape returns the glyphs of each word in font units, as HarfBuzz itself places them.
func hbShape(t *testing.T, words []string, args ...string) [][]Shaped {
	t.Helper()
	command := exec.CommandContext(t.Context(), "hb-shape", append(args, "--output-format=json", "--no-glyph-names", "--text-file=-")...)
	command.Stdin = strings.NewReader(strings.Join(words, "\n"))
	out, err := command.Output()
	if err != nil {
		t.Fatalf("hb-shape (from libharfbuzz-bin): %v", err)
	}
	var all [][]Shaped
	for line := range strings.Lines(string(out)) {
		var glyphs []struct {
			G          font.GID
			Dx, Dy, Ax float32
		}
		if err := json.Unmarshal([]byte(line), &glyphs); err != nil {
			t.Fatal(err)
		}
		var word []Shaped
		for _, g := range glyphs {
			word = append(word, Shaped{ID: g.G, X: g.Dx, Y: -g.Dy, Advance: g.Ax})
		}
		all = append(all, word)
	}
	if len(all) != len(words) {
		t.Fatalf("hb-shape answered for %d of %d words", len(all), len(words))
	}
	return all
}

func checkShaping(t *testing.T, face *Face, lang language.Language, words []string, args ...string) {
	t.Helper()
	// Positions are rounded to font units, which a variable font can do either way.
	same := func(a, b Shaped) bool {
		return a.ID == b.ID && max(a.X-b.X, b.X-a.X, a.Y-b.Y, b.Y-a.Y, a.Advance-b.Advance, b.Advance-a.Advance) <= 2
	}
	wrong := 0
	for i, want := range hbShape(t, words, append(args, "--language="+string(lang), face.path)...) {
		text := []rune(words[i])
		script := language.LookupScript(text[0])
		got := face.Shape(nil, Run{
			Text: text, End: len(text), Script: script, Language: lang,
			RTL: script == language.Arabic || script == language.Hebrew, Size: float32(face.font.Upem()),
		})
		if slices.EqualFunc(got, want, same) {
			continue
		}
		wrong++
		if wrong <= 3 {
			t.Errorf("%s: got %v, want %v", words[i], got, want)
		}
	}
	if wrong > 0 {
		t.Errorf("%d of %d words differ from hb-shape", wrong, len(words))
	}
}

// madeUpWords adds to real words many that join the syllables at random.
func madeUpWords(genuine, syllables string) []string {
	words, parts := strings.Fields(genuine), strings.Fields(syllables)
	random := rand.New(rand.NewPCG(1, 4))
	for range 600 {
		var word strings.Builder
		for range 2 + random.IntN(6) {
			word.WriteString(parts[random.IntN(len(parts))])
		}
		words = append(words, word.String())
	}
	return words
}

func TestShapingMatchesHarfBuzz(t *testing.T) {
	fonttest.All(t)
	urdu := madeUpWords("فائل محفوظ ہو گئی پاکستان نستعلیق کیجیے بیٹری ٹھیک مکمل تبدیلیاں پیغام",
		"ا آ ب پ ت ٹ ث ج چ ح خ د ڈ ذ ر ڑ ز س ش ص ض ط ظ ع غ ف ق ک گ ل م ن ں و ہ ھ ی ئ ے بَ مُ لِ")
	for _, test := range []struct {
		name, path string
		language   language.Language
		words      []string
	}{
		{"Nastaliq", fonttest.Nastaliq, "ur", urdu},
		{"Naskh", fonttest.Naskh, "ur", urdu},
		{"Devanagari", fonttest.Devanagari, "hi", madeUpWords("फ़ाइल सहेजी गई क्षत्रिय", "क कि की र्क क्र त्त द्ध शृं हूँ ज्ञा ट्टे प्रो न म")},
		{"Hebrew", fonttest.Hebrew, "he", madeUpWords("שָׁלוֹם הקובץ", "שָׁ לוֹ בְּ ר אֵ ית כּ מַ")},
		{"Thai", fonttest.Thai, "th", madeUpWords("บันทึกไฟล์แล้ว", "ก น้ำ ที่ ปู่ ญุ ฝั่ง เป็")},
		{"Japanese", fonttest.CJK, "ja", madeUpWords("直す骨", "直 骨 海 辻 葛\U000e0100 漢。 字「")},
		{"Korean", fonttest.CJK, "ko", madeUpWords("블루투스", "블 루 \u1112\u119e\u11ab \u1100\u1161")},
		{"Latin", fonttest.Regular, "en", madeUpWords("office AVATAR Z\u0337\u0356\u0344algo", "A V T o ffi y. r, x\u0323\u0302 W a")},
	} {
		t.Run(test.name, func(t *testing.T) { checkShaping(t, faceOf(t, test.path, regular), test.language, test.words) })
	}
}
