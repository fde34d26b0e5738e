package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/toast"
)

func readCommand() *cobra.Command {
	var onlyURLs bool
	cmd := &cobra.Command{
		Use:               "read [ID]",
		Short:             "Print the whole text of the latest message, or of any toast",
		Args:              atMostOneArgument,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: runBriefly(func(ctx context.Context, s session) error {
			id, err := s.historyID()
			if err != nil {
				return err
			}
			r, err := s.Record(ctx, id)
			switch {
			case err != nil:
				return err
			case s.asJSON:
				return s.print(r)
			case r.Private:
				return fmt.Errorf("%w: app %q is private, so the text of toast %d is not kept", toast.ErrNotFound, r.App, r.ID)
			case onlyURLs && r.URLs == nil:
				return fmt.Errorf("%w: toast %d has no links", toast.ErrNotFound, r.ID)
			case onlyURLs:
				return printLines(strings.Join(*r.URLs, "\n"))
			}
			return printLines(strings.Trim(r.Title+"\n"+r.Text, "\n"))
		}),
	}
	cmd.Flags().BoolVar(&onlyURLs, "urls", false, "print its links instead, one to a line")
	return withJSON(cmd)
}

// printLines keeps a text's line breaks and tabs, and spells out all else that a terminal would act on.
func printLines(text string) error {
	var out strings.Builder
	for line := range strings.SplitSeq(text, "\n") {
		cells := strings.Split(line, "\t")
		for i, cell := range cells {
			cells[i] = printable(cell)
		}
		out.WriteString(strings.Join(cells, "\t") + "\n")
	}
	_, err := fmt.Print(out.String())
	return err
}
