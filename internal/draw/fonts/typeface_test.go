package fonts

import (
	"fmt"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/draw/fonts/fonttest"
)

// newDesktop has fonts of several weights and widths, under Debian's own rules.
func newDesktop(t *testing.T) *home {
	const dejaVu = "/usr/share/fonts/truetype/dejavu/DejaVu"
	h := newHome(t, "", fonttest.Regular, fonttest.Bold, fonttest.Italic, fonttest.Serif, fonttest.CJK, fonttest.Mono,
		dejaVu+"SansMono-Bold.ttf", dejaVu+"Sans.ttf", dejaVu+"Sans-Bold.ttf", dejaVu+"Sans-Oblique.ttf", dejaVu+"Sans-ExtraLight.ttf",
		dejaVu+"SansCondensed.ttf", dejaVu+"SansCondensed-Bold.ttf", dejaVu+"Serif.ttf")
	for file, names := range map[string][]string{
		"local": {"Maru Gothic", "丸ゴシック"}, "black": {"Archivo Black"}, "numbered": {"Source Serif 4"}, "sized": {"Jersey 10"},
		"tinos": {"Tinos"}, "hyphen": {"Go-Round"},
	} {
		h.install(file+".ttf", fonttest.Build(t, names...).Bytes())
	}
	rules := `<match><test name="family"><string>mono</string></test><edit name="family" binding="same"><string>monospace</string></edit></match>
		<match><test name="family"><string>sans</string></test><edit name="family" binding="same"><string>sans-serif</string></edit></match>`
	for _, name := range []string{"30-metric-aliases", "45-latin", "49-sansserif", "60-latin"} {
		rules += "<include>/usr/share/fontconfig/conf.avail/" + name + ".conf</include>"
	}
	h.write("etc/fonts.conf", []byte("<fontconfig><dir>~/fonts</dir><cachedir>~/fc</cachedir>"+rules+"</fontconfig>"))
	return h
}

func (h *home) fcMatch(pattern string) (file string, index int) {
	h.t.Helper()
	command := exec.CommandContext(h.t.Context(), "fc-match", "--format=%{index} %{file}", pattern)
	command.Env = []string{"HOME=" + h.dir, "FONTCONFIG_FILE=" + h.path("etc/fonts.conf"), "LC_ALL=C.UTF-8"}
	out, err := command.Output()
	if err != nil {
		h.t.Fatalf("fc-match (from fontconfig): %v", err)
	}
	_, err = fmt.Sscan(string(out), &index, &file)
	h.must(err)
	return filepath.Base(file), index
}

func TestDescriptionsResolveAsInFcMatch(t *testing.T) {
	h := newDesktop(t)
	// Each description is paired with fontconfig's spelling of it, unless that is what it is in.
	for description, pattern := range map[string]string{
		"sans-serif": "", "serif": "", "monospace": "", "mono": "", "Sans 10": "Sans-10", "Monospace Bold 8": "Monospace:bold",
		"DejaVu Sans 11": "DejaVu Sans-11", "DejaVu Sans, 11": "DejaVu Sans-11", "dejavusans": "", "DejaVu Sans-11": "",
		"DejaVu Sans Mono Bold 10": "DejaVu Sans Mono:bold", "DejaVu Sans Semi-Bold 10.5": "DejaVu Sans:semibold",
		"DejaVu Sans Medium": "DejaVu Sans:medium", "DejaVu Sans Heavy 14px": "DejaVu Sans:heavy",
		"DejaVu Sans Ultra-Light": "DejaVu Sans:ultralight", "DejaVu Sans Light": "", "DejaVu Sans Oblique 9": "DejaVu Sans:oblique",
		"DejaVu Sans Condensed": "", "DejaVu Sans Bold Semi-Condensed 11": "DejaVu Sans:bold:semicondensed",
		"DejaVu Sans Condensed Bold": "DejaVu Sans Condensed:bold", "DejaVu Sans:width=87:weight=200": "",
		"DejaVu Sans:style=ExtraLight": "", "DejaVu Sans:style=Condensed Bold": "", "DejaVu Sans:weight=40:size=9": "",
		"Noto Sans:slant=100": "", "Noto Sans:italic:antialias=true": "", "Noto Sans-12:weight=bold": "", ":family=Noto Serif": "",
		"Noto Sans 11 @wght=700": "Noto Sans:bold", "pango:Noto Sans Italic 11": "Noto Sans:italic",
		"Noto Sans CJK KR 11": "Noto Sans CJK KR", "丸ゴシック": "", "丸ゴシック 10": "丸ゴシック-10",
		"Archivo Black": "", "Archivo Black 12": "Archivo Black-12", "Source Serif 4": "", "Source Serif 4 11": "Source Serif 4-11",
		"Jersey 10": "", `Go\-Round-9`: "", "Go-Round": `Go\-Round`,
		"Absent": "", "Absent Bold 10": "Absent:bold", "Absent, Noto Serif Bold": "Absent,Noto Serif:bold",
		"Absent 10, DejaVu Serif 10": "Absent,DejaVu Serif", "Times New Roman": "", "Times New Roman 12": "Times New Roman-12",
		"Georgia": "", "Consolas": "", "Absent, monospace": "",
	} {
		if pattern == "" {
			pattern = description
		}
		file, index := h.fcMatch(pattern)
		l := h.library(description, "")
		face := l.Text(Style{})
		offsets, err := face.file.fontOffsets()
		h.must(err)
		if filepath.Base(face.path) != file || face.offset != offsets[index] {
			t.Errorf("%q is %s at %d, and fc-match gives font %d of %s", description, filepath.Base(face.path), face.offset, index, file)
		}
		l.Close()
	}
}

