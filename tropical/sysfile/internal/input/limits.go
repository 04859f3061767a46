package input

import (
	"errors"
	"fmt"
	"strings"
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

// SpendDigits counts a long number towards maxDigits.
func (in *Source) SpendDigits(n int) error {
	if in.Digits += n; in.Digits > MaxDigits {
		return fmt.Errorf("written out, the numbers up to here are over the limit of %d digits", MaxDigits)
	}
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
