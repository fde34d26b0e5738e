package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toastd/toastd/internal/value"
)

// adviseOnSlip rewrites an error of cobra's as one line that says what to type.
// It returns nothing if it has no better advice than the command's help.
func adviseOnSlip(cmd *cobra.Command, args []string, err error) string {
	if errors.As(err, new(commandError)) {
		return ""
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		return adviseOnFlag(cmd, args, unknown)
	}
	if bare, ok := errors.AsType[*pflag.ValueRequiredError](err); ok && strings.Contains(bare.GetFlag().Usage, "`colour`") {
		return fmt.Sprintf("%v; a shell takes # for a comment, so quote it: --%s '#ff8800'", err, bare.GetFlag().Name)
	}
	var word string
	// Cobra has no type for this error.
	if _, err := fmt.Sscanf(err.Error(), "unknown command %q", &word); err == nil && cmd.HasSubCommands() {
		return adviseOnCommand(cmd, args, word)
	}
	return ""
}

func adviseOnCommand(parent *cobra.Command, args []string, word string) string {
	unknown := "unknown command " + value.Quote(word)
	if meant := meantCommand(parent, word); meant != "" {
		return fmt.Sprintf("%s; did you mean `%s %s`?", unknown, parent.CommandPath(), meant)
	}
	if parent.HasParent() {
		return ""
	}
	return fmt.Sprintf("%s; to show it as a toast, type `%s`", unknown, asShowCommand(args))
}

// meantCommand is strict, as a word that is not a command may well be text.
func meantCommand(parent *cobra.Command, word string) string {
	word = strings.ToLower(value.Clip(word, 64))
	if meant := borrowedCommand(word); meant != "" && !parent.HasParent() {
		return meant
	}
	for _, cmd := range parent.Commands() {
		name := cmd.Name()
		isSlip := value.EditDistance(word, name) <= max(1, len(name)/4)
		if !cmd.Hidden && (isSlip || len(word) >= 3 && strings.HasPrefix(name, word)) {
			return name
		}
	}
	return ""
}

// borrowedCommand translates a command of dunstctl or makoctl, or a likely guess.
func borrowedCommand(word string) string {
	switch word {
	case "send", "notify", "toast":
		return "show"
	case "close", "hide":
		return "dismiss"
	case "close-all", "clear":
		return "dismiss --all"
	case "history-pop", "restore":
		return "replay"
	case "history-clear":
		return "history --clear"
	case "action":
		return "invoke"
	case "set-paused", "is-paused", "pause", "mode":
		return "dnd"
	case "ls", "count":
		return "list"
	case "block", "unblock":
		return "app " + word
	case "version":
		return "--version"
	}
	return ""
}

// asShowCommand writes the arguments after `toastctl show`, quoted for a shell.
func asShowCommand(args []string) string {
	line := "toastctl show"
	for _, arg := range args {
		if arg == "" || strings.ContainsFunc(arg, meansSomethingToAShell) {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		line += " " + arg
	}
	if len(line) > 200 || printable(line) != line {
		return "toastctl show TEXT"
	}
	return line
}

func adviseOnFlag(cmd *cobra.Command, args []string, err *pflag.NotExistError) string {
	name, cluster := err.GetSpecifiedName(), err.GetSpecifiedShortnames()
	unknown := "unknown flag --" + name
	if cluster != "" {
		unknown = "unknown flag -" + name
	}
	if !cmd.HasParent() {
		show := showCommand().Flags()
		if show.Lookup(name) != nil || len(name) == 1 && show.ShorthandLookup(name) != nil {
			return fmt.Sprintf("%s; to show a toast, type `%s`", unknown, asShowCommand(args))
		}
	}
	if cmd.Flags().Lookup("duration") != nil {
		if instead := insteadOfBorrowedFlag(name); instead != "" && len(cluster) <= 1 {
			return unknown + "; " + instead
		}
		if len(cluster) > 1 || cluster != "" && cluster[0] <= '9' {
			return unknown + "; put -- before text that starts with a dash"
		}
	}
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	if nearest, ok := value.Nearest(name, names); ok && cluster == "" {
		return fmt.Sprintf("%s; did you mean --%s?", unknown, nearest)
	}
	return ""
}

// renameBorrowedFlag accepts other programs' names for flags that mean the same here.
func renameBorrowedFlag(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	switch name {
	case "urgency":
		return "priority"
	case "app-name", "appname":
		return "app"
	case "bar-colour":
		return "bar-color"
	case "frame-colour":
		return "frame-color"
	}
	return pflag.NormalizedName(name)
}

// insteadOfBorrowedFlag knows the flags of notify-send and dunstify that work
// differently here.
func insteadOfBorrowedFlag(name string) string {
	switch name {
	case "expire-time", "timeout":
		return "use --duration, such as --duration 5s"
	case "r", "replace-id", "replace":
		return "use --token NAME: the same name again updates the toast"
	case "print-id", "printid":
		return "use --json, which prints the id"
	case "hint", "hints":
		return insteadOfHints
	case "anchor", "origin", "position":
		return "use --gravity, such as --gravity top-right"
	}
	return ""
}

const insteadOfHints = "toastctl has flags in place of hints, such as --progress 40 for int:value:40, and --token NAME for a stack tag"

// refuseNotifySendHints catches `-h int:value:40`, which would print the help and
// report success.
func refuseNotifySendHints(args []string) error {
	for i, arg := range args {
		if arg == "--" {
			break
		}
		if arg != "-h" || i+1 == len(args) {
			continue
		}
		kind, _, isTyped := strings.Cut(strings.ToLower(args[i+1]), ":")
		if isTyped && slices.Contains([]string{"int", "string", "byte", "double", "boolean"}, kind) {
			return badUsage("-h is --help; %s", insteadOfHints)
		}
	}
	return nil
}

// warnIfTokenLooksLikeTimeout catches `-t 5000`, which is a time to notify-send.
func warnIfTokenLooksLikeTimeout(flags *pflag.FlagSet, args []string) {
	token := flags.Lookup("token").Value.String()
	milliseconds, err := strconv.Atoi(token)
	spelledOut := slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "--token") })
	if err != nil || spelledOut || flags.Changed("duration") || !isTerminal(os.Stderr) {
		return
	}
	if milliseconds < int(value.MinDuration) || milliseconds > int(value.MaxDuration) {
		milliseconds = 5000
	}
	printHint(fmt.Sprintf("-t %s names the toast; to set how long it stays, use -d %d (--token silences this)", token, milliseconds))
}

func printHint(hint string) { fmt.Fprintln(os.Stderr, "toastctl: hint:", hint) }
