package testdesk

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// Process is a program running on a desk.
type Process struct {
	t      testing.TB
	cmd    *exec.Cmd
	output lockedBuffer
	exited chan struct{}
}

// Result is how a program ended.
type Result struct {
	Stdout, Stderr string
	Code           int
}

// Command prepares a program to run in the desk's environment.
func (d *Desk) Command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Env = d.Environ()
	cmd.Dir = d.Dir
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	// A grandchild may keep the output pipe open after the program has gone.
	cmd.WaitDelay = time.Second
	return cmd
}

// Start runs a program until the test ends.
func (d *Desk) Start(name string, args ...string) *Process {
	d.t.Helper()
	return d.StartCommand(d.Command(name, args...))
}

// StartCommand runs a prepared Command until the test ends. Output that goes
// nowhere else is kept, and logged if the test fails.
func (d *Desk) StartCommand(cmd *exec.Cmd) *Process {
	d.t.Helper()
	p := &Process{t: d.t, cmd: cmd, exited: make(chan struct{})}
	if cmd.Stdout == nil {
		cmd.Stdout = &p.output
	}
	if cmd.Stderr == nil {
		cmd.Stderr = &p.output
	}
	if err := cmd.Start(); err != nil {
		d.t.Fatalf("%v (make test installs what the tests need)", err)
	}
	go func() {
		_ = cmd.Wait() // Wait reports the exit code.
		close(p.exited)
	}()
	d.t.Cleanup(func() {
		p.Stop()
		if output := p.Output(); d.t.Failed() && output != "" {
			d.t.Logf("%s printed:\n%s", filepath.Base(cmd.Path), output[max(0, len(output)-4000):])
		}
	})
	return p
}

// Try runs a program to its end, whatever its exit code.
func (d *Desk) Try(name string, args ...string) Result {
	d.t.Helper()
	return d.TryCommand(d.Command(name, args...))
}

// TryCommand runs a prepared Command to its end, whatever its exit code.
func (d *Desk) TryCommand(cmd *exec.Cmd) Result {
	d.t.Helper()
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	code := d.StartCommand(cmd).Wait()
	return Result{stdout.String(), stderr.String(), code}
}

// Run runs a program that must succeed, and returns its standard output.
func (d *Desk) Run(name string, args ...string) string {
	d.t.Helper()
	result := d.Try(name, args...)
	if result.Code != 0 {
		d.t.Fatalf("%s %q: exit code %d\n%s%s", name, args, result.Code, result.Stdout, result.Stderr)
	}
	return result.Stdout
}

// PID is the process id.
func (p *Process) PID() int { return p.cmd.Process.Pid }

// Output is what the program has printed so far.
func (p *Process) Output() string { return p.output.String() }

// AwaitOutput waits until the program has printed some text.
func (p *Process) AwaitOutput(text string) {
	p.t.Helper()
	Eventually(p.t, filepath.Base(p.cmd.Path)+" to print "+text, func() bool {
		return strings.Contains(p.Output(), text)
	})
}

// Signal sends a signal to the program, unless it has ended.
func (p *Process) Signal(signal syscall.Signal) {
	p.t.Helper()
	if err := p.cmd.Process.Signal(signal); err != nil && !errors.Is(err, os.ErrProcessDone) {
		p.t.Errorf("sending %v: %v", signal, err)
	}
}

// Exited reports whether the program has ended.
func (p *Process) Exited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// Wait waits for the program to end and returns its exit code, or -1 if a
// signal ended it.
func (p *Process) Wait() int {
	p.t.Helper()
	Receive(p.t, filepath.Base(p.cmd.Path)+" to exit", p.exited)
	return p.cmd.ProcessState.ExitCode()
}

// Stop ends the program and its children: politely, so that servers remove
// their sockets, and then by force.
func (p *Process) Stop() {
	if p.Exited() {
		return
	}
	group := -p.PID()
	_ = syscall.Kill(group, syscall.SIGTERM)
	_ = syscall.Kill(group, syscall.SIGCONT)
	select {
	case <-p.exited:
	case <-time.After(3 * time.Second):
		_ = syscall.Kill(group, syscall.SIGKILL)
		<-p.exited
	}
}

type lockedBuffer struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(data []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.Write(data)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.String()
}
