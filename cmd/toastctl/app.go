package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/toast"
)

func appCommand() *cobra.Command {
	cmd := listAppsCommand("app", "List or change what each app may do")
	cmd.Example = "  toastctl app block spotify\n  toastctl app set volume --priority high"
	cmd.AddCommand(
		listAppsCommand("list", "List the apps whose settings are not the defaults"),
		changeAppCommand("block", "Refuse an app's toasts, and remove those it has", toast.AppEnabled(false)),
		changeAppCommand("unblock", "Accept an app's toasts again", toast.AppEnabled(true)),
		changeAppCommand("reset", "Give an app the default settings",
			toast.AppEnabled(true), toast.AppPriority(toast.AppsOwnPriority), toast.AppOverFullscreen(true), toast.AppPrivate(false)),
		setAppCommand(),
	)
	return cmd
}

func listAppsCommand(name, short string) *cobra.Command {
	return withJSON(&cobra.Command{
		Use: name, Short: short, Args: cobra.NoArgs,
		RunE: runBriefly(func(ctx context.Context, s session) error {
			apps, err := s.AppPolicies(ctx)
			if err != nil {
				return err
			}
			rows := [][]string{{"APP", "ENABLED", "PRIORITY", "OVER-FULLSCREEN", "PRIVATE"}}
			for _, a := range apps {
				rows = append(rows, []string{a.App, yesNo(a.Enabled), string(a.Priority), yesNo(a.OverFullscreen), yesNo(a.Private)})
			}
			return s.print(apps, rows...)
		}),
	})
}

func changeAppCommand(name, short string, settings ...toast.AppSetting) *cobra.Command {
	return &cobra.Command{
		Use: name + " APP", Short: short, Args: oneArgument, ValidArgsFunction: knownApps,
		RunE: runBriefly(func(ctx context.Context, s session) error { return s.SetAppPolicy(ctx, s.args[0], settings...) }),
	}
}

func setAppCommand() *cobra.Command {
	cmd := changeAppCommand("set", "Change some of an app's settings")
	cmd.Example = "  toastctl app set chat --private --over-fullscreen=false"
	flags := cmd.Flags()
	priority := flags.String("priority", "", "`low|normal|high` for all its toasts, or default for their own")
	overFullscreen := flags.Bool("over-fullscreen", true, "show its toasts over fullscreen windows")
	private := flags.Bool("private", false, "keep its text out of lists and the history")
	complete(cmd, "priority", oneOf(append([]string{string(toast.AppsOwnPriority)}, priorities...)...))
	cmd.RunE = runBriefly(func(ctx context.Context, s session) error {
		var settings []toast.AppSetting
		for flag, setting := range map[string]toast.AppSetting{
			"priority":        toast.AppPriority(toast.Priority(*priority)),
			"over-fullscreen": toast.AppOverFullscreen(*overFullscreen),
			"private":         toast.AppPrivate(*private),
		} {
			if flags.Changed(flag) {
				settings = append(settings, setting)
			}
		}
		if settings == nil {
			return badUsage("give --priority, --over-fullscreen or --private")
		}
		if err := s.SetAppPolicy(ctx, s.args[0], settings...); err != nil {
			return err
		}
		if !*overFullscreen {
			warnIfLacking(ctx, s, toast.FeatureFullscreen)
		}
		return nil
	})
	return cmd
}
