package e2e

import (
	"strings"
	"testing"
)

func TestAScreenReaderHearsEachShownToastOnce(t *testing.T) {
	s := start(t, "")
	s.dismiss(s.show("app", "Before accessibility", nil))
	access := s.desk.StartAccessibility()
	listener := access.Listen()
	access.Set("IsEnabled", true)
	awaitTree := func(want string) { s.eventually("the tree "+want, func() bool { return access.Tree() == want }) }
	awaitTree("application: toastd\n")

	first := s.show("app", "Finished", options{"title": "Backup"})
	s.dismiss(s.pin("app", "Never shown", nil))
	view := s.pin("app", "A red box", block(t, red))
	awaitTree("application: toastd\nnotification: Backup. Finished\n")
	s.dismiss(s.show("app", "Interruption", high))
	s.awaitStatus("visible", uint32(1))
	s.dismiss(first)
	s.awaitShown(view)
	equal(t, "heard", listener.Await("A red box"), []string{"Backup. Finished", "Interruption", "A red box"})
	s.dismiss(view)
	awaitTree("application: toastd\n")

	s.show("app", "Copying", options{"progress": 0})
	for percent := 1; percent <= 100; percent++ {
		s.pin("app", "Copying", options{"progress": percent})
	}
	if heard := listener.Await("Copying. 100%"); strings.Count(strings.Join(heard, " "), "Copying") > 25 {
		t.Errorf("progress was not throttled: %q", heard)
	}
}

func TestNothingIsSpokenAtALockedScreen(t *testing.T) {
	s := start(t, "")
	access := s.desk.StartAccessibility()
	listener := access.Listen()
	access.Set("IsEnabled", true)
	s.show("chat", "Hello", nil)
	listener.Await("Hello")

	saver := s.lock()
	s.enqueue(toast{"chat", "Hello", "A secret", forever, nil})
	// A toast that ends has its last words spoken at once, past the throttle.
	s.must("CancelAllToasts", "chat")
	saver.SetActive(false)
	s.show("chat", "Again", nil)
	equal(t, "heard", listener.Await("Again"), []string{"Hello", "Again"})

	saver.SetActive(true)
	s.awaitStatus("locked", true)
	s.enqueue(toast{"chat", "Again", "Changed meanwhile", forever, nil})
	saver.SetActive(false)
	equal(t, "heard", listener.Await("Changed meanwhile"), []string{"Hello", "Again", "Changed meanwhile"})
}
