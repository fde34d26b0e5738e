package testdesk

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// Mount is a FUSE file system that can stop answering, as a network share does.
type Mount struct {
	desk   *Desk
	server *Process
}

// Mount puts a folder below Dir, with the files that it holds, behind FUSE.
func (d *Desk) Mount(name string) *Mount {
	d.t.Helper()
	folder, served := filepath.Join(d.Dir, name), filepath.Join(d.Dir, "served-"+filepath.Base(name))
	Must(d.t, os.Rename(folder, served))
	Must(d.t, os.Mkdir(folder, 0o755))
	// bindfs unmounts as it stops, unless it has to be killed.
	d.t.Cleanup(func() { _ = d.Command("fusermount3", "-uzq", folder).Run() })
	// With no caches, each look at a file asks the server.
	server := d.Start("bindfs", "-f", "--no-allow-other", "-o", "attr_timeout=0,entry_timeout=0", served, folder)
	Eventually(d.t, "bindfs to mount", func() bool {
		mounts, _ := os.ReadFile("/proc/self/mounts")
		return strings.Contains(string(mounts), " "+folder+" ") || server.Exited()
	})
	if server.Exited() {
		d.t.Fatalf("bindfs: %s", server.Output())
	}
	return &Mount{d, server}
}

// Hang stops the server, and returns once all of its threads stand still.
func (m *Mount) Hang() {
	m.server.Signal(syscall.SIGSTOP)
	m.desk.t.Cleanup(m.Resume)
	Eventually(m.desk.t, "bindfs to stop", func() bool {
		threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/status", m.server.PID()))
		for _, thread := range threads {
			if status, _ := os.ReadFile(thread); !strings.Contains(string(status), "(stopped)") {
				return false
			}
		}
		return true
	})
}

// Resume lets it answer again.
func (m *Mount) Resume() { m.server.Signal(syscall.SIGCONT) }
