package main

import (
	"io"
	"log/slog"
	"sync"
	"time"
)

const (
	// maxLogBacklog bounds the bytes of the lines that wait for the log's reader.
	maxLogBacklog = 256 << 10
	// logTimeout is how long an exit waits for them.
	logTimeout = time.Second
)

// A logQueue stands between a logger and a pipe or terminal that may stop being
// read, so that nobody waits to log a line.
type logQueue struct {
	out io.Writer
	// direct logs straight to out.
	direct *slog.Logger

	mu    sync.Mutex
	lines []string
	bytes int
	// dropped counts the lines that came after those in the queue.
	dropped int
	// drained is set while drain runs, and closed when it ends.
	drained chan struct{}
}

// Write takes one line. Once one is dropped, so are all until the count has been
// told: the log then has one gap, with the count in its place.
func (q *logQueue) Write(line []byte) (int, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.dropped > 0 || q.bytes >= maxLogBacklog {
		q.dropped++
	} else {
		q.lines = append(q.lines, string(line))
		q.bytes += len(line)
	}
	if q.drained == nil {
		q.drained = make(chan struct{})
		go q.drain()
	}
	return len(line), nil
}

func (q *logQueue) drain() {
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.lines) > 0 || q.dropped > 0 {
		lines, dropped := q.lines, q.dropped
		q.lines, q.bytes, q.dropped = nil, 0, 0
		q.mu.Unlock()
		// A write for each, so that other programs' lines fall between them.
		for _, line := range lines {
			_, _ = io.WriteString(q.out, line) // There is nowhere to report it.
		}
		if dropped > 0 {
			q.direct.Error("lines were dropped, as the log was not being read", "count", dropped)
		}
		q.mu.Lock()
	}
	close(q.drained)
	q.drained = nil
}

// flush waits until every line is written, or for logTimeout.
func (q *logQueue) flush() {
	q.mu.Lock()
	drained := q.drained
	q.mu.Unlock()
	if drained == nil {
		return
	}
	select {
	case <-drained:
	case <-time.After(logTimeout):
	}
}
