package main

import (
	"fmt"
	"os"
	"os/signal"
	"slices"
	"sync"
	"syscall"
	"testing"
)

// host lets a program use the test desks, which expect a test.
type host struct {
	// TB is nil. It is here for the methods that the desks do not call.
	testing.TB

	mu       sync.Mutex
	cleanups []func()
}

func newHost() *host {
	h := &host{}
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, syscall.SIGINT, syscall.SIGTERM)
	go func() { h.Fatal(<-interrupts) }()
	return h
}

func (h *host) cleanUp() {
	h.mu.Lock()
	cleanups := h.cleanups
	h.cleanups = nil
	h.mu.Unlock()
	for _, cleanup := range slices.Backward(cleanups) {
		cleanup()
	}
}

func (h *host) Cleanup(cleanup func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.cleanups = append(h.cleanups, cleanup)
}

func (h *host) Fatal(args ...any) {
	fmt.Fprintln(os.Stderr, "demo:", fmt.Sprint(args...))
	h.cleanUp()
	os.Exit(1)
}

func (h *host) Fatalf(format string, args ...any) { h.Fatal(fmt.Sprintf(format, args...)) }
func (h *host) Errorf(format string, args ...any) { h.Fatalf(format, args...) }
func (h *host) Logf(format string, args ...any)   { fmt.Fprintf(os.Stderr, format+"\n", args...) }
func (h *host) Failed() bool                      { return false }
func (h *host) Helper()                           {}
