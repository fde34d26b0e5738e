package testdesk

import (
	"fmt"
	"io"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// BusProgram is an implementation of the bus.
type BusProgram string

// The buses that distributions run under systemd.
const (
	DBusDaemon BusProgram = "dbus-daemon"
	DBusBroker BusProgram = "dbus-broker"
)

// busServices have a place for the path of the bus's config.
var busServices = map[BusProgram]string{
	DBusDaemon: "ExecStart=/usr/bin/dbus-daemon --config-file=%s --address=systemd: --nofork --nopidfile --systemd-activation",
	DBusBroker: "ExecStart=/usr/bin/dbus-broker-launch --scope user --config-file=%s",
}

// stockUserUnits are all that the manager takes from the machine, so it starts
// none of the services that are installed there.
var stockUserUnits = []string{
	"default.target", "basic.target", "sockets.target", "timers.target", "paths.target", "shutdown.target", "exit.target",
	"systemd-exit.service", "graphical-session.target", "xdg-desktop-autostart.target", "app.slice", "session.slice",
}

// enterSystemdNamespace runs in new mount and cgroup namespaces. A user's manager
// refuses to run unless it sees /run/systemd/system, and takes charge of every
// process in its cgroup, so it gets private ones of both.
const enterSystemdNamespace = `
	mount -t tmpfs tmpfs /run/systemd
	mkdir /run/systemd/system /run/systemd/journal
	ln -s "$1" /run/systemd/journal/socket
	mount -t tmpfs tmpfs /sys/fs/cgroup
	mount -t cgroup2 cgroup2 /sys/fs/cgroup
	exec /usr/lib/systemd/systemd --user --log-target=console`

// StartSystemd starts a real `systemd --user`, and under it the desk's session
// bus. They find units and services in XDG_DATA_HOME only, and autostart entries
// in XDG_CONFIG_HOME only. It needs the right to make a cgroup, as root has.
func (d *Desk) StartSystemd(bus BusProgram) {
	d.t.Helper()
	run, data := d.Getenv("XDG_RUNTIME_DIR"), d.Getenv("XDG_DATA_HOME")
	address := "unix:path=" + filepath.Join(run, "bus")
	d.Setenv("DBUS_SESSION_BUS_ADDRESS", address)
	config := d.WriteFile("systemd/bus.conf", fmt.Sprintf(busConfig, address, "<servicedir>"+data+"/dbus-1/services</servicedir>"))

	units := filepath.Dir(d.WriteFile("systemd/units/dbus.socket", "[Socket]\nListenStream=%t/bus\n"))
	d.WriteFile("systemd/units/dbus.service",
		"[Unit]\nDefaultDependencies=no\nRequires=dbus.socket\n[Service]\nType=notify\nSockets=dbus.socket\n"+fmt.Sprintf(busServices[bus], config))
	d.WriteFile("systemd/units/session.target",
		"[Unit]\nBindsTo=graphical-session.target\nWants=xdg-desktop-autostart.target\n")
	for _, name := range stockUserUnits {
		Must(d.t, os.Symlink("/usr/lib/systemd/user/"+name, filepath.Join(units, name)))
	}
	d.WriteFile("config/systemd/user.conf", "[Manager]\nDefaultStandardOutput=null\n")

	namespaces := []string{"--mount", "--cgroup"}
	if os.Getuid() != 0 {
		namespaces = append(namespaces, "--map-current-user", "--keep-caps")
	}
	manager := d.Command("unshare", append(namespaces, "sh", "-ec", enterSystemdNamespace, "sh", d.listenAsJournal())...)
	manager.Env = append(manager.Env,
		"SYSTEMD_UNIT_PATH="+strings.Join([]string{data + "/systemd/user", units, run + "/systemd/transient", run + "/systemd/generator.late"}, ":"),
		"SYSTEMD_ENVIRONMENT_GENERATOR_PATH="+d.Dir+"/none", "XDG_CONFIG_DIRS="+d.Dir+"/none")
	manager.SysProcAttr.UseCgroupFD = true
	manager.SysProcAttr.CgroupFD = int(d.makeCgroup().Fd())
	process := d.StartCommand(manager)
	Eventually(d.t, "systemd to start the bus", func() bool {
		if process.Exited() {
			d.t.Fatal("systemd did not start")
		}
		return d.Try("systemctl", "--user", "start", "dbus.service").Code == 0
	})
	conn := d.Connect()
	Eventually(d.t, "systemd to join the bus", func() bool { return NameOwner(conn, "org.freedesktop.systemd1") != "" })
}

// StartSystemdSession does what a desktop does at login: it starts the graphical
// session's units, and the autostart entries.
func (d *Desk) StartSystemdSession() {
	d.t.Helper()
	d.Run("systemctl", "--user", "daemon-reload")
	d.Run("systemctl", "--user", "start", "session.target")
}

// listenAsJournal returns the path of a socket that discards what it is sent.
// dbus-broker does not start without a journal.
func (d *Desk) listenAsJournal() string {
	d.t.Helper()
	path := filepath.Join(d.Dir, "journal")
	socket, err := net.ListenUnixgram("unixgram", &net.UnixAddr{Name: path})
	Must(d.t, err)
	d.t.Cleanup(func() { _ = socket.Close() })
	go io.Copy(io.Discard, socket) //nolint:errcheck // It ends when the socket is closed.
	return path
}

// makeCgroup opens a new cgroup below this process's. When the test ends, what
// still runs in it is killed, and it is removed.
func (d *Desk) makeCgroup() *os.File {
	d.t.Helper()
	memberships, err := os.ReadFile("/proc/self/cgroup")
	Must(d.t, err)
	_, own, _ := strings.Cut("\n"+string(memberships), "\n0::")
	own, _, _ = strings.Cut(own, "\n")
	root := "/sys/fs/cgroup/unified"
	if _, err := os.Stat(root); err != nil {
		root = "/sys/fs/cgroup"
	}
	path := filepath.Join(root, own, "toastd-"+filepath.Base(d.Dir))
	if err := os.Mkdir(path, 0o755); err != nil {
		d.t.Fatalf("%v (run this test as root, or under `systemd-run --user --scope -p Delegate=yes`)", err)
	}
	d.t.Cleanup(func() {
		_ = os.WriteFile(filepath.Join(path, "cgroup.kill"), []byte("1"), 0) // Old kernels lack it.
		Eventually(d.t, "the cgroup to empty", func() bool { return removeCgroups(path) == nil })
	})
	dir, err := os.Open(path)
	Must(d.t, err)
	d.t.Cleanup(func() { _ = dir.Close() })
	return dir
}

// removeCgroups removes a tree of cgroups, the deepest first.
func removeCgroups(root string) error {
	var dirs []string
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			dirs = append(dirs, path)
		}
		return nil
	})
	for _, dir := range slices.Backward(dirs) {
		if err := syscall.Rmdir(dir); err != nil {
			return err
		}
	}
	return nil
}
