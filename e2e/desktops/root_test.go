package desktops

import (
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// loginOfNobody runs in a new mount namespace, with a /run/user of its own. Its
// bus admits only its owner, as a real one does.
const loginOfNobody = `
	mkdir -p /run/user
	mount -t tmpfs -o mode=755 tmpfs /run/user
	cp "$1" "$2" /run/user/
	mount -t tmpfs -o mode=755 tmpfs /usr/local/bin
	mv /run/user/toastd /run/user/toastctl /usr/local/bin/
	install -d -m 700 -o nobody /run/user/65534
	export PATH=/usr/local/bin:/usr/bin:/bin HOME=/run/user/65534 XDG_RUNTIME_DIR=/run/user/65534
	export DBUS_SESSION_BUS_ADDRESS=unix:path=/run/user/65534/bus
	unset XDG_CONFIG_HOME XDG_STATE_HOME XDG_CACHE_HOME XDG_DATA_HOME
	exec setpriv --reuid nobody --regid 65534 --clear-groups --pdeathsig KILL sh -ec '
		dbus-daemon --nofork --nosyslog --config-file "$0" &
		until [ -S /run/user/65534/bus ]; do sleep 0.01; done
		exec toastd' "$3"`

const busOfNobody = `<busconfig><type>session</type><listen>unix:path=/run/user/65534/bus</listen><auth>EXTERNAL</auth>
	<policy context="default"><allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/><allow own="*"/></policy></busconfig>`

func TestToastsFromCronSudoAndRoot(t *testing.T) {
	desk := testdesk.New(t)
	if os.Getuid() != 0 {
		t.Fatal("this test acts as two users, so it needs root")
	}
	screen := desk.StartX11(testdesk.X11Options{})
	toastd, _ := exec.LookPath("toastd") // The copy fails without them.
	toastctl, _ := exec.LookPath("toastctl")
	login := desk.Start("unshare", "--mount", "sh", "-ec", loginOfNobody, "sh", toastd, toastctl, desk.WriteFile("bus.conf", busOfNobody))
	login.AwaitOutput("msg=ready")

	// asRoot has no session variables, as under udev or root's cron.
	asRoot := func(script string) testdesk.Result {
		return desk.Try("nsenter", "--mount", "--target", strconv.Itoa(login.PID()), "env", "-i", "PATH=/usr/local/bin:/usr/bin:/bin", "sh", "-ec", script)
	}
	wantToast := func(script string) {
		t.Helper()
		if got := asRoot(script); got.Code != 0 {
			t.Fatalf("%s gave %+v", script, got)
		}
		screen.AwaitToasts(1)
		asRoot("sudo -u nobody toastctl dismiss --all")
		screen.AwaitToasts(0)
	}
	// advice returns the command in one line of error.
	advice := func(script, cause string) string {
		t.Helper()
		got := asRoot(script)
		command := regexp.MustCompile("`(.*?)`").FindStringSubmatch(got.Stderr)
		if got.Code != 69 || strings.Count(got.Stderr, "\n") != 1 || !strings.Contains(got.Stderr, cause) || command == nil {
			t.Fatalf("%s gave %+v, want one line with %q and a command", script, got, cause)
		}
		t.Log(got.Stderr)
		return command[1]
	}
	const (
		show     = " toastctl show --duration 1m hello"
		asNobody = "setpriv --reuid nobody --regid 65534 --clear-groups "
		sudo     = "SUDO_UID=65534 SUDO_USER=nobody "
		stale    = "DBUS_SESSION_BUS_ADDRESS=unix:path=/run/user/65534/old "
	)
	wantToast(asNobody + show)
	wantToast("export " + stale + ";" + advice(stale+asNobody+show, "earlier login") + ";" + asNobody + show)
	wantToast(advice(show, "runs as root") + show)
	wantToast(advice(sudo+show, "under sudo") + show)
	wantToast(advice("DBUS_SESSION_BUS_ADDRESS=unix:path=/run/user/65534/bus"+show, "does not admit root") + show)
	wantToast(advice(sudo+"DBUS_SESSION_BUS_ADDRESS=unix:path=/run/user/65534/./bus"+show, "does not admit root") + show)

	if got := asRoot(sudo + "toastctl doctor"); got.Code != 1 || !strings.Contains(got.Stdout, "sudo -u nobody") || strings.Contains(got.Stdout, "install") {
		t.Errorf("under sudo, doctor gave %+v", got)
	}

	page, err := os.ReadFile("../../docs/other-languages.md")
	testdesk.Must(t, err)
	_, recipe, _ := strings.Cut(string(page), "```shell\n")
	recipe, _, _ = strings.Cut(recipe, "```")
	wantToast(recipe)
}
