package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

// problemHelp is the part of the help that solve and explain share.
const problemHelp = `FILE holds the system: as JSON, in ordinary notation such as
"max(x + 2, y) <= z", in TPLib's format, or as matrices named A and B in a
workbook, a CSV file, LaTeX, or text from MATLAB, NumPy or Julia. With two
files, the first holds A and the second B. The name - is standard input.

Without --format, the answer is text on a terminal and JSON in a pipe or a
file, unless the extension of --output names another format.`

// A problem is the flags that say how to read a system.
type problem struct {
	semifield *parsedFlag[tropical.Semifield]
	relation  *parsedFlag[tropical.Relation]
	header    *parsedFlag[bool]
	rowLabels *parsedFlag[bool]
	separator *parsedFlag[rune]
	decimal   *parsedFlag[rune]
	encoding  string
	name      string
	sparse    bool
	literal   bool
	triplets  *parsedFlag[bool]
}

func (p *problem) addFlags(command *cobra.Command) {
	yesOrNo := oneOf(map[string]bool{"yes": true, "true": true, "no": false, "false": false}, "yes or no")
	p.semifield = newFlag("NAME", tropical.ParseSemifield)
	p.relation = newFlag("SIGN", oneOf(map[string]tropical.Relation{
		"<=": tropical.Leq, "le": tropical.Leq, "leq": tropical.Leq, "≤": tropical.Leq,
		">=": tropical.Geq, "ge": tropical.Geq, "geq": tropical.Geq, "≥": tropical.Geq,
		"=": tropical.Eq, "eq": tropical.Eq, "==": tropical.Eq,
	}, "le, ge or eq, or one of '<=', '>=' and '=' in quotes"))
	p.header, p.rowLabels = newFlag("yes|no", yesOrNo), newFlag("yes|no", yesOrNo)
	p.triplets = newFlag("yes|no", yesOrNo)
	p.separator = newFlag("CHAR", parseSeparator)
	p.decimal = newFlag("MARK", oneOf(map[string]rune{"point": '.', ".": '.', "comma": ',', ",": ','}, "point or comma"))

	flags := command.Flags()
	flags.Var(p.semifield, "semifield", "max-plus (the default), min-plus, max-times or min-times, if the file does not say")
	flags.Var(p.relation, "relation", "le (the default), ge or eq, in the semifield's order, if the file does not say")
	flags.Var(p.header, "header", "whether a table's first row names its columns, if that is unclear")
	flags.Var(p.rowLabels, "row-labels", "whether a table's first column names its rows, if that is unclear")
	flags.Var(p.separator, "separator", "what separates a table's cells: comma, semicolon, tab, space or any one character")
	flags.Var(p.decimal, "decimal", "the decimal mark, point or comma, if that is unclear")
	flags.StringVar(&p.encoding, "encoding", "", "the `NAME` of the encoding of a file that is not Unicode, such as windows-1251")
	flags.StringVar(&p.name, "name", "", "the `NAME` of the sheet or variable to take from each file")
	flags.BoolVar(&p.sparse, "sparse", false, "read an empty cell as the tropical zero; the table needs a header and row labels")
	flags.VarPF(p.triplets, "triplets", "", "each table lists the entries of a sparse matrix as row, column, weight").NoOptDefVal = "yes"
	flags.BoolVar(&p.literal, "literal", false, "keep every digit of numbers such as 1.000000000000000056e-01, which is otherwise 0.1")
}

func parseSeparator(text string) (rune, error) {
	if r, ok := map[string]rune{"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "space": ' '}[text]; ok {
		return r, nil
	}
	if r, size := utf8.DecodeRuneInString(text); size > 0 && size == len(text) && !strings.ContainsRune("\"\n\r.-0123456789", r) {
		return r, nil
	}
	return 0, errors.New("use comma, semicolon, tab, space, or one character that is no part of a number")
}

// problemArguments accepts one file, or two.
func problemArguments(_ *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		return errors.New("name the file that holds the system, or - for standard input")
	case len(args) > 2:
		return fmt.Errorf("name one file with the system, or two with A and B, not %d", len(args))
	case len(args) == 2 && args[0] == "-" && args[1] == "-":
		return errors.New("standard input can be only one of the two files")
	}
	return nil
}

func (p *problem) options(notes io.Writer) []sysfile.Option {
	opts := []sysfile.Option{
		sysfile.WithEncoding(p.encoding), sysfile.WithName(p.name),
		sysfile.WithSeparator(p.separator.value), sysfile.WithDecimal(p.decimal.value),
		sysfile.WithNotes(func(note string) { fmt.Fprintf(notes, "tropkernel: note: %s\n", wording.WithoutAsides(note)) }),
	}
	if p.semifield.given {
		opts = append(opts, sysfile.WithSemifield(p.semifield.value))
	}
	if p.relation.given {
		opts = append(opts, sysfile.WithRelation(p.relation.value))
	}
	if p.header.given {
		opts = append(opts, sysfile.WithHeader(p.header.value))
	}
	if p.rowLabels.given {
		opts = append(opts, sysfile.WithRowLabels(p.rowLabels.value))
	}
	if p.triplets.given {
		opts = append(opts, sysfile.WithTriplets(p.triplets.value))
	}
	if p.literal {
		opts = append(opts, sysfile.WithLiteral())
	}
	if p.sparse {
		opts = append(opts, sysfile.WithSparse())
	}
	return opts
}

// standardInput gives the stream the name that messages call it by.
type standardInput struct{ io.Reader }

func (standardInput) Name() string { return "standard input" }

// read returns the system in the files that args name.
func (p *problem) read(cmd *cobra.Command, args []string, more ...sysfile.Option) (tropical.System, error) {
	opts := append(p.options(cmd.ErrOrStderr()), more...)
	var sources []io.Reader
	for _, name := range args {
		if name == "-" {
			sources = append(sources, standardInput{cmd.InOrStdin()})
			continue
		}
		file, err := os.Open(name)
		if err != nil {
			return tropical.System{}, fmt.Errorf("cannot read %s: %w", name, errors.Unwrap(err))
		}
		defer func() { _ = file.Close() }() // it was only read
		sources = append(sources, file)
	}
	if len(sources) == 2 {
		return sysfile.DecodePair(sources[0], sources[1], opts...)
	}
	return sysfile.DecodeSystem(sources[0], opts...)
}
