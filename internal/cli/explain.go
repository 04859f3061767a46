package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/internal/cli/answer"
	"github.com/tropkernel/tropkernel/tropical"
)

func explainCommand() *cobra.Command {
	var (
		input   problem
		output  output
		limit   = newFlag("N", parsePositive)
		pruning = newFlag("MODE", oneOf(map[string]tropical.Pruning{
			"criteria": tropical.Criteria, "none": tropical.NoPruning, "closure": tropical.Closure, "as-printed": tropical.AsPrinted,
		}, "criteria, none, closure or as-printed"))
	)
	command := &cobra.Command{
		Use:   "explain FILE | explain A B",
		Short: "Print each step of the sparsification method",
		Long: `Solve A⊗x ≤ B⊗x by Krivulin's method and print the derivation: the refined
matrices, each matrix G with its verdict, and S. It is meant for small systems;
"tropkernel solve" reaches the same solutions far faster.

` + problemHelp,
		Example: `  tropkernel explain examples/example-1.json
  tropkernel explain examples/example-2.json --pruning as-printed --output paper.html`,
		Args: problemArguments,
		RunE: withCommandAdvice(func(cmd *cobra.Command, args []string) error {
			format, err := output.choose(cmd, args)
			if err != nil {
				return err
			}
			system, err := input.read(cmd, args)
			if err != nil {
				return err
			}
			return output.deliver(cmd, true, func(w io.Writer, opts []tropical.Option) error {
				opts = append(opts, tropical.WithPruning(pruning.value))
				if limit.given {
					opts = append(opts, tropical.WithCandidateLimit(limit.value))
				}
				derivation, err := system.Explain(opts...)
				if err != nil {
					return err
				}
				return answer.Printer{Out: w, Format: format, Title: pageTitle("Derivation", args), Options: opts}.Derivation(derivation)
			})
		}),
	}
	command.Flags().Var(pruning, "pruning", "criteria (the default), none, closure, or as-printed for the paper's two mistakes")
	command.Flags().Var(limit, "max-candidates", "how many G's to keep before giving up (default: 10000)")
	output.addFlags(command, "the most memory to use, such as 8G (default: 1G)", answer.Text, answer.JSON, answer.LaTeX, answer.HTML)
	input.addFlags(command)
	return command
}