func TestOnlyAFontThatIsNotThereIsASubstitute(t *testing.T) {
	h := newDesktop(t)
	for description, want := range map[string]bool{
		"": false, "Sans 10": false, "monospace Bold": false, "11": false, "丸ゴシック 10": false, "DejaVu Sans Condensed 9": false,
		"Absent, Noto Serif": false, "Absent 11": true, "Absent, sans-serif": true, "Times New Roman": true,
	} {
		h.log.Reset()
		// The second start reads the answer from the cache.
		for range 2 {
			if got := h.library(description, "").Choice().Substitute; got != want {
				t.Errorf("%q is a substitute: %v", description, got)
			}
		}
		if logged := strings.Count(h.log.String(), "not installed"); logged != 2*oneIf(want) {
			t.Errorf("%q logged %s", description, &h.log)
		}
	}
}

func TestStylesStayInTheDescribedFamilyAndWidth(t *testing.T) {
	l := newDesktop(t).library("DejaVu Sans Condensed 11", "")
	for style, want := range map[Style]string{
		{Bold: true}: "DejaVuSansCondensed-Bold.ttf", {Weight: 800}: "DejaVuSansCondensed-Bold.ttf", {Weight: 200}: "DejaVuSansCondensed.ttf",
		{Font: Monospace}: "DejaVuSansMono.ttf", {Font: "'Noto Sans', serif", Italic: true}: "NotoSans-Italic.ttf",
	} {
		if got := filepath.Base(l.Text(style).path); got != want {
			t.Errorf("%+v is %s, want %s", style, got, want)
		}
	}
}

func TestFontInstalledLaterIsFoundAfterClose(t *testing.T) {
	h := newHome(t, "", fonttest.Regular)
	l := h.library("Latecomer 11", "")
	h.wantLog("not installed")
	h.install("late.ttf", fonttest.Build(t, "Latecomer").Bytes())
	l.Close()
	l.Select("Latecomer 11")
	if got := l.Choice(); got != (Choice{Family: "Latecomer"}) || h.log.Len() > 0 {
		t.Errorf("got %+v, and logged %q", got, &h.log)
	}
}

func TestBlankFontGivesWayAndIsReportedOnce(t *testing.T) {
	h := &home{t: t, dir: t.TempDir()}
	h.must(os.WriteFile(h.path("blank.ttf"), fonttest.Build(t, "Hollow").Blank().Bytes(), 0o600))
	l := New(Options{Files: []string{h.path("blank.ttf")}, Log: slog.New(slog.NewTextHandler(&h.log, nil))})
	defer l.Close()
	l.Select("Hollow")
	for _, char := range "Text1?" {
		if l.Text(Style{}).Has(char) || use(l.Fallback(char, Style{}, NoRegion, false), string(char)) != 1 {
			t.Errorf("%c is left to the blank font", char)
		}
	}
	h.wantLog("blank.ttf", "draws nothing")
	if problems := l.Problems(); len(problems) != 1 || !l.Text(Style{}).Has(' ') {
		t.Errorf("the problems are %q", problems)
	}
}
