package e2e

import (
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// boxLayout describes a toast that holds one box of a colour and a width, 30 high, if it has the field "a".
func boxLayout(c color.RGBA, width int) string {
	return fmt.Sprintf(`{"row": [{"text": "{a}", "color": %[1]q, "background": %[1]q, "width": %d, "height": 30}]}`, hex(c), width)
}

func (s *session) awaitBoxOf(c color.RGBA, width int) {
	s.t.Helper()
	want := image.Pt(width, 30).Mul(s.scale)
	s.awaitColor(0, c, "a box of "+want.String(), func(box image.Rectangle) bool { return box.Size() == want })
}

func TestALayoutFromDBusSendIsSharpAtEachScale(t *testing.T) {
	onBoth(t, func(_ *testing.T, s *session) {
		s.startDaemon("")
		s.desk.Run("dbus-send", dbusSend("--print-reply", "EnqueueToastWithOptions", "string:app", "string:", "string:", "int32:300000",
			"dict:string:string:field.a,x,layout,"+strings.ReplaceAll(boxLayout(red, 101), ",", ";"))...)
		s.awaitBoxOf(red, 101)
		s.setScale(2)
		s.awaitBoxOf(red, 101)
	})
}

func TestSavingALayoutRedrawsItsToast(t *testing.T) {
	config := func(description string) string {
		return "[layouts]\nbox = '" + description + "'\n[[rules]]\napp = 'boxed'\nset = { layout = 'box', field.a = 'x' }\n"
	}
	s := start(t, config(boxLayout(red, 100)))
	id := s.show("boxed", "Text", nil)
	s.awaitBoxOf(red, 100)
	testdaemon.Configure(s.desk, config(boxLayout(green, 150)))
	s.awaitBoxOf(green, 150)
	testdaemon.Configure(s.desk, "")
	s.awaitGone(green)
	s.awaitPill(darkPill)
	s.expectEvents(event{id, shown})
}

func TestARuleCanGiveFieldsTheirLayout(t *testing.T) {
	s := start(t, "[layouts]\nbox = '"+boxLayout(red, 100)+"'\n[[rules]]\napp = 'boxed'\nset = { layout = 'box' }\n")
	fields := map[string]string{"field.a": "x"}
	refused(t, s.call("EnqueueToastWithOptions", "other", "", "", int32(0), fields).Err, invalidArgs, "a field that the layout shows")
	s.must("EnqueueToastWithOptions", "boxed", "", "", int32(300_000), fields)
	s.awaitBoxOf(red, 100)
}

func TestABadLayoutIsRefusedByItsCause(t *testing.T) {
	s := start(t, "")
	enqueue := func(layout string) error {
		return s.call("EnqueueToastWithOptions", "app", "", "Text", int32(0), map[string]string{"layout": layout}).Err
	}
	refused(t, enqueue("hdu"), invalidArgs, `"hdu"`, "hud")
	refused(t, enqueue(`{"row": [{"bar": "{progress}", "shape": "oval"}]}`), invalidArgs, "row[0].bar", `"oval"`, "ring")
	refused(t, enqueue(strings.Repeat(`{"row":[`, 9)+strings.Repeat("]}", 9)), limitsExceeded, "8 deep")
	expectTexts(t, s.list())
}

func TestAScreenReaderHearsALayoutsFields(t *testing.T) {
	s := start(t, "")
	access := s.desk.StartAccessibility()
	listener := access.Listen()
	access.Set("IsEnabled", true)
	s.eventually("the daemon to register", func() bool { return access.Tree() == "application: toastd\n" })
	s.show("app", "", options{"title": "Clair de lune", "field.artist": "Debussy", "layout": `{"column": [{"text": "{title}"}, {"text": "By {artist}"}]}`})
	equal(t, "heard", listener.Await("Clair de lune. By Debussy"), []string{"Clair de lune. By Debussy"})
}

func TestDrawingAToastToAFileNeedsNoBusOrDisplay(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	desk.WriteFile("box.json", boxLayout(red, 100))
	desk.WriteFile("icon.png", string(swatch(t, 8, 8, green)))
	draw := func(args ...string) (*image.RGBA, string) {
		result := desk.Try("toastd", append([]string{"--draw", "out.png"}, args...)...)
		file, err := os.Open(desk.Dir + "/out.png")
		if err != nil || result.Code != 0 {
			t.Fatalf("%q gave %+v and %v", args, result, err)
		}
		defer file.Close() //nolint:errcheck // It was only read.
		picture, err := png.Decode(file)
		testdesk.Must(t, err)
		return testdesk.Crop(picture, picture.Bounds()), result.Stderr
	}

	picture, warnings := draw("layout=box.json", "field.a=x", "field.typo=y", "scale=1.5")
	equal(t, "the box", testdesk.ColorBounds(picture, red).Size(), image.Pt(150, 45))
	mentions(t, warnings, "field.typo")
	picture, _ = draw("layout=media", "icon=icon.png", "text=Cover")
	equal(t, "the cover", testdesk.ColorBounds(picture, green).Size(), image.Pt(64, 64))
	// A field is plain text, so a path in one opens no file.
	picture, warnings = draw(`layout={"row": [{"picture": "{a}"}, {"text": "{text}"}]}`, "field.a="+desk.Dir+"/icon.png", "text=Words")
	equal(t, "the picture", testdesk.ColorBounds(picture, green), image.Rectangle{})
	mentions(t, warnings, "theme icon")

	desk.WriteFile("commented.json", "\n// My box\n"+boxLayout(red, 100))
	desk.WriteFile("name.json", "hud")
	for argument, want := range map[string]string{
		"Hello": "KEY=VALUE", "layout=absent.json": "no such file", "progres=1": `"progress"`, "text=": "some text",
		"layout=commented.json": `"commented.json": line 2, column 1 of the JSON: JSON has no comments`, "layout=name.json": "line 1, column 1",
	} {
		if result := desk.Try("toastd", "--draw", "bad.png", argument); result.Code != 64 || !strings.Contains(result.Stderr, want) {
			t.Errorf("%s gave %+v, want exit code 64 and %q", argument, result, want)
		}
	}
}
