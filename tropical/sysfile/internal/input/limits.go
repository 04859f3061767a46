package input

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
)

// The limits on what is read. They keep a damaged or hostile file from
// exhausting memory, which no Go program survives. docs/limits.md states them.
const (
	MaxFileSize = 512 << 20  // bytes of a file, and of a workbook once unzipped
	MaxEntries  = 50_000_000 // entries of one matrix
	MaxLines    = 5_000_000  // lines of a text other than JSON, or rows of a table
	MaxNesting  = 100        // brackets, or XML elements, inside one another
	MaxMatrices = 1000       // named matrices or sheets in one file
	MaxTokens   = 10_000_000 // names, numbers and signs of a system in ordinary notation

	// An exponent makes a long number of a short text, so their total is limited too.
	MaxDigits = 500_000_000
	// Arithmetic on constants slows as they grow, so a long product could take quadratic time.
	MaxConstantBits = 1 << 16
)

// ErrTooLarge refuses more than [MaxFileSize].
var ErrTooLarge = fmt.Errorf("the input is larger than the limit of %d MiB", MaxFileSize>>20)

// CheckSize refuses a matrix of more than maxEntries entries.
func CheckSize(rows, cols int) error {
	if int64(rows)*int64(cols) > MaxEntries || max(rows, cols) > MaxEntries {
		return fmt.Errorf("a matrix of %d × %d is over the limit of %d entries", rows, cols, MaxEntries)
	}
	return nil
}

// CheckSparseSize is CheckSize for a matrix that is given entry by entry, and so takes no room for its 𝟘s.
func CheckSparseSize(rows, cols int) error {
	if max(rows, cols) > MaxLines && CheckSize(min(rows, MaxEntries+1), min(cols, MaxEntries+1)) != nil {
		return fmt.Errorf("a matrix of %d × %d is over the limit of %d rows or columns", rows, cols, MaxLines)
	}
	return nil
}

// CheckCount refuses a matrix that is known to have at least so many entries.
func CheckCount(entries int) error {
	if entries > MaxEntries {
		return fmt.Errorf("the matrix is over the limit of %d entries", MaxEntries)
	}
	return nil
}

// CountWords returns the number of entries that blanks, commas and semicolons separate in text: if
// bracketed, up to the partner of its first bracket. It serves to refuse a matrix before memory is spent on it.
func CountWords(text string, bracketed bool) int {
	words, depth, calls := 0, 0, 0
	var inWord uint8
	for i := range len(text) {
		class := byteClasses[text[i]]
		if class > 1 {
			switch text[i] {
			case '[', '{':
				depth++
			case ']', '}':
				if depth--; depth == 0 && bracketed {
					return words
				}
			case '(': // Fraction(1, 3) is one entry
				calls = words
			case ')':
				words = calls
			}
			class = 0
		}
		words, inWord = words+int(class&^inWord), class
	}
	return words
}

// byteClasses has 0 for a separator, 2 for a bracket, and 1 for the rest.
var byteClasses = func() (classes [256]uint8) {
	for b := range classes {
		switch {
		case strings.IndexByte("[]{}()", byte(b)) >= 0:
			classes[b] = 2
		case strings.IndexByte(" \t\n,;", byte(b)) < 0:
			classes[b] = 1
		}
	}
	return classes
}()

// CheckBrackets refuses the matrix in the brackets that start text, if it has too many entries.
func CheckBrackets(text string) error {
	if len(text) < 2*MaxEntries {
		return nil
	}
	return CheckCount(CountWords(text, true))
}

// CheckExponents refuses a text whose exponents stand for too many digits, before any is written out.
func CheckExponents(text string) error {
	const largest = 5000 // a larger one is refused by itself
	total := 0
	for _, e := range []string{"e", "E"} {
		for rest := text; len(text) > MaxDigits/largest; {
			at := strings.Index(rest, e)
			if at < 0 {
				break
			}
			afterDigit := at > 0 && lex.IsDigit(rest[at-1])
			if rest = rest[at+1:]; !afterDigit {
				continue
			}
			unsigned := strings.TrimLeft(rest[:min(len(rest), 6)], "+-")
			if total += min(largest,
				Atoi(unsigned[:len(unsigned)-len(strings.TrimLeft(unsigned, lex.Digits))])); total > MaxDigits {
				return PlaceOnLine(LineAt(text, len(text)-len(rest)), errTooManyDigits)
			}
		}
	}
	return nil
}

var errTooManyDigits = fmt.Errorf("written out, the numbers up to here are over the limit of %d digits", MaxDigits)

// SpendDigits counts a long number towards maxDigits.
func (in *Source) SpendDigits(n int) error {
	if in.Digits += n; in.Digits > MaxDigits {
		return errTooManyDigits
	}
	in.Spend(n / 2)
	return nil
}

// Admit refuses what no reader should start on.
func (in *Source) Admit(data string) error {
	switch {
	case len(data) > MaxFileSize:
		return ErrTooLarge
	case strings.HasPrefix(data, "\xd0\xcf\x11\xe0"):
		return errors.New("this is an old .xls workbook, or one with a password: save it as .xlsx, without one")
	case strings.HasPrefix(data, "\x1f\x8b"):
		return errors.New("this is compressed with gzip: unpack it first")
	case strings.HasPrefix(data, "MATLAB 5.0"), strings.HasPrefix(data, "MATLAB 7.3"),
		strings.HasPrefix(data, "\x93NUMPY"):
		return errors.New("this is a binary .mat or .npy file: save the matrix as CSV, " +
			"with writematrix or numpy.savetxt")
	}
	return in.validate()
}
