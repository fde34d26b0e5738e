package main

import (
	"context"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/internal/core/durable"
)

const maxPolicy = 8 << 20

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export [FILE]",
		Short: "Write the apps' settings and Do Not Disturb as JSON",
		Args:  atMostOneArgument,
		RunE: runBriefly(func(ctx context.Context, s session) error {
			exported, err := s.ExportPolicy(ctx)
			if err != nil {
				return err
			}
			exported = printableJSON(exported)
			if len(s.args) == 0 || s.args[0] == "-" {
				_, err = os.Stdout.Write(exported)
				return err
			}
			// A device or a pipe is written to, and an earlier backup is never left half replaced.
			if info, err := os.Stat(s.args[0]); err == nil && !info.Mode().IsRegular() {
				return os.WriteFile(s.args[0], exported, 0o600)
			}
			// Making the folder would hide a typing slip, or a disk that is not mounted.
			if _, err := os.Stat(filepath.Dir(s.args[0])); err != nil {
				return badUsage("cannot export to %s: %v", s.args[0], err)
			}
			return durable.Replace(s.args[0], exported)
		}),
	}
	cmd.Flags().Bool("json", false, "changes nothing: an export is always JSON")
	return cmd
}

func importCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "import {FILE | -}",
		Short: "Replace the apps' settings and Do Not Disturb with an export",
		Args:  oneArgument,
		RunE: run(func(ctx context.Context, s session) error {
			exported, err := readAll(ctx, s.args[0], maxPolicy)
			if err != nil {
				return err
			}
			return briefly(ctx, func(ctx context.Context) error { return s.ImportPolicy(ctx, exported) })
		}),
	}
}
