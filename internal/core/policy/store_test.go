package policy

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/internal/value"
)

func block(app string) func(Policy) Policy {
	return func(p Policy) Policy { return p.WithApp(app, App{Blocked: true}) }
}

func TestASavedPolicyComesBackWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new/folders/policy.json")
	want := Policy{
		Apps: map[string]App{
			"a \"b\"\n🍞": {Blocked: true, Private: true}, "volume": {Priority: value.Some(model.Normal), AvoidFullscreen: true},
		},
		DND: DND{Manual: value.Some(On), Until: time.Date(2030, 1, 2, 3, 4, 5, 6, time.UTC), Schedule: schedule(t, "priority", "22:00-07:00")},
	}
	var applied []Policy
	apply := func(p Policy) { applied = append(applied, p) }
	testdesk.Must(t, NewStore(path, apply).Update(func(Policy) Policy { return want }))
	testdesk.Must(t, NewStore(path, apply).Load())
	if !reflect.DeepEqual(applied, []Policy{want, want}) {
		t.Errorf("got %+v, want twice %+v", applied, want)
	}
}

func TestAFileThatIsNotUnderstoodIsKept(t *testing.T) {
	for content, cause := range map[string]string{
		``:                                   "not a policy in JSON",
		`{"version": 1, "apps": {"a": {"blo`: "not a policy in JSON",
		`{"apps": {}}`:                       `it has no "version"`,
		`{"version": 2, "apps": []}`:         "format version 2 is from a newer toastd",
		`{"version": 1, "apps": {"a": {"muted": true}}}`:      `unknown field "muted"`,
		`{"version": 1, "apps": {"a": {"priority": "soon"}}}`: `app "a": got "soon"`,
		`{"version": 1, "apps": {"": {"blocked": true}}}`:     "want a name",
		`{"version": 1, "dnd": {"mode": "maybe"}}`:            `dnd: got "maybe"`,
		`{"version": 1, "dnd_schedule": {"mode": "on"}}`:      "dnd_schedule: hours",
	} {
		path := filepath.Join(t.TempDir(), "policy.json")
		testdesk.Must(t, os.WriteFile(path, []byte(content), 0o600))
		store := NewStore(path, func(Policy) { t.Errorf("%q: a policy came into force", content) })
		for _, err := range []error{store.Load(), store.Update(block("a"))} {
			if err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), path) {
				t.Errorf("%q: got %v, want the path and %q", content, err, cause)
			}
		}
		if kept, _ := os.ReadFile(path); string(kept) != content {
			t.Errorf("%q became %q", content, kept)
		}
	}
}

func TestAFailedSaveChangesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "policy.json")
	var inForce Policy
	store := NewStore(path, func(p Policy) { inForce = p })
	testdesk.Must(t, store.Update(block("a")))
	// A folder in the draft's place stops root too.
	testdesk.Must(t, os.Mkdir(path+".toastd-draft", 0o700))
	if err := store.Update(block("b")); err == nil || !strings.Contains(err.Error(), "nothing changed") {
		t.Errorf("got %v", err)
	}
	saved, err := store.Saved()
	if want := block("a")(Policy{}); err != nil || !reflect.DeepEqual(saved, want) || !reflect.DeepEqual(inForce, want) {
		t.Errorf("saved %+v (%v) and in force %+v, want %+v", saved, err, inForce, want)
	}
}

func TestALinkedFileStaysALinkAndKeepsOutsideEdits(t *testing.T) {
	target, path := filepath.Join(t.TempDir(), "dotfile"), filepath.Join(t.TempDir(), "policy.json")
	testdesk.Must(t, os.Symlink(target, path))
	store := NewStore(path, func(Policy) {})
	testdesk.Must(t, store.Load())
	testdesk.Must(t, os.WriteFile(target, []byte("\ufeff"+`{"version": 1, "apps": {"a": {"blocked": true}}}`), 0o600))
	testdesk.Must(t, store.Update(block("b")))
	saved, err := NewStore(target, nil).Saved()
	if want := block("b")(block("a")(Policy{})); err != nil || !reflect.DeepEqual(saved, want) {
		t.Errorf("the link's target has %+v (%v), want %+v", saved, err, want)
	}
}
