package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/internal/cli/answer"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

// A solver is one run of the solve command.
type solver struct {
	problem problem
	output  output
	shard   *parsedFlag[shard]
	threads *parsedFlag[int]

	one, count, stream, decimals bool

	system    tropical.System
	objective tropical.Objective
}

func solveCommand() *cobra.Command {
	s := &solver{shard: newFlag("K/N", parseShard), threads: newFlag("N", parsePositive)}
	command := &cobra.Command{
		Use:   "solve FILE | solve A B",
		Short: "Print every solution of a system",
		Long: `Print the matrix S whose columns generate every solution of A⊗x ≤ B⊗x. "No regular
solution" is an answer too, with exit status 0.

If the file has a line such as "minimize: max(x, y) - min(x, y)", the answer is
the best value, and S generates the optimal solutions. --one, --count and
--stream then apply to those.

` + problemHelp,
		Example: `  tropkernel solve examples/example-1.json
  tropkernel solve A.csv B.csv --semifield min-plus --output S.csv
  echo 'max(x + 2, y) <= z' | tropkernel solve - --format latex
  tropkernel solve big.json --stream --shard 3/8 > part-3.jsonl`,
		Args: problemArguments,
		RunE: withCommandAdvice(s.run),
	}
	flags := command.Flags()
	flags.BoolVar(&s.one, "one", false, "find one regular solution, or a proof that there is none; fast for any size")
	flags.BoolVar(&s.count, "count", false, "count the generators without keeping them")
	flags.BoolVar(&s.stream, "stream", false, "print each generator as it is found, one JSON array a line, without keeping them")
	flags.Var(s.shard, "shard", "with --stream or --count, search only part K of N, with K from 1")
	flags.Var(s.threads, "threads", "how many threads to use (default: one for each core)")
	s.output.addFlags(command, "the most memory to use, such as 8G (default: half of what is free)", answer.Text, answer.JSON, answer.CSV, answer.LaTeX, answer.HTML)
	flags.BoolVar(&s.decimals, "decimals", false, "write CSV in decimals, for programs that cannot read 1/3; this may round")
	s.problem.addFlags(command)
	return command
}

func (s *solver) run(cmd *cobra.Command, args []string) error {
	format, err := s.output.choose(cmd, args)
	if err != nil {
		return err
	}
	switch {
	case s.one && (s.count || s.stream), s.count && s.stream:
		return usagef("use only one of --one, --count and --stream")
	case s.shard.given && !s.count && !s.stream:
		return usagef("a shard is only a part of S, so --shard needs --stream or --count")
	case s.decimals && format != answer.CSV:
		return usagef("--decimals is for CSV: add --format csv")
	case s.stream && format != answer.JSON && format != answer.Text:
		return usagef("--stream prints one JSON array a line, and cannot print %s", format)
	}
	if s.system, err = s.problem.read(cmd, args, sysfile.WithObjective(&s.objective)); err != nil {
		return err
	}
	// Generators that scroll past show progress themselves, and would tear the bar.
	scrolling := s.stream && !s.output.toFile() && isTerminal(cmd.OutOrStdout())
	return s.output.deliver(cmd, !scrolling, func(w io.Writer, opts []tropical.Option) error {
		opts = append(opts, tropical.WithThreads(s.threads.value))
		out := answer.Printer{Out: w, Notes: cmd.ErrOrStderr(), Format: format, Decimals: s.decimals,
			Title: pageTitle("Solutions", args), Options: opts}
		if quotients, _ := s.objective.C.Dims(); quotients > 0 {
			return s.optimize(out)
		}
		return s.solve(out)
	})
}

func (s *solver) optimize(out answer.Printer) (err error) {
	method := s.system.Optimize
	if s.one || s.count || s.stream {
		method = s.system.OptimizeOne
	}
	if out.Best, err = method(s.objective, out.Options...); err != nil {
		return err
	}
	switch {
	case !s.count && !s.stream:
		return out.Optima(s.one)
	case s.stream:
		out.NoteOutcome()
	}
	if out.Best.Status == tropical.Optimal {
		if s.system, err = s.system.Within(s.objective, out.Best.Value); err != nil {
			return err
		}
		return s.solve(out)
	}
	if s.count {
		none := tropical.Count{Regular: out.Best.Status != tropical.Infeasible}
		return out.Count(none, s.shard.value.k, s.shard.value.n)
	}
	return nil
}

func (s *solver) solve(out answer.Printer) error {
	switch {
	case s.one:
		found, err := s.system.SolveOne(out.Options...)
		if err != nil {
			return err
		}
		return out.One(found)
	case s.count:
		count, err := s.counted(out.Options)
		if err != nil {
			return err
		}
		return out.Count(count, s.shard.value.k, s.shard.value.n)
	case s.stream:
		_, err := s.system.WriteGenerators(out.Out, s.sharded(out.Options)...)
		return err
	}
	solution, err := s.system.Solve(out.Options...)
	if err != nil {
		return err
	}
	return out.Solution(solution)
}

func (s *solver) sharded(opts []tropical.Option) []tropical.Option {
	if !s.shard.given {
		return opts
	}
	return append([]tropical.Option{tropical.WithShard(s.shard.value.k, s.shard.value.n)}, opts...)
}

// counted counts S, or one shard of it.
func (s *solver) counted(opts []tropical.Option) (tropical.Count, error) {
	count, err := s.system.Count(s.sharded(opts)...)
	if err != nil || !s.shard.given || count.Regular {
		return count, err
	}
	// "regular" is a fact about the system, which one shard's generators may not show.
	found, err := s.system.SolveOne(opts...)
	if err == nil {
		count.Regular = found.Regular
	}
	return count, err
}
