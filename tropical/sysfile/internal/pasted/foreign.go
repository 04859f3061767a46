package pasted

import (
	"regexp"
	"strings"

	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// The forms that are known but not read: how to tell each, what it is, and how to get one that is read.
var foreignForms = []struct {
	sign       func() *regexp.Regexp
	what, cure string
}{
	{input.Pattern(`^\s*(?:\{\s*"(?:columns":\s*\[[^\]]*\],\s*"(?:index|data)"|schema":)|` +
		`\{\s*["'][^"']*["']:\s*\{\s*["']?[^"':]*["']?:\s*[-\dn]|\[\s*\{\s*["'][^"']*["']:\s*[-\dn])`),
		"a table of pandas as JSON or a dict", "save it with df.to_csv(path)"},
	{input.Pattern(`(?m)^\w+(?: \[\d+\])? ?> .*(?:\$\w|new |print |application)|TropicalNumber<|"_type":|` +
		`^\(\d+\)(?: \(\d+ \S+\))+\s*$`),
		"a session or a file of polymake",
		"paste the rows that print dense($M) gives, without the prompt, and use --semifield for Min"},
	{input.Pattern(`sparse (?:array|matrix) of (?:d?type)|(?m)^\s*\(\d+, \d+\)\t\S+$`),
		"a sparse matrix as SciPy prints it", "save it with scipy.io.mmwrite(path, A)"},
	{input.Pattern(`Compressed Column Sparse|(?m)^\s*\(\d+, ?\d+\) +(?:-> )?\S+\s*$|=\s*sparse\(`),
		"a sparse matrix of MATLAB, Octave or Julia",
		"write its rows, columns and values as three columns, as [i, j, v] = find(A) gives them, and use --triplets"},
	{input.Pattern(`(?i:sparse ?matrix\w*).* stored entr`),
		"a sparse matrix as Julia prints it",
		"paste Matrix(A), or write findnz(A) as three columns and use --triplets"},
	{input.Pattern(`sparse Matrix of class`), "a sparse matrix as R prints it",
		"save it with Matrix::writeMM(A, path)"},
	{input.Pattern(`^# A tibble:`), "a tibble as R prints it", "save it with write.csv(x, path)"},
	{input.Pattern(`(?i)<(?:table|html|math)[ >]`), "HTML or MathML",
		"copy the table from the page that shows it, or save it as CSV"},
	{input.Pattern(`Matrix\(\s*(?:\d+\s*,\s*\d+\s*,|[A-Z]{1,2}\s*,)|MutableDenseMatrix\(|matrix\([A-Z]{1,2}\s*,`),
		"a constructor of Maple, Sage or SymPy", "paste the rows alone, as [[0, 2], [-inf, 1]]"},
	{input.Pattern(`SparseArray\[|MatrixForm\[`), "an expression of Mathematica",
		"paste what InputForm[Normal[A]] prints"},
	{input.Pattern(`■\(|[(\[]■`), "a matrix of Word's equation editor",
		"convert the equation to LaTeX there, and paste that"},
	{input.Pattern(`(?m)^p (?:sp|edge|max|min|mcr) \d+ \d+`), "a graph in DIMACS format",
		"keep the three numbers of each arc, and use --triplets"},
	{input.Pattern(`^%PDF-|^\{\\rtf`), "a PDF or RTF document", "copy the system out of it as text"},
	{input.Pattern(`"nbformat"|^\s*\{\s*"cells":\s*\[`), "a Jupyter notebook", `run it with "tropkernel run"`},
}

// Foreign returns a better error for a text that could not be read, if it is in a known form, and otherwise err.
func Foreign(text string, err error) error {
	start := text[:min(len(text), 4096)]
	for _, form := range foreignForms {
		if at := form.sign().FindStringIndex(start); at != nil {
			first := at[1] - len(strings.TrimLeft(start[at[0]:at[1]], " \t\n"))
			return input.ErrorOnLine(input.LineAt(text, first), "this looks like %s, which is not read: %s",
				form.what, form.cure)
		}
	}
	return err
}
