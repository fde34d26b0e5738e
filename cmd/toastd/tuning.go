package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// minProcessors lets a call be answered during a long drawing, even on one core.
	minProcessors = 2
	// maxProcessors covers calls, drawing and two images being decoded. Each
	// one more would only add the collector's threads and caches to idle memory.
	maxProcessors = 4
	// softMemoryLimit keeps garbage from doubling a queue that is full of images.
	softMemoryLimit = 192 << 20
)

// The runtime's own variables win, so that either can still be experimented with.
func init() {
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(max(minProcessors, min(runtime.GOMAXPROCS(0), maxProcessors)))
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softMemoryLimit)
	}
}
