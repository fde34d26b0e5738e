// Command toastctl shows toasts and manages toastd.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/toastd/toastd/internal/version"
	"github.com/toastd/toastd/toast"
)

const (
	defaultApp = "toastctl"
	// callTimeout ends a call to a stuck daemon. It is what dbus-send allows.
	callTimeout = 25 * time.Second
)

func main() {
	// toastctl mostly waits, and waking a second thread costs more than it saves.
	runtime.GOMAXPROCS(1)
	err := execute(os.Args[1:])
	if err != nil {
		warn(err)
	}
	os.Exit(exitCode(err))
}

func execute(args []string) error {
	if err := refuseNotifySendHints(args); err != nil {
		return err
	}
	cmd, err := newRoot(args).ExecuteC()
	if err == nil {
		return nil
	}
	if advice := adviseOnSlip(cmd, args, err); advice != "" {
		return badUsage("%s", advice)
	}
	return explainUsage(cmd, err)
}

// untilInterrupted ends at the first signal, with the exit code as its cause.
// A second signal kills the program.
func untilInterrupted() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	go func() {
		received := <-signals
		signal.Stop(signals)
		cancel(quietExit(exitSignal + int(received.(syscall.Signal))))
	}()
	return ctx
}

// newRoot returns the command that parses args.
func newRoot(args []string) *cobra.Command {
	root := &cobra.Command{
		Use:   "toastctl",
		Short: "Show toasts and manage toastd",
		Example: `  toastctl show "Backup finished"
  toastctl volume up
  toastctl dnd on --for 1h`,
		SilenceErrors: true, SilenceUsage: true, DisableSuggestions: true,
	}
	root.SetArgs(args)
	if cmd := commandForKey(args); cmd != nil {
		// A key press waits for this one, and has no use for the others.
		root.AddCommand(cmd)
		root.CompletionOptions.DisableDefaultCmd = true
		if cmd.Flags().Lookup("step") != nil {
			root.SetArgs(stepsLast(cmd.Flags(), args))
		}
		return root
	}
	// Cobra's own --version has other words, unless it is given a template. Using
	// templates would keep the linker from dropping unused methods.
	printVersion := root.Flags().BoolP("version", "v", false, "print the version")
	root.RunE = func(cmd *cobra.Command, _ []string) error {
		if !*printVersion {
			return cmd.Help()
		}
		_, err := fmt.Println("toastctl", version.String())
		return err
	}
	root.AddCommand(
		showCommand(), progressCommand(), cancelCommand(),
		volumeCommand(), micCommand(), brightnessCommand(), capsLockCommand(),
		listCommand(), historyCommand(), missedCommand(), readCommand(), dismissCommand(), invokeCommand(), replayCommand(), watchCommand(),
		dndCommand(), appCommand(), exportCommand(), importCommand(),
		statusCommand(), startCommand(), reloadCommand(), doctorCommand(),
	)
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		// Cobra would answer an unknown shell with its help and success, and that would be saved as the script.
		completion.RunE = func(*cobra.Command, []string) error { return errors.New("give bash, zsh, fish or powershell") }
	}
	return root
}

// commandForKey returns the command that args name, if it is one that people bind to keys.
func commandForKey(args []string) *cobra.Command {
	if len(args) == 0 {
		return nil
	}
	switch args[0] {
	case "show":
		return showCommand()
	case "volume":
		return volumeCommand()
	case "mic":
		return micCommand()
	case "brightness":
		return brightnessCommand()
	case "caps-lock":
		return capsLockCommand()
	}
	return nil
}

// oneArgument and atMostOneArgument show the usage, where cobra's checks only count.
func oneArgument(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("an argument is missing: want `%s`", cmd.UseLine())
	}
	return atMostOneArgument(cmd, args)
}

func atMostOneArgument(cmd *cobra.Command, args []string) error {
	if len(args) > 1 {
		return fmt.Errorf("unexpected argument %q: want `%s`", args[1], cmd.UseLine())
	}
	return nil
}

// session is what a command works with.
type session struct {
	*toast.Client
	printer
	args []string
}

type action func(ctx context.Context, s session) error

// run makes an action a command's, for as long as it takes. A signal ends its context.
func run(perform action) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error { return runIn(untilInterrupted(), cmd, args, perform) }
}

func runIn(ctx context.Context, cmd *cobra.Command, args []string, perform action) error {
	app := defaultApp
	if flag := cmd.Flags().Lookup("app"); flag != nil {
		app = flag.Value.String()
	}
	asJSON, _ := cmd.Flags().GetBool("json") // Without the flag it is false.
	err := perform(ctx, session{toast.NewClient(app), printer{asJSON}, args})
	switch {
	case ctx.Err() != nil:
		return commandError{context.Cause(ctx)}
	case err != nil:
		return commandError{err}
	}
	return nil
}

// runBriefly is run for an action that only makes calls.
func runBriefly(perform action) func(*cobra.Command, []string) error {
	return run(func(ctx context.Context, s session) error {
		return briefly(ctx, func(ctx context.Context) error { return perform(ctx, s) })
	})
}

// briefly gives up on calls to a daemon that does not answer.
func briefly(ctx context.Context, calls func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	err := calls(ctx)
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("no answer from toastd in %v: %w", callTimeout, err)
	}
	return err
}
