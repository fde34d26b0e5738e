package e2e

import (
	"encoding/xml"
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/godbus/dbus/v5/introspect"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

func TestBadArgumentsAreNamedAndChangeNothing(t *testing.T) {
	s := start(t, "")
	id := s.show("app", "Kept", nil)
	fifo := s.path("fifo")
	testdesk.Must(t, syscall.Mkfifo(fifo, 0o600))
	with := func(key string, value any) error {
		return s.try(toast{"app", "Kept", "Changed", short, options{key: value}})
	}
	lasting := func(duration int32) error { return s.try(toast{"app", "Kept", "Changed", duration, nil}) }

	refused(t, lasting(5), invalidArgs, "duration", "got 5", "seconds", "5000")
	refused(t, lasting(99), invalidArgs, "duration", "100 to 300000")
	refused(t, lasting(-1), invalidArgs, "duration", "-1")
	refused(t, lasting(300_001), invalidArgs, "duration", "300001")
	refused(t, s.try(toast{"", "", "Text", short, nil}), invalidArgs, "app", "1 to 255")
	refused(t, s.try(toast{"app", "Kept", "", short, nil}), invalidArgs, "text")
	refused(t, s.try(toast{"app", "Kept", " \n", short, options{"style": "info"}}), invalidArgs, "text")
	refused(t, s.call("CancelToast", "", "Kept").Err, invalidArgs, "app")
	refused(t, s.call("CancelAllToasts", "").Err, invalidArgs, "app")
	refused(t, s.call("EnqueueToast", "app", "Kept", "Changed").Err, invalidArgs, "i duration", `"sss"`)
	refused(t, s.call("EnqueueToast", "app", "Kept", "Changed", "0").Err, invalidArgs, "i duration")
	refused(t, with("gravty", "top"), invalidArgs, "gravty", `"gravity"`)
	refused(t, with("gravity", "up"), invalidArgs, "gravity", "up", "top")
	refused(t, with("progress", 201), invalidArgs, "progress", "201", "0 to 200")
	refused(t, with("x", []string{"1"}), invalidArgs, `"x"`, "whole number")
	refused(t, with("owned", "maybe"), invalidArgs, "owned", "maybe", "true or false")
	refused(t, with("style", "fancy"), invalidArgs, "style", "fancy", "success")
	refused(t, with("background", "reddish"), invalidArgs, "background", "reddish", "#rrggbb")
	refused(t, with("priority", "soon"), invalidArgs, "priority", "soon", "high")
	refused(t, with("output", 1), invalidArgs, "output", "primary")
	refused(t, with("icon", 1), invalidArgs, "icon", "absolute path")
	refused(t, with("view", []byte("no image")), invalidArgs, "view", "PNG")
	refused(t, with("view", s.path("missing.png")), invalidArgs, "view", "missing.png")
	refused(t, with("view", "relative.png"), invalidArgs, "view", "absolute")
	refused(t, with("view", fifo), invalidArgs, "view", "regular file")
	refused(t, s.call("EnqueToast").Err, "org.freedesktop.DBus.Error.UnknownMethod", `"EnqueueToast"`)
	refused(t, s.callAt(toastName, "/org/toastd/Toast", toastName+".GetStatus").Err, "org.freedesktop.DBus.Error.UnknownObject", toastPath)

	expectTexts(t, s.list(), "Kept")
	s.expectEvents(event{id, shown})
}

// paddedImage writes an image file of some length.
func (s *session) paddedImage(length int64) string {
	path := s.desk.WriteFile(strconv.FormatInt(length, 10)+".png", string(swatch(s.t, 8, 8, red)))
	testdesk.Must(s.t, os.Truncate(path, length))
	return path
}

// hugeViewScript sends a view of so many MiB, which godbus takes seconds to encode.
const hugeViewScript = `
import sys
from gi.repository import Gio, GLib
view = GLib.Variant.new_from_bytes(GLib.VariantType("ay"), GLib.Bytes(bytes(int(sys.argv[1]) << 20)), True)
Gio.bus_get_sync(Gio.BusType.SESSION).call_sync("org.toastd.Toast1", "/org/toastd/Toast1", "org.toastd.Toast1",
    "EnqueueToastWithOptions", GLib.Variant("(sssia{sv})", ("app", "", "", 0, {"view": view})), None, 0, -1)
`

func TestLimits(t *testing.T) {
	s := start(t, "")
	name, text := strings.Repeat("n", 255), strings.Repeat("word ", 1<<14)[:64<<10]
	s.awaitShown(s.enqueue(toast{name, name, text, forever, options{"title": text}}))
	if body := s.awaitPill(darkPill); body.Dy() > height/2 {
		t.Errorf("the longest text makes a toast of %v", body)
	}
	with := func(key string, value any) error { return s.try(toast{"app", "", "Text", short, options{key: value}}) }

	refused(t, s.try(toast{name + "n", "", "Text", short, nil}), limitsExceeded, "app", "256", "255")
	refused(t, s.try(toast{"app", name + "n", "Text", short, nil}), limitsExceeded, "token", "256", "255")
	refused(t, s.try(toast{"app", "", text + "!", short, nil}), limitsExceeded, "text", "65537", "65536")
	refused(t, with("title", text+"!"), limitsExceeded, "title", "65537")
	refused(t, with("view", testdesk.PNGDeclaring(8193, 6400)), limitsExceeded, "view", "8193", "50 megapixels")
	refused(t, with("icon", testdesk.PNGDeclaring(1<<31-1, 1<<31-1)), limitsExceeded, "icon", "50 megapixels")
	refused(t, with("view", s.paddedImage(32<<20+1)), limitsExceeded, "view", "32 MiB")
	mentions(t, s.desk.Try(python, "-c", hugeViewScript, "33").Stderr, limitsExceeded, `"view"`, "32 MiB")
	mentions(t, s.desk.Try(python, "-c", hugeViewScript, "41").Stderr, limitsExceeded, "the call is too long", "32 MiB")
	equal(t, "toasts", len(s.list()), 1)
}

// fillWithImages brings the queue to its limit of image data.
func (s *session) fillWithImages() (first uint32) {
	large := options{"icon": s.paddedImage(16 << 20)}
	first = s.pin("photos", "0", large)
	for i := 1; i < 8; i++ {
		s.pin("photos", strconv.Itoa(i), large)
	}
	return first
}

func TestImageDataAcrossTheQueueIsLimited(t *testing.T) {
	s := start(t, "")
	first := s.fillWithImages()
	small := toast{"app", "", "Small", forever, options{"icon": swatch(t, 4, 4, red)}}
	refused(t, s.try(small), limitsExceeded, "128 MiB")
	s.pin("app", "No image", nil)
	s.dismiss(first)
	s.enqueue(small)
}

func TestOptionsTakeAnyIntegerOrAString(t *testing.T) {
	s := start(t, "")
	for i, progress := range []any{byte(0), int16(1), uint16(2), int32(3), uint32(4), int64(5), uint64(6), "7"} {
		s.pin("app", "Copying", options{"progress": progress})
		s.list()[0].expect(t, record{"progress": uint32(i)})
	}
	s.must("DismissAllToasts")
	view := s.desk.WriteFile("view.png", string(swatch(t, 40, 30, red)))
	s.desk.Run("dbus-send", dbusSend("--print-reply", "EnqueueToastWithOptions", "string:app", "string:", "string:", "int32:300000",
		"dict:string:string:gravity,Top|LEFT,x,10,y,20,owned,false,view,"+view)...)
	s.awaitAt(0, red, rect(10, 20, 40, 30))
}

func TestIntrospection(t *testing.T) {
	s := start(t, "")
	var node introspect.Node
	described := s.desk.Run("gdbus", "introspect", "--session", "--xml", "--dest", toastName, "--object-path", toastPath)
	testdesk.Must(t, xml.Unmarshal([]byte(described), &node))
	var members strings.Builder
	describe := func(name string, args []introspect.Arg) {
		var words []string
		for _, arg := range args {
			words = append(words, strings.TrimSpace(arg.Direction+" "+arg.Type+" "+arg.Name))
		}
		members.WriteString(name + "(" + strings.Join(words, ", ") + ")\n")
	}
	for _, i := range node.Interfaces {
		for _, m := range i.Methods {
			describe(i.Name+"."+m.Name, m.Args)
		}
		for _, signal := range i.Signals {
			describe(i.Name+"."+signal.Name, signal.Args)
		}
	}
	mentions(t, members.String(),
		toastName+".EnqueueToast(in s app, in s token, in s text, in i duration, out u id)",
		toastName+".EnqueueToastWithOptions(in s app, in s token, in s text, in i duration, in a{sv} options, out u id)",
		toastName+".CancelToast(in s app, in s token, out b found)",
		toastName+".CancelAllToasts(in s app, out u count)",
		toastName+".SetAppEnabled(in s app, in b enabled)",
		toastName+".ToastShown(u id, s app, s token)",
		toastName+".ToastHidden(u id, s app, s token, s reason)",
		"org.freedesktop.DBus.Peer.Ping()")

	// A browser finds the object from the root, and gdbus finds each argument's type.
	tree := s.desk.Run("gdbus", "introspect", "--session", "--recurse", "--dest", toastName, "--object-path", "/")
	mentions(t, tree, "node "+toastPath, "readonly s Backend = 'x11'", "readwrite s DoNotDisturb = 'off'")
	reply := s.desk.Run("gdbus", "call", "--session", "--dest", toastName, "--object-path", toastPath,
		"--method", toastName+".EnqueueToastWithOptions", "app", "", "From gdbus", "300000", "{'progress': <40>}")
	mentions(t, reply, "(uint32 ")
	s.list()[0].expect(t, record{"text": "From gdbus", "progress": uint32(40)})
	testdesk.Must(t, s.callAt(toastName, "/", "org.freedesktop.DBus.Peer.Ping").Err)
}
