package main

import (
	"fmt"
	"io"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestAnUnreadLogKeepsItsOrderAndCountsWhatItDrops(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		reader, pipe := io.Pipe()
		queue := &logQueue{out: pipe, direct: slog.New(slog.NewTextHandler(pipe, nil))}
		const lineBytes, kept, dropped = 64, 1 + maxLogBacklog/64, 1000
		var want strings.Builder
		for i := range kept + dropped {
			line := fmt.Sprintf("%0*d\n", lineBytes-1, i)
			_, _ = io.WriteString(queue, line)
			if i < kept {
				want.WriteString(line)
			}
			synctest.Wait()
		}
		begun := time.Now()
		queue.flush()
		if waited := time.Since(begun); waited != logTimeout {
			t.Errorf("an exit waits %v for a log that is not read", waited)
		}

		go func() {
			queue.flush()
			_, _ = io.WriteString(queue, "later\n")
			queue.flush()
			_ = pipe.Close()
		}()
		log, _ := io.ReadAll(reader)
		rest, inOrder := strings.CutPrefix(string(log), want.String())
		if !inOrder || strings.Count(rest, "\n") != 2 || !strings.HasSuffix(rest, fmt.Sprintf(" count=%d\nlater\n", dropped)) {
			t.Errorf("the log has %d bytes and ends with %q", len(log), log[max(0, len(log)-300):])
		}
	})
}
