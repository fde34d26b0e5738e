package icontheme

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const sizes = `Directories=16,24,48,any,missing,
ScaledDirectories=16@2
[16]
Size=16
[24]
Size = 24
Type=Fixed
[48]
Size=48
[16@2]
Size=16
Scale=2
[any]
Size=16
Type=Scalable
MinSize=8
MaxSize=512
`

// newDesk has empty files at the given paths, and "system" as its only system folder.
func newDesk(t *testing.T, files ...string) *testdesk.Desk {
	desk := testdesk.New(t)
	desk.Setenv("XDG_DATA_DIRS", "relative:"+filepath.Join(desk.Dir, "system"))
	for _, file := range files {
		desk.WriteFile(file, "")
	}
	return desk
}

func addTheme(desk *testdesk.Desk, name, inherits string) {
	desk.WriteFile("system/icons/"+name+"/index.theme", "\ufeff[Icon Theme]\r\n# Inherits=Wrong\nInherits="+inherits+"\n"+sizes)
}

// expect takes want as the end of a path, or "" for no icon.
func expect(t *testing.T, f *Finder, theme, name string, px int, want string) {
	t.Helper()
	if got, ok := f.Find(theme, name, px); ok != (want != "") || !strings.HasSuffix(got.Path, want) {
		t.Errorf("Find(%q, %q, %d) = %q, want %q", theme, name, px, got.Path, want)
	}
}

func TestSizes(t *testing.T) {
	const a = "system/icons/A/"
	desk := newDesk(t, a+"16/x.png", a+"24/x.png", a+"48/x.png", a+"16@2/x.png", a+"24/y.png", a+"48/y.png", a+"any/y.svg")
	addTheme(desk, "A", "")
	f := NewFinder(desk.Getenv)
	for px, want := range map[int]string{8: "16", 16: "16", 17: "24", 24: "24", 32: "16@2", 33: "48", 96: "48"} {
		expect(t, f, "A", "x", px, "/"+want+"/x.png")
	}
	expect(t, f, "A", "y", 24, "24/y.png")
	expect(t, f, "A", "y", 30, "any/y.svg")
}

func TestChoiceOfFormat(t *testing.T) {
	const a = "system/icons/A/"
	desk := newDesk(t, a+"48/x.png", a+"16/x.svg", a+"any/new.svgz", "system/pixmaps/old.xpm")
	addTheme(desk, "A", "")
	f := NewFinder(desk.Getenv)
	// A vector beats only a bitmap that would have to be enlarged.
	for px, want := range map[int]string{48: "48/x.png", 96: "16/x.svg"} {
		expect(t, f, "A", "x", px, want)
	}
	expect(t, f, "A", "new", 24, "new.svgz")
	expect(t, f, "A", "old.xpm", 24, "old.xpm")
}

func TestOrderOfSearch(t *testing.T) {
	order := []string{
		"home/.icons/A/24/net-up.png", "data/icons/A/24/net-up.svg", "system/icons/A/16/net-up.png",
		"system/icons/B/24/net-up.png", "system/icons/C/24/net-up.png",
		"data/icons/hicolor/32x32/apps/net-up.png", "data/icons/hicolor/16x16/apps/net-up.png",
		"system/icons/Adwaita/24/net-up.png", "system/pixmaps/net-up.png",
		"system/icons/A/any/net-up-symbolic.svg", "system/icons/B/24/net-up-symbolic.symbolic.png",
		"system/icons/C/24/net.png", "system/icons/A/any/net-symbolic.svg",
	}
	desk := newDesk(t, order...)
	addTheme(desk, "A", "hicolor, Gone, B")
	addTheme(desk, "B", "A,B,C")
	addTheme(desk, "C", "A")
	addTheme(desk, "Adwaita", "hicolor")
	f := NewFinder(desk.Getenv)
	expect(t, f, "A", "net-up-symbolic", 24, "any/net-up-symbolic.svg")
	expect(t, f, "A", "net-down-symbolic", 24, "any/net-symbolic.svg")
	expect(t, f, "A", "Net.png", 24, "24/net.png")
	for _, name := range []string{"", "-", "../../C/24/net", strings.Repeat("a-", 200)} {
		expect(t, f, "A", name, 24, "")
	}
	for _, file := range order {
		expect(t, f, "A", "net-up", 24, file)
		if IsSymbolic(file) != strings.Contains(file, "symbolic") {
			t.Errorf("IsSymbolic(%q) is wrong", file)
		}
		testdesk.Must(t, os.Remove(filepath.Join(desk.Dir, file)))
	}
	expect(t, f, "A", "net-up", 24, "")
}

func TestDefaultTheme(t *testing.T) {
	desk := newDesk(t)
	desk.WriteFile("system/icons/Arrows/index.theme", "[Icon Theme]\nName=Only cursors\n")
	testdesk.Must(t, os.MkdirAll(filepath.Join(desk.Dir, "system/icons/Broken"), 0o755))
	testdesk.Must(t, syscall.Mkfifo(filepath.Join(desk.Dir, "system/icons/Broken/index.theme"), 0o600))
	f := NewFinder(desk.Getenv)
	// Each step installs a theme, which must then be the one chosen.
	chooses := func(theme string) {
		t.Helper()
		addTheme(desk, theme, "")
		desk.WriteFile("system/icons/"+theme+"/24/x.png", "")
		f.Release()
		expect(t, f, "", "x", 24, theme+"/24/x.png")
	}
	chooses("Whatever")
	chooses("Adwaita")
	expect(t, f, "Uninstalled", "x", 24, "Adwaita/24/x.png")
}

func TestAppIcon(t *testing.T) {
	desk := newDesk(t)
	const header = "[Desktop Entry]\n"
	desk.WriteFile("system/applications/mail.desktop", header+"Icon=shadowed\n")
	desk.WriteFile("data/applications/mail.desktop", header+"Icon=envelope\n[Desktop Action new]\nIcon=pen\n")
	desk.WriteFile("system/applications/org.chat.desktop.desktop", header+"Icon=/opt/my\\schat.png\n")
	desk.WriteFile("system/applications/kde/edit.desktop", header+"Icon=edit\n")
	desk.WriteFile("data/applications/old.desktop", header+"Icon=old\nHidden=true\n")
	for id, want := range map[string]string{
		"mail": "envelope", "mail.desktop": "envelope", "Mail": "envelope", "org.chat.desktop": "/opt/my chat.png",
		"kde-edit": "edit", "old": "", "absent": "", "../applications/mail": "",
	} {
		if got := AppIcon(desk.Getenv, id); got != want {
			t.Errorf("%s: got %q, want %q", id, got, want)
		}
	}
}
