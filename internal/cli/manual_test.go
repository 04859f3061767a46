package cli

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite docs/commands.md from the commands' help")

const (
	commandsPage = "../../docs/commands.md"
	regenerate   = "go test ./internal/cli -run TestCommandsPage -update"
	generated    = "<!-- From here on this page is the commands' own help. To refresh it: " + regenerate + " -->\n"
)

func publicCommands() (list []*cobra.Command) {
	for _, command := range commands() {
		if !command.Hidden {
			list = append(list, command)
		}
	}
	return list
}

func manual() string {
	var page strings.Builder
	cell := strings.NewReplacer("|", `\|`, "\n", " ").Replace
	fmt.Fprint(&page, "\n## Every command\n\n| Command | Does |\n|---|---|\n")
	for _, command := range publicCommands() {
		fmt.Fprintf(&page, "| [`%s`](#%[1]s) | %s. |\n", command.Name(), cell(command.Short))
	}
	for _, command := range publicCommands() {
		fmt.Fprintf(&page, "\n### %s\n\n`tropkernel %s`\n\n%s\n\n```sh\n", command.Name(), command.Use, command.Long)
		for line := range strings.Lines(command.Example + "\n") {
			fmt.Fprint(&page, strings.TrimPrefix(line, "  "))
		}
		fmt.Fprint(&page, "```\n")
		if command.Flags().HasAvailableFlags() {
			fmt.Fprint(&page, "\n| Flag | Meaning |\n|---|---|\n")
		}
		command.Flags().VisitAll(func(f *pflag.Flag) {
			if f.Hidden {
				return
			}
			value, usage := pflag.UnquoteUsage(f)
			name := strings.TrimSpace("--" + f.Name + " " + value)
			if f.Shorthand != "" {
				name = "-" + f.Shorthand + ", " + name
			}
			if f.Name == "jobs" { // whose default differs between machines
				f.DefValue = "one for each core"
			}
			if !map[string]bool{"": true, "false": true, "0": true, "0s": true, "[]": true}[f.DefValue] {
				usage += " (default: " + f.DefValue + ")"
			}
			fmt.Fprintf(&page, "| `%s` | %s |\n", cell(name), cell(usage))
		})
	}
	return page.String()
}

func TestCommandsPageIsCurrent(t *testing.T) {
	saved, err := os.ReadFile(commandsPage)
	require.NoError(t, err)
	written, _, found := strings.Cut(string(saved), generated)
	require.True(t, found, "the page has lost its line %q", generated)
	want := written + generated + manual()
	if *update {
		require.NoError(t, os.WriteFile(commandsPage, []byte(want), 0o644))
		return
	}
	require.Equal(t, want, string(saved), "run: "+regenerate)
}

func TestEveryCommandHasHelpWithAnExample(t *testing.T) {
	overview := answerTo(t, "", "--help")
	for _, command := range publicCommands() {
		require.Contains(t, overview, command.Short)
		require.Regexp(t, `(?s)Examples:\n.*tropkernel `+command.Name(), answerTo(t, "", command.Name(), "--help"))
	}
	require.Regexp(t, `^tropkernel version \S+\n$`, answerTo(t, "", "--version"))
	require.Equal(t, exitUsage, runWithInput("").status)
	require.Equal(t, exitUsage, runWithInput("", "slove").status)
}
