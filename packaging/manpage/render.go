package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/cpuguy83/go-md2man/v2/md2man"
)

var (
	title     = regexp.MustCompile(`^# (\w+)\((\d)\): (.+)\n`)
	localLink = regexp.MustCompile(`\[([^]]+)\]\(([\w.-]*)(?:#[\w-]+)?\)`)
)

// render makes roff of a page that starts "# name(section): summary". What reads
// well on the web is first rewritten as what reads well in a terminal.
func render(page, version string) ([]byte, error) {
	head := title.FindStringSubmatch(page)
	if head == nil {
		return nil, errors.New(`want a first line such as "# toastd(1): show toasts"`)
	}
	name, section, summary := head[1], head[2], head[3]
	var out strings.Builder
	fmt.Fprintf(&out, "# %s %s \"\" \"toastd %s\" \"toastd manual\"\n\n# NAME\n\n%s - %s\n", strings.ToUpper(name), section, version, name, summary)

	var inCode bool
	var columns []string
	for line := range strings.Lines(page[len(head[0]):]) {
		if strings.HasPrefix(line, "```") {
			inCode = !inCode
		}
		if !inCode {
			line = localLink.ReplaceAllStringFunc(line, linkAsText)
		}
		switch {
		case inCode:
			out.WriteString(line)
		case strings.HasPrefix(line, "## "):
			out.WriteString(strings.ToUpper(line))
		case !strings.HasPrefix(line, "|"):
			columns = nil
			out.WriteString(line)
		case columns == nil:
			columns = splitCells(line)
		case !strings.HasPrefix(line, "|-"):
			row := splitCells(line)
			if len(row) != len(columns) || len(row) < 2 {
				return nil, fmt.Errorf("want %d cells, and at least 2, in %q", len(columns), line)
			}
			out.WriteString(rowAsDefinition(columns, row))
		}
	}
	return makeCopyable(md2man.Render([]byte(out.String()))), nil
}

// makeCopyable keeps commands fit to copy, with plain hyphens and quotes and no
// hyphenation, and indents the examples.
func makeCopyable(roff []byte) []byte {
	header, body, _ := strings.Cut(string(roff), "\n.SH NAME")
	body = strings.NewReplacer(
		`\-`, `\-`, "-", `\-`, "'", `\(aq`, "~", `\(ti`,
		"\n.EX\n", "\n.RS 4\n.EX\n", "\n.EE\n", "\n.EE\n.RE\n",
	).Replace(body)
	return []byte(header + "\n.nr HY 0\n.nh\n.ad l\n.SH NAME" + body)
}

// linkAsText names a page of docs/ in place of linking to it, unless it is a man page.
func linkAsText(link string) string {
	parts := localLink.FindStringSubmatch(link)
	text, file := parts[1], parts[2]
	switch {
	case strings.HasSuffix(text, ")"):
		return "**" + text + "**"
	case file == "":
		return text
	}
	return fmt.Sprintf("%s (docs/%s in the source)", text, file)
}

func splitCells(row string) []string {
	const escapedBar = "\x00"
	all := strings.Split(strings.Trim(strings.ReplaceAll(row, `\|`, escapedBar), "|\n"), "|")
	for i, cell := range all {
		all[i] = strings.ReplaceAll(strings.TrimSpace(cell), escapedBar, "|")
	}
	return all
}

// rowAsDefinition is a table's row as a tagged paragraph, which fits any width. The
// first cell is the term and the last describes it. Those between are labelled.
func rowAsDefinition(columns, row []string) string {
	last := len(row) - 1
	text := row[last]
	for i := 1; i < last; i++ {
		if row[i] != "" {
			text += fmt.Sprintf(" %s: %s.", columns[i], row[i])
		}
	}
	return fmt.Sprintf("%s\n: %s\n\n", row[0], text)
}
