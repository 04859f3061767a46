package tables

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A cellKind is what a cell of a table looks like, whatever the semifield.
type cellKind uint8

const (
	emptyCell cellKind = iota
	numberCell
	// A brokenCell was meant for a number, as NaN, #N/A or 1.2.3 were. It must
	// never pass for a label or a title, since its row or column would vanish.
	brokenCell
	// TextCell is a word, which could be a label.
	TextCell
)

var (
	numberShape = input.Pattern(`^(?i)[-+]?(?:inf|infinity|oo|∞|` +
		`(?:\d{1,3}(?:[., '’]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?(?:/\d+)?)$|` +
		`^\(?[\d./]+\)?\^\(1/\d+\)$`)
	// BrokenShape matches the usual failures of a number.
	BrokenShape = input.Pattern(`^(?i)(?:[-+]?(?:nan|na|n/a|n\.a\.|<na>|null|none|nil|missing|true|false|eps|` +
		`epsilon|m[pi]0)|` +
		`#[#\pL/0]+[!?]?|err:\d+|[-+]?[\d.,]+ ?\pL{1,2}|\\.*)$`)
	numberWords = input.Pattern(`(?i)infinity|inf|nan|\boo\b|[ε𝟘𝟙]|\de[-+]?\d`)
)

func kindOf(cell string) cellKind {
	if IsPlainNumber(cell) {
		return numberCell
	}
	if len(cell) > 200_000 { // no number or label is, and the patterns would take long
		return brokenCell
	}
	text := Respell(cell)
	switch {
	case text == "":
		return emptyCell
	case IsPlainNumber(text), IsZeroOrOne(text), numberShape().MatchString(text):
		return numberCell
	case text[0] == '\'': // see needsMark
		return TextCell
	case BrokenShape().MatchString(text), isUnsplitRow(text):
		return brokenCell
	}
	rest := numberWords().ReplaceAllString(text, "")
	if strings.ContainsFunc(rest, unicode.IsLetter) ||
		!strings.ContainsAny(text, lex.Digits) && strings.ContainsFunc(rest, isPictograph) {
		return TextCell
	}
	return brokenCell
}

// isUnsplitRow recognises a row such as "r1 0 2.5" that the table's separator did not cut.
func isUnsplitRow(text string) bool {
	const separators = " \t,;"
	for numbers := 0; ; {
		at := strings.LastIndexAny(text, separators)
		if word := text[at+1:]; at < 0 || !IsPlainNumber(word) && !IsZeroOrOne(word) {
			return false
		}
		rest := strings.TrimRight(text[:at], separators)
		if numbers++; numbers == 2 || strings.Contains(text[len(rest):at+1], "  ") {
			return true
		}
		text = rest
	}
}

func isPictograph(r rune) bool { return unicode.Is(unicode.So, r) }

// IsZeroOrOne recognises the symbols for 𝟘 and 𝟙.
func IsZeroOrOne(text string) bool {
	switch text {
	case ".", "·", "ε", "ϵ", "𝟘", "𝟙", "-inf", "-Inf", "inf", "Inf":
		return true
	}
	return false
}

// IsPlainNumber recognises the usual entry, such as -12 or 0.5, quickly.
func IsPlainNumber(text string) bool {
	text = strings.TrimPrefix(text, "-")
	points := 0
	for i := range len(text) {
		if text[i] == '.' {
			points++
		} else if !lex.IsDigit(text[i]) {
			return false
		}
	}
	return points <= 1 && len(text) > points
}

var (
	lookalikes = strings.NewReplacer("−", "-", "–", "-", "—", "-", "‐", "-", "‑", "-", "‒", "-", "﹣", "-",
		"\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2007", " ", "⁄", "/", "⋅", "·")
	infinitySpelling = input.Pattern(`^(?i)=?([-+]?) ?(?:(?:np|numpy|math|torch|sympy|Base)\.)?` +
		`(?:inf(?:ty|inity|16|32|64)?|\\infty|1\.#INF0*|%inf|\.inf|∞|oo|1//0)$`)
	calledNumber = input.Pattern(`^([-+]?)(?:float|(?:np\.|numpy\.)(?:float|int)\d*|Decimal|Fraction|Rational|MP|` +
		`MI)\(['"]?([^'"(),]+)['"]?(?:, *(\d+))?\)$`)
)

// oneEpsilon gives every epsilon one form.
func oneEpsilon(r rune) rune {
	if r >= 'ɛ' && lex.Plain(string(r)) == "ε" {
		return 'ε'
	}
	return r
}

