package desktops

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
	"github.com/toastd/toastd/toast"
)

// chatPage shows each message that the server gives it, and reports what
// becomes of the notification.
const chatPage = `<!doctype html><title>Chat</title><script>
const report = event => fetch("/event", {method: "POST", body: event});
const open = [];
async function follow() {
  report("permission " + Notification.permission);
  for (;;) {
    const text = await (await fetch("/message", {cache: "no-store"})).text();
    const notification = new Notification("Ann", {body: text, icon: "/avatar.png", requireInteraction: text.endsWith("!")});
    notification.onclick = () => report("click " + text);
    open.push(notification);
  }
}
follow();
</script>`

var avatarColor = color.RGBA{0x20, 0xb0, 0x60, 0xff}

// chatSite serves chatPage on the loopback interface. It is also the browser's
// proxy, and refuses every other site, so that nothing leaves the machine.
type chatSite struct {
	*httptest.Server
	messages chan string
	mu       sync.Mutex
	events   []string
}

func startChatSite(t *testing.T) *chatSite {
	site := &chatSite{messages: make(chan string, 16)}
	site.Server = httptest.NewServer(site)
	t.Cleanup(func() {
		site.CloseClientConnections()
		site.Close()
	})
	return site
}

func (s *chatSite) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// A write fails only once the browser has gone.
	switch r.RequestURI {
	case "/":
		_, _ = io.WriteString(w, chatPage)
	case "/avatar.png":
		_, _ = w.Write(testdesk.EncodePNG(testdesk.Solid(image.Pt(96, 96), avatarColor)))
	case "/message":
		select {
		case text := <-s.messages:
			_, _ = io.WriteString(w, text)
		case <-r.Context().Done():
		}
	case "/event":
		event, _ := io.ReadAll(r.Body)
		s.mu.Lock()
		defer s.mu.Unlock()
		s.events = append(s.events, string(event))
	default:
		http.Error(w, "this test serves one page", http.StatusForbidden)
	}
}

func (s *chatSite) heard(event string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Contains(s.events, event)
}

func startChromium(desk *testdesk.Desk, site *chatSite) *testdesk.Process {
	preferences := desk.WriteFile("chromium/Default/Preferences",
		`{"profile": {"content_settings": {"exceptions": {"notifications": {"`+site.URL+`,*": {"setting": 1}}}}}}`)
	// Chromium's sandbox does not start as root or in most containers, and the only page is ours.
	return desk.Start("chromium", "--no-sandbox", "--user-data-dir="+filepath.Dir(filepath.Dir(preferences)),
		"--proxy-server="+site.URL, "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-extensions",
		"--no-first-run", "--password-store=basic", "--disable-gpu", "--disable-dev-shm-usage", "--window-size=500,300", site.URL)
}

func startFirefox(desk *testdesk.Desk, site *chatSite) *testdesk.Process {
	port := site.Listener.Addr().(*net.TCPAddr).Port
	var script strings.Builder
	for name, setting := range map[string]any{
		"permissions.default.desktop-notification":   1,
		"network.proxy.type":                         1,
		"network.proxy.http":                         "127.0.0.1",
		"network.proxy.http_port":                    port,
		"network.proxy.ssl":                          "127.0.0.1",
		"network.proxy.ssl_port":                     port,
		"network.proxy.failover_direct":              false,
		"network.proxy.allow_bypass":                 false,
		"network.dns.disabled":                       true,
		"network.trr.mode":                           5,
		"network.captive-portal-service.enabled":     false,
		"network.connectivity-service.enabled":       false,
		"dom.push.connection.enabled":                false,
		"app.normandy.enabled":                       false,
		"datareporting.policy.dataSubmissionEnabled": false,
		"browser.shell.checkDefaultBrowser":          false,
		"browser.aboutwelcome.enabled":               false,
		"browser.preonboarding.enabled":              false,
		"browser.startup.homepage_override.mstone":   "ignore",
	} {
		fmt.Fprintf(&script, "user_pref(%q, %#v);\n", name, setting)
	}
	profile := filepath.Dir(desk.WriteFile("firefox/user.js", script.String()))
	return desk.Start("firefox-esr", "--no-remote", "--profile", profile, "--width", "500", "--height", "300", site.URL)
}

func TestBrowsers(t *testing.T) {
	for name, start := range map[string]func(*testdesk.Desk, *chatSite) *testdesk.Process{"chromium": startChromium, "firefox": startFirefox} {
		t.Run(name, func(t *testing.T) {
			site, desk := startChatSite(t), testdesk.New(t)
			desk.StartBus()
			screen := desk.StartX11(testdesk.X11Options{})
			// The scale keeps each message on screen for as long as a slow machine needs.
			testdaemon.Configure(desk, "durations.scale = 20")
			testdaemon.Start(t, desk, "--notifications")
			browser := start(desk, site)
			// A browser's first start can outlast the usual patience.
			for deadline := time.Now().Add(4 * testdesk.Patience); !site.heard("permission granted"); time.Sleep(100 * time.Millisecond) {
				if browser.Exited() || time.Now().After(deadline) {
					t.Fatal("the browser did not load the page with the permission to notify")
				}
			}
			testChat(t, desk, screen, site)
		})
	}
}

func testChat(t *testing.T, desk *testdesk.Desk, screen *testdesk.X11, site *chatSite) {
	client := toast.NewClient("test", toast.WithBusAddress(desk.Getenv("DBUS_SESSION_BUS_ADDRESS")))
	defer client.Close()
	var listed []toast.Record
	awaitToasts := func(count int) {
		testdesk.Eventually(t, fmt.Sprint(count, " notifications from the page"), func() bool {
			var err error
			listed, err = client.Toasts(context.Background())
			testdesk.Must(t, err)
			return len(listed) == count && listed[0].Visible
		})
	}
	// The last one asks to stay until it is clicked.
	messages := []string{"Lunch at noon?", "The usual place", "Answer me!"}
	for i, text := range messages {
		site.messages <- text
		awaitToasts(i + 1)
	}
	for i, r := range listed {
		if r.Text != messages[i] || !strings.HasPrefix(r.Title, "Ann") || r.Priority != toast.Normal {
			t.Errorf("toast %d is %+v, want Ann's %q at normal priority", i, r, messages[i])
		}
	}
	testdesk.Eventually(t, "the avatar on screen", func() bool { return !testdesk.ColorBounds(screen.Screenshot(), avatarColor).Empty() })
	if dir := os.Getenv("TOASTD_SCREENSHOTS"); dir != "" {
		testdesk.SavePNG(t, filepath.Join(dir, strings.ReplaceAll(t.Name(), "/", "-")+".png"), screen.Screenshot())
	}
	t.Log(desk.Run("toastctl", "list"))

	desk.Run("toastctl", "invoke")
	testdesk.Eventually(t, "the page to hear of the click", func() bool { return site.heard("click " + messages[0]) })
	awaitToasts(2)
}
