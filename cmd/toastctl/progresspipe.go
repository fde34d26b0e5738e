package main

import (
	"bufio"
	"bytes"
	"io"

	"github.com/toastd/toastd/toast"
)

// progressState is what the input has said so far.
type progressState struct {
	text    string
	percent int
	// style is the one that the last level came with, if any.
	style toast.Style
}

// progressInput follows a pipe. It never holds the writer up: lines that come
// faster than they can be shown replace each other.
type progressInput struct {
	// changed holds the latest state, and is closed at the end of the input.
	changed chan progressState
	// understood and err are set by then.
	understood bool
	err        error
}

func followProgress(pipe io.Reader, state progressState) *progressInput {
	in := &progressInput{changed: make(chan progressState, 1)}
	go func() {
		defer close(in.changed)
		lines := bufio.NewScanner(pipe)
		lines.Split(scanProgressLines)
		for lines.Scan() {
			if !state.read(lines.Text()) {
				continue
			}
			in.understood = true
			select {
			case <-in.changed:
			default:
			}
			in.changed <- state
		}
		in.err = lines.Err()
	}()
	return in
}

// scanProgressLines also ends a line at the carriage return or backspace that
// meters redraw with, and cuts one that is too long in place of failing.
func scanProgressLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if i := bytes.IndexAny(data, "\r\n\b"); i >= 0 {
		return i + 1, data[:i], nil
	}
	if len(data) >= bufio.MaxScanTokenSize || atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}