// Respell rewrites the ways in which programs and word processors write a
// number as the one that tropical reads. Other text is only trimmed.
func Respell(cell string) string {
	text := strings.TrimSpace(cell)
	if text == "" || IsPlainNumber(text) || IsZeroOrOne(text) {
		return text
	}
	if !lex.IsASCII(text) {
		text = width.Fold.String(lookalikes.Replace(strings.Map(oneEpsilon, text)))
	}
	if strings.HasSuffix(text, ")") {
		if m := calledNumber().FindStringSubmatch(text); m != nil {
			if text = m[1] + m[2]; m[3] != "" {
				text += "/" + m[3]
			}
		}
	}
	if last := text[len(text)-1]; lex.IsDigit(last) && !strings.ContainsAny(text, "/#fF") {
		return text
	}
	if m := infinitySpelling().FindStringSubmatch(text); m != nil {
		return m[1] + "inf"
	}
	switch text {
	case "np.NINF", "typemin(Float64)":
		return "-inf"
	case "np.PINF", "typemax(Float64)":
		return "inf"
	}
	return strings.Replace(text, "//", "/", 1) // Julia's fractions
}

var errEmptyCell = errors.New("the cell is empty, and is never taken for 0: write -inf or . for 𝟘, " +
	"or read empty cells as 𝟘 with " + input.FixSparse)

// Scalar reads an entry that has been respelled.
func Scalar(in *input.Source, text string) (tropical.Scalar, error) {
	// Octave prints infinity as a fraction, and MaxPlus.jl has names for it.
	if field := in.Field(); field == tropical.MaxPlus && (text == "-1/0" || text == "mp0") ||
		field.IsMin() && (text == "1/0" || text == "mi0") {
		return field.Zero(), nil
	}
	x, err := in.Field().ParseScalar(text)
	if err != nil {
		return x, explainEntry(in, text, err)
	}
	if len(text) > 4 { // or any exponent is small
		err = in.SpendDigits(exponents(text))
	}
	return x, err
}

// exponents returns the number of zeros that a valid number's exponents stand for.
func exponents(text string) (sum int) {
	for i := range len(text) {
		if text[i]|0x20 == 'e' {
			rest := strings.TrimLeft(text[i+1:], "+-")
			sum += input.Atoi(rest[:len(rest)-len(strings.TrimLeft(rest, lex.Digits))])
		}
	}
	return sum
}

// explainEntry adds the likely remedy to the reason why an entry was refused.
func explainEntry(in *input.Source, text string, err error) error {
	_, asMinPlus := tropical.MinPlus.ParseScalar(text)
	switch {
	case IsElision(text):
		return ErrElided
	case text == "#NAME?":
		return errors.New(`"#NAME?" is a spreadsheet's error, which it gives for -inf: type '-inf or . there instead`)
	case text == DateMark:
		return errors.New("the cell holds a date or a time, as it does after 1/3 is typed into it: " +
			"format it as a number, or type =1/3")
	case text == UncomputedMark:
		return errors.New("the cell holds a formula that was never computed: " +
			"open the workbook in a spreadsheet program and save it")
	case asMinPlus == nil && !in.Semifield.Given && !in.Field().IsMin():
		return fmt.Errorf("%w; for min-plus use %s", err, input.FixSemifield)
	}
	return err
}

// ErrElided refuses a matrix in which [IsElision] holds of an entry.
var ErrElided = errors.New("the matrix was printed with entries left out (…): print all of it, or save it to a file")

// IsElision recognises the dots that stand for entries left out.
func IsElision(text string) bool {
	switch text {
	case "...", "..", "…", "⋯", "⋮", "⋱":
		return true
	}
	return false
}

// Build makes a matrix from entry, and stops calling it at the first error.
func Build(in *input.Source, rows, cols int, entry func(i, j int) (tropical.Scalar, error)) (tropical.Matrix, error) {
	if err := input.CheckSize(rows, cols); err != nil {
		return tropical.Matrix{}, err
	}
	var err error
	zero := in.Field().Zero()
	m := in.Field().Build(rows, cols, func(i, j int) tropical.Scalar {
		if err != nil {
			return zero
		}
		var x tropical.Scalar
		if x, err = entry(i, j); err != nil {
			return zero
		}
		return x
	})
	if err != nil {
		return tropical.Matrix{}, err
	}
	return m, nil
}

// EntryError names the entry, counted from 0, that has a fault.
func EntryError(i, j int, cause error) error {
	return fmt.Errorf("row %d, column %d: %w", i+1, j+1, cause)
}

// RaggedError refuses row i for its length.
func RaggedError(i, length, want int) error {
	return EntryError(i, min(length, want),
		fmt.Errorf("the rows are ragged: row %d has %s, and row 1 has %d", i+1, input.Entries(length), want))
}

// ErrEmptyEntry refuses a gap between a matrix's brackets.
var ErrEmptyEntry = errors.New("the entry is empty, and is never taken for 0: write -inf or . for 𝟘")

// These stand in the table for cells that have no number to give. They start
// with # as a spreadsheet's own errors do, so that they pass for no label.
const (
	DateMark       = "#DATE!"
	UncomputedMark = "#FORMULA!"
)
