package main

import (
	"bufio"
	"bytes"
	"io"
	"strings"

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

// followProgress copies the lines that are not progress to others, byte for byte.
func followProgress(pipe io.Reader, others io.Writer, state progressState) *progressInput {
	in := &progressInput{changed: make(chan progressState, 1)}
	go func() {
		defer close(in.changed)
		lines := bufio.NewScanner(pipe)
		lines.Split(scanProgressLines)
		isOther := true
		for lines.Scan() {
			line := strings.TrimRight(lines.Text(), lineEnds)
			// A blank line, such as the second half of "\r\n", goes with the one before.
			isBlank := strings.TrimSpace(line) == ""
			if !isBlank {
				isOther = !state.read(line)
			}
			if isOther {
				_, _ = others.Write(lines.Bytes()) // The pipe is read to its end regardless.
			}
			if isOther || isBlank {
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

// lineEnds include the carriage return and backspace that meters redraw with.
const lineEnds = "\r\n\b"

// scanProgressLines keeps a line's end, and cuts one that is too long in place of failing.
func scanProgressLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if i := bytes.IndexAny(data, lineEnds); i >= 0 {
		return i + 1, data[:i+1], nil
	}
	if len(data) >= bufio.MaxScanTokenSize || atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}
