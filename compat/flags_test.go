package compat

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// command is a program or subcommand, as its --help describes it.
type command struct {
	name  string
	flags []commandFlag
}

type commandFlag struct {
	long, short string
	takesValue  bool
}

var (
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)((?: \S+)*)  `)
	commandList = regexp.MustCompile(`(?s)Available Commands:\n(.*?)\n\n`)
)

// commands lists a command and those below it.
func commands(desk *testdesk.Desk, words ...string) []command {
	help := desk.Run(words[0], slices.Concat(words[1:], []string{"--help"})...)
	all := []command{{name: strings.Join(words, " ")}}
	for _, line := range flagLine.FindAllStringSubmatch(help, -1) {
		all[0].flags = append(all[0].flags, commandFlag{line[2], line[1], line[3] != ""})
	}
	if list := commandList.FindStringSubmatch(help); list != nil {
		for line := range strings.Lines(list[1]) {
			if name := strings.Fields(line)[0]; name != "help" {
				all = append(all, commands(desk, slices.Concat(words, []string{name})...)...)
			}
		}
	}
	return all
}

func TestFlags(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	var facts []string
	for _, c := range append(commands(desk, "toastd"), commands(desk, "toastctl")...) {
		facts = append(facts, c.name)
		for _, f := range c.flags {
			fact := c.name + " " + f.long
			if f.takesValue {
				fact += " VALUE"
			}
			facts = append(facts, fact)
			if f.short != "" {
				facts = append(facts, c.name+" "+f.short+" is "+f.long)
			}
		}
	}
	// toastd's help is written by hand, so the parser has to vouch for these.
	for _, args := range []string{
		"--backend auto", "--backend x11", "--backend wayland", "--config x", "--check-config", "--check-desktop", "--notifications",
		"--replace", "--log-level debug", "--log-level info", "--log-level warn", "--log-level error",
	} {
		desk.Run("toastd", append(strings.Fields(args), "--version")...)
	}
	keepsPromises(t, "flags.txt", facts)
}
