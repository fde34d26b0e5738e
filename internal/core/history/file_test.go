package history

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

func newFile(t *testing.T) *File {
	t.Helper()
	file, err := OpenFile(filepath.Join(t.TempDir(), "toastd", "history.json"))
	testdesk.Must(t, err)
	return file
}

func TestASnapshotComesBackWholeAndIsTheUsersAlone(t *testing.T) {
	file, at := newFile(t), time.Unix(1_800_000_000, 5).UTC()
	want := Snapshot{Forgotten: 2, Records: []Record{
		{
			ID: 7, App: "a", Token: "t", Title: "Title", Text: "<b>\n\"é", URLs: []string{"https://example.org/?a&b"},
			Priority: model.High, Accepted: at, Owned: true, Shown: true, Reason: model.Stale, Missed: true, RanOut: at,
		},
		{ID: 8, App: "b", Progress: value.Some(0), Lane: model.Status, Accepted: at, Private: true, Reason: model.Expired},
	}}
	testdesk.Must(t, file.Save(want))
	if got, err := file.Load(); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v, want %+v", got, err, want)
	}
	for _, path := range []string{file.path, filepath.Dir(file.path)} {
		if info, err := os.Stat(path); err != nil || info.Mode().Perm()&0o077 != 0 {
			t.Errorf("others can read %s: %v, %v", path, info.Mode(), err)
		}
	}
}

func TestAFileThatCannotBeReadIsReportedAndKept(t *testing.T) {
	const toast = `{"version": 1, "toasts": [{"id": 1, "app": "a", "priority": "low", "lane": "message", `
	for content, want := range map[string]string{
		"":                                  "is damaged",
		"null":                              "is damaged",
		toast:                               "is damaged",
		`{"toasts": "other", "version": 2}`: "version 2, from a newer toastd",
		toast + `"priority": "soon"}]}`:     `toast 1 is damaged: got "soon"`,
		toast + `"progress": -1}]}`:         "toast 1 is damaged",
		toast + `"text": "\u0000"}]}`:       "has a NUL",
	} {
		file := newFile(t)
		testdesk.Must(t, os.WriteFile(file.path, []byte(content), 0o600))
		if _, err := file.Load(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", content, err, want)
		}
		testdesk.Must(t, file.Save(Snapshot{}))
		if kept, err := os.ReadFile(file.path + ".unread"); err != nil || string(kept) != content {
			t.Errorf("%s is not kept: %v", content, err)
		}
	}
}

func TestOneDaemonAtATimeHasTheFile(t *testing.T) {
	first := newFile(t)
	second, err := OpenFile(first.path)
	testdesk.Must(t, err)
	if !first.TryLock() || second.TryLock() {
		t.Fatal("want the first to get the lock, and not the second")
	}
	testdesk.Must(t, first.dir.Close())
	if !second.TryLock() {
		t.Error("the lock outlived its daemon")
	}
}
