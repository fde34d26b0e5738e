package richtext

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// A table is recognised within the part of a text that a toast can show.
const (
	tableLines   = 16
	tableColumns = 128
)

// AlignColumns makes all of a text monospace if it is a table that was padded
// with spaces for a terminal, as cal, df and sensors print. The spans of any
// other text are returned as they are.
func AlignColumns(text string, spans []Span) []Span {
	for _, span := range spans {
		if span.Emphasis&Monospace != 0 {
			return spans // The sender has said which part is a table.
		}
	}
	if !isTable(text) {
		return spans
	}
	var aligned []Span
	done := 0
	for _, span := range spans {
		span.Emphasis |= Monospace
		aligned = appendSpan(aligned, Span{Start: done, End: span.Start, Emphasis: Monospace})
		aligned = appendSpan(aligned, span)
		done = span.End
	}
	return appendSpan(aligned, Span{Start: done, End: len(text), Emphasis: Monospace})
}

// isTable looks for two lines in which cells start or end at the same column. A
// cell is a word that has a word before it, and then two spaces or more.
func isTable(text string) bool {
	if !strings.Contains(text, "\n") || !strings.Contains(text, "  ") {
		return false
	}
	var starts, ends [tableColumns + 1]bool
	count := 0
	for line := range strings.Lines(text) {
		count++
		if count > tableLines {
			break
		}
		for start, end := range cells(line) {
			if starts[start] || ends[end] {
				return true
			}
			starts[start], ends[end] = true, true
		}
	}
	return false
}

// cells yields the columns at which each cell of a line starts and ends.
func cells(line string) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		column, gap, previous := 0, 0, ""
		for word := range strings.SplitSeq(strings.TrimRight(line, "\r\n"), " ") {
			end := column + utf8.RuneCountInString(word)
			if end > tableColumns {
				return
			}
			if word == "" {
				gap++
			} else {
				// Some people type two spaces after a sentence.
				isCell := previous != "" && (gap > 1 || gap == 1 && !strings.ContainsAny(previous[len(previous)-1:], ".!?"))
				if isCell && !yield(column, end) {
					return
				}
				gap = 0
				previous = word
			}
			column = end + 1
		}
	}
}
