package main

import (
	"context"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/toast"
)

func complete(cmd *cobra.Command, flag string, with cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(flag, with); err != nil {
		panic(err) // The flag's name is misspelt.
	}
}

func oneOf(choices ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
}

// knownApps offers the apps that a running daemon has heard of.
func knownApps(cmd *cobra.Command, _ []string, _ string) (apps []string, _ cobra.ShellCompDirective) {
	ctx, cancel := context.WithTimeout(cmd.Context(), time.Second)
	defer cancel()
	client := toast.NewClient(defaultApp)
	if _, err := client.Status(ctx); err == nil {
		// A failure only means fewer offers.
		policies, _ := client.AppPolicies(ctx)
		active, _ := client.Toasts(ctx)
		history, _ := client.History(ctx)
		for _, policy := range policies {
			apps = append(apps, policy.App)
		}
		for _, record := range append(active, history...) {
			apps = append(apps, record.App)
		}
	}
	// Any sender chooses its name, and bash's compgen expands what it is offered.
	apps = slices.DeleteFunc(apps, func(app string) bool { return strings.ContainsFunc(app, meansSomethingToAShell) })
	slices.Sort(apps)
	return slices.Compact(apps), cobra.ShellCompDirectiveNoFileComp
}

func meansSomethingToAShell(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("._-", r)
}
