package main

import (
	"bufio"
	"bytes"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// progressState is what the input has said so far.
type progressState struct {
	text    string
	percent int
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

// scanProgressLines also ends a line at the carriage return that meters redraw
// with, and cuts one that is too long in place of failing.
func scanProgressLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if i := bytes.IndexAny(data, "\r\n"); i >= 0 {
		return i + 1, data[:i], nil
	}
	if len(data) >= bufio.MaxScanTokenSize || atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// Compiled on use, so that the other commands do not pay for them.
var (
	withPercentSign = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(\d+(?:[.,]\d+)?) ?%`) })
	numberOrShare   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\d+(?:[.,]\d+)?)(?: ?/ ?(\d+))?$`) })
)

// read takes in "42", "3/8", a line with "42%" in it, or "# new text".
func (s *progressState) read(line string) (understood bool) {
	line = strings.TrimSpace(line)
	// `curl -#` draws its bar with the same sign.
	if text, ok := strings.CutPrefix(line, "# "); ok && !strings.HasPrefix(text, " ") {
		s.text = text
		return true
	}
	number := func(digits string) float64 {
		n, _ := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64) // Too large is infinity, and so 100.
		return n
	}
	var percent float64
	if match := withPercentSign().FindStringSubmatch(line); match != nil {
		percent = number(match[1])
	} else if match = numberOrShare().FindStringSubmatch(line); match == nil {
		return false
	} else if percent = number(match[1]); match[2] != "" {
		percent = 100 * percent / number(match[2])
	}
	if math.IsNaN(percent) { // 0/0
		return false
	}
	s.percent = int(min(percent, 100))
	return true
}
