package buswatch

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const testName = "org.example.Service"

// follow reports "up", "down" and each signal's argument, and at last "end".
func follow(ctx context.Context, t *testing.T, conn *dbus.Conn) (expect func(string)) {
	events := make(chan string, 16)
	go func() {
		err := Follow(ctx, conn, Service{
			Name:     testName,
			Signals:  []Signal{{Interface: testName, Member: "Said"}},
			OnOwner:  func(o Owner) { events <- map[bool]string{true: "up", false: "down"}[o.Exists()] },
			OnSignal: func(_ Owner, signal *dbus.Signal) { events <- Arg[string](signal.Body, 0) },
		}, Service{Name: "org.freedesktop.DBus", OnOwner: func(Owner) { events <- "ready" }})
		if err != nil {
			events <- err.Error()
		}
		events <- "end"
	}()
	return func(want string) {
		t.Helper()
		if got := testdesk.Receive(t, want, events); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}

func TestFollowHearsOnlyTheOwner(t *testing.T) {
	desk := testdesk.New(t)
	bus := desk.StartBus()
	conn, owner, stranger := desk.Connect(), desk.Connect(), desk.Connect()
	// Another user of the connection asks for everything.
	testdesk.Must(t, conn.AddMatchSignal())
	expect := follow(t.Context(), t, conn)
	expect("ready")

	_, err := owner.RequestName(testName, 0)
	testdesk.Must(t, err)
	expect("up")
	testdesk.Must(t, stranger.Emit("/", testName+".Said", "stranger"))
	testdesk.Must(t, stranger.Emit("/", "org.freedesktop.DBus.NameOwnerChanged", testName, "", ""))
	testdesk.NameOwner(stranger, testName)
	testdesk.Must(t, owner.Emit("/", testName+".Other", "other"))
	testdesk.Must(t, owner.Emit("/", testName+".Said", int32(7)))
	testdesk.Must(t, owner.Emit("/", testName+".Said", "hello"))
	expect("")
	expect("hello")
	testdesk.Must(t, owner.Close())
	expect("down")
	bus.Stop()
	expect("end")
}

func TestFollowStartsNothing(t *testing.T) {
	desk := testdesk.New(t)
	started := filepath.Join(desk.Dir, "started")
	service := desk.WriteFile("services/"+testName+".service",
		"[D-BUS Service]\nName="+testName+"\nExec=/bin/sh -c 'touch "+started+"; exit 1'\n")
	desk.StartBus(filepath.Dir(service))
	conn := desk.Connect()
	ctx, cancel := context.WithCancel(t.Context())
	expect := follow(ctx, t, conn)
	expect("ready")
	cancel()
	expect("end")
	if _, err := os.Stat(started); err == nil {
		t.Fatal("following started the service")
	}
	conn.Object(testName, "/").Call(testName+".Anything", 0)
	if _, err := os.Stat(started); err != nil {
		t.Fatalf("a plain call did not start the service either: %v", err)
	}
}
