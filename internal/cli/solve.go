package cli

import (
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

// A solver is one run of the solve command.
type solver struct {
	problem problem
	answer  answer
	shard   *parsedFlag[shard]
	threads *parsedFlag[int]

	one, count, stream bool

	system tropical.System
	format answerFormat
	title  string
	notes  io.Writer
}

func solveCommand() *cobra.Command {
	s := &solver{shard: newFlag("K/N", parseShard), threads: newFlag("N", parsePositive)}
	command := &cobra.Command{
		Use:   "solve FILE | solve A B",
		Short: "Print every solution of a system",
		Long: `Print the matrix S whose columns generate every solution of A⊗x ≤ B⊗x. "No regular
solution" is an answer too, with exit status 0.

` + problemHelp,
		Example: `  tropkernel solve examples/example-1.json
  tropkernel solve A.csv B.csv --semifield min-plus --output S.csv
  echo 'max(x + 2, y) <= z' | tropkernel solve - --format latex
  tropkernel solve big.json --stream --shard 3/8 > part-3.jsonl`,
		Args: problemArguments,
		RunE: withCommandTerms(s.run),
	}
	flags := command.Flags()
	flags.BoolVar(&s.one, "one", false, "find one regular solution, or a proof that there is none; fast for any size")
	flags.BoolVar(&s.count, "count", false, "count the generators without keeping them")
	flags.BoolVar(&s.stream, "stream", false, "print each generator as it is found, one JSON array a line, without keeping them")
	flags.Var(s.shard, "shard", "with --stream or --count, search only part K of N, with K from 1")
	flags.Var(s.threads, "threads", "how many threads to use (default: one for each core)")
	s.answer.addFlags(command, "the most memory to use, such as 8G (default: half of what is free)", asText, asJSON, asCSV, asLaTeX, asHTML)
	s.problem.addFlags(command)
	return command
}

func (s *solver) run(cmd *cobra.Command, args []string) (err error) {
	if s.format, err = s.answer.choose(cmd, args); err != nil {
		return err
	}
	switch {
	case s.one && (s.count || s.stream), s.count && s.stream:
		return usagef("use only one of --one, --count and --stream")
	case s.shard.given && !s.count && !s.stream:
		return usagef("a shard is only a part of S, so --shard needs --stream or --count")
	case s.stream && s.format != asJSON && s.format != asText:
		return usagef("--stream prints one JSON array a line, and cannot print %s", s.format)
	}
	if s.system, err = s.problem.read(cmd, args); err != nil {
		return err
	}
	s.title, s.notes = pageTitle("Solutions", args), cmd.ErrOrStderr()
	// Generators that scroll past show progress themselves, and would tear the bar.
	scrolling := s.stream && !s.answer.toFile() && isTerminal(cmd.OutOrStdout())
	return s.answer.deliver(cmd, !scrolling, func(w io.Writer, opts []tropical.Option) error {
		opts = append(opts, tropical.WithThreads(s.threads.value))
		switch {
		case s.one:
			return s.writeOne(w, opts)
		case s.count:
			return s.writeCount(w, opts)
		case s.stream:
			_, err := s.system.WriteGenerators(w, s.sharded(opts)...)
			return err
		}
		return s.writeAll(w, opts)
	})
}

func (s *solver) sharded(opts []tropical.Option) []tropical.Option {
	if !s.shard.given {
		return opts
	}
	return append([]tropical.Option{tropical.WithShard(s.shard.value.k, s.shard.value.n)}, opts...)
}

func (s *solver) writeAll(w io.Writer, opts []tropical.Option) error {
	solution, err := s.system.Solve(opts...)
	if err != nil {
		return err
	}
	switch rows, cols := solution.S.Dims(); {
	case s.format == asJSON:
		return writeSolutionJSON(w, solution, opts)
	case s.format == asCSV && s.system.IsAffine():
		return sysfile.EncodeMatrix(w, pointsThenRays(solution), sysfile.CSV)
	case s.format == asCSV:
		return sysfile.EncodeMatrix(w, solution.S, sysfile.CSV)
	case s.format == asLaTeX && cols == 0 && !s.system.IsAffine():
		// LaTeX has no matrix without columns. These comments stand for it, so that it reads back.
		if err := sysfile.EncodeMatrix(w, solution.S.Semifield().Zeros(rows, 0), sysfile.LaTeX); err != nil {
			return err
		}
	}
	return writeView(w, solution, s.format, s.title)
}

// pointsThenRays returns one matrix whose column labels tell the two apart.
func pointsThenRays(solution *tropical.Solution) tropical.Matrix {
	_, points := solution.Points.Dims()
	_, rays := solution.Rays.Dims()
	var labels []string
	for j := range points {
		labels = append(labels, "point "+strconv.Itoa(j+1))
	}
	for j := range rays {
		labels = append(labels, "ray "+strconv.Itoa(j+1))
	}
	return solution.Points.Join(solution.Rays).WithLabels(solution.System.Unknowns(), labels)
}

func (s *solver) writeOne(w io.Writer, opts []tropical.Option) error {
	found, err := s.system.SolveOne(opts...)
	switch {
	case err != nil:
		return err
	case s.format == asJSON:
		return writeFeasibilityJSON(w, found)
	case s.format == asCSV && found.Regular:
		return sysfile.EncodeMatrix(w, found.X, sysfile.CSV)
	case s.format == asCSV:
		fmt.Fprintln(s.notes, "tropkernel: there is no regular solution; --format text or json shows why")
		_, unknowns := s.system.A.Dims()
		return sysfile.EncodeMatrix(w, s.system.A.Semifield().Zeros(unknowns, 0), sysfile.CSV)
	}
	return writeView(w, found, s.format, s.title)
}

func (s *solver) writeCount(w io.Writer, opts []tropical.Option) error {
	count, err := s.system.Count(s.sharded(opts)...)
	if err != nil {
		return err
	}
	// "regular" is a fact about the system, which one shard's generators may not show.
	if s.shard.given && !count.Regular {
		found, err := s.system.SolveOne(opts...)
		if err != nil {
			return err
		}
		count.Regular = found.Regular
	}
	switch {
	case s.format == asJSON && s.shard.given:
		_, err = fmt.Fprintf(w, "{\"regular\": %t, \"count\": %d, \"shard\": \"%d/%d\"}\n", count.Regular, count.Generators, s.shard.value.k, s.shard.value.n)
	case s.format == asJSON:
		_, err = fmt.Fprintf(w, "{\"regular\": %t, \"count\": %d}\n", count.Regular, count.Generators)
	case s.format == asCSV:
		_, err = fmt.Fprintf(w, "regular,count\n%t,%d\n", count.Regular, count.Generators)
	case s.shard.given:
		err = writeDocument(w, shardCount(s.shard.value, count), s.format, s.title)
	default:
		err = writeView(w, count, s.format, s.title)
	}
	return err
}

func shardCount(part shard, count tropical.Count) document.Document {
	verdict := "The system has no regular solution."
	if count.Regular {
		verdict = "The system has regular solutions."
	}
	return document.Document{document.Paragraph(document.F("Generators in shard %v of %v: **%v**. %v", part.k, part.n, wording.Thousands(count.Generators), verdict))}
}
