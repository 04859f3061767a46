package sysfile

import "fmt"

// The limits on what is read. They keep a damaged or hostile file from
// exhausting memory, which no Go program survives. docs/limits.md states them.
const (
	maxFileSize = 512 << 20  // bytes of a file, and of a workbook once unzipped
	maxEntries  = 50_000_000 // entries of one matrix
	maxLines    = 5_000_000  // lines of a text other than JSON, or rows of a table
	maxNesting  = 100        // brackets, or XML elements, inside one another
	maxMatrices = 1000       // named matrices or sheets in one file
	maxTokens   = 10_000_000 // names, numbers and signs of a system in ordinary notation

	// An exponent makes a long number of a short text, so their total is limited too.
	maxDigits = 500_000_000
	// Arithmetic on constants slows as they grow, so a long product could take quadratic time.
	maxConstantBits = 1 << 16
)

var errTooLarge = fmt.Errorf("the input is larger than the limit of %d MiB", maxFileSize>>20)

// checkSize refuses a matrix of more than maxEntries entries.
func checkSize(rows, cols int) error {
	if int64(rows)*int64(cols) > maxEntries || max(rows, cols) > maxEntries {
		return fmt.Errorf("a matrix of %d × %d is over the limit of %d entries", rows, cols, maxEntries)
	}
	return nil
}

// spendDigits counts a long number towards maxDigits.
func (c *config) spendDigits(n int) error {
	if c.digits += n; c.digits > maxDigits {
		return fmt.Errorf("written out, the numbers up to here are over the limit of %d digits", maxDigits)
	}
	return nil
}
