package keys

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestFindPrefersThePanelThatTheKernelAdvises(t *testing.T) {
	root := t.TempDir()
	// Each is better than those before it, and later in the alphabet.
	for _, c := range []struct{ name, kind, connector string }{
		{"amdgpu_bl0", "raw", "disabled"},
		{"intel_backlight", "raw", "enabled"},
		{"thinkpad_screen", "platform", ""},
		{"video0", "firmware", ""},
	} {
		dir := filepath.Join(root, "backlight", c.name)
		testdesk.Must(t, os.MkdirAll(dir+"/device", 0o755))
		testdesk.Must(t, os.WriteFile(dir+"/type", []byte(c.kind+"\n"), 0o644))
		testdesk.Must(t, os.WriteFile(dir+"/device/enabled", []byte(c.connector+"\n"), 0o644))
		if got, err := Lights(root).Find(""); got.name() != c.name {
			t.Errorf("got %+v (%v), want %s", got, err, c.name)
		}
	}
}
