package sysfile

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
)

var pastedCases = map[string]string{
	// MATLAB and Octave
	"0 2.5 3; . -1 3000":                                                                    clean,
	"0, 2.5, 3; -Inf, -1, 3000;":                                                            clean,
	"0 2.5 3;\n-Inf -1 3000;":                                                               clean,
	"[0 2.5 3;-Inf -1 3000]":                                                                clean,
	"A = [0, 2.5, 3; -Inf, -1, 3000]; % times":                                              clean,
	"% data\nA = [ 0 2.5 3 % first\n -Inf -1 3e3\n];":                                       clean,
	"A = [0 2.5 ... more\n 3; -Inf -1...\n 3000]":                                           clean,
	"[0 -Inf; 2.5 -1; 3 3000]'":                                                             clean,
	"[[0 2.5 3]; [-Inf -1 3000]]":                                                           clean,
	">> A\n\nA =\n\n   0   2.5000   3\n -Inf  -1  3000\n\n>> ":                              clean,
	">> A = [0 2.5 3; -Inf -1 3000]\n\nA =\n\n 0 2.5 3\n -Inf -1 3000\n":                    clean,
	"ans =\n\n   1.0e+03 *\n\n   0  0.0025  0.0030\n  -Inf  -0.0010  3.0000\n":              clean,
	"A =\n\n  Columns 1 through 2\n\n  0 2.5\n -Inf -1\n\n  Column 3\n\n 3\n 3000\n":        clean,
	"A =\n 1.0e+03 *\n Columns 1 and 2:\n 0 0.0025\n -Inf -0.001\n Column 3:\n 0.003\n 3\n": clean,
	"A =\n\n  2×3 single matrix\n\n 0 2.5 3\n -Inf -1 3000":                                 clean,
	// NumPy
	"[[ 0.0e+00  2.5e+00  3.0e+00]\n [    -inf -1.0e+00  3.0e+03]]":                                                        clean,
	"array([[ 0. ,  2.5,\n    3. ],\n       [-inf, -1. , 3000. ]], dtype=float32)":                                         clean,
	"import numpy as np\nA = np.array([[0, 2.5, 3],  # first\n  [-np.inf, -1, 3000],\n])":                                  clean,
	">>> A\narray([[0, 2.5, 3],\n  [float('-inf'), -1, 3000]])":                                                            clean,
	"In [2]: A\nOut[2]:\narray([[0, 2.5, 3],\n  [-inf, -1, 3000]])":                                                        clean,
	"[[np.float64(0.0), Fraction(5, 2), 3], [-math.inf, -1, 3000]]":                                                        clean,
	"np.array([[0, -np.inf], [2.5, -1], [3, 3000]]).T":                                                                     clean,
	"0.000000000000000000e+00 2.500000000000000000e+00 3.0e+00\n-inf -1.000000000000000000e+00 3.000000000000000000e+03\n": clean,
	"np.array([1, 2,\n  3])": "1 2 3",
	// Julia
	"Float64[0 2.5 3; -Inf -1 3000]":                                                                       clean,
	"A = MP([0 5//2 3\n -1//0 -1 3000])":                                                                   clean,
	"2×3 Matrix{Float64}:\n   0.0   2.5     3.0\n -Inf   -1.0  3000.0":                                     clean,
	"julia> A = [0 2.5 3; -Inf -1 3000]\n2×3 Matrix{Float64}:\n 0.0 2.5 3.0\n -Inf -1.0 3000.0\n\njulia> ": clean,
	"2×3 (max,+) dense matrix:\n 0 2.5 3\n . -1 3000":                                                      clean,
	"2-element Vector{Int64}:\n 1\n 2":                                                                     "1; 2",
	"[1; 2;;]":                                                                                             "1; 2",
	// JSON, Mathematica and Sage
	`[[0, "5/2", 3], [null, -1, 3000]]`:       clean,
	"{{0, 5/2, 3}, {-Infinity, -1, 3000}}":    clean,
	"[   0  5/2    3]\n[-Infinity   -1 3000]": clean,
	// LaTeX
	`\begin{pmatrix} 0 & 2.5 & 3 \\ -\infty & -1 & 3000 \end{pmatrix}`:                                                                                               clean,
	"\\[ A = \\begin{bmatrix*}[r]\n 0 & \\frac52 & 3 \\\\[2pt] % first\n \\mathbb{0} & {-1} & 3\\,000 \\\\\n\\end{bmatrix*}. \\]":                                    clean,
	`$\bm{A}=\left(\begin{array}{@{}rrr@{}} \mathbb{1}&\tfrac{5}{2}&\phantom{-}3\\ \varepsilon&- 1&3000\end{array}\right)$`:                                          clean,
	`\begin{smallmatrix} 0 & \cdot \\ 2{,}5 & -1 \\ \mathbf{3} & 3000 \end{smallmatrix}^{\mathsf{T}}`:                                                                clean,
	`\begin{tabular}{l|rrr} \toprule & $x_1$ & $x_{2}$ & $\alpha$ \\ \midrule p & 0 & 2.5 & 3 \\ \text{q\_}r & $-\infty$ & $-1$ & 3000 \\ \bottomrule \end{tabular}`: clean + " [p q_r] [x1 x2 α]",
	`\bordermatrix{ & x & y & z \cr p & 0 & 2.5 & 3 \cr q & -\infty & -1 & 3000 \cr}`:                                                                                clean + " [p q] [x y z]",
	"$$% semifield: max-times\n\\begin{array}{rr}\\sqrt{2} & \\sqrt[3]{\\frac{1}{2}}\\end{array}$$":                                                                  "2^(1/2) (1/2)^(1/3)",
}

func TestPastedMatrices(t *testing.T) { requireMatrices(t, "m.txt", pastedCases) }

var badPastes = map[string]string{
	"[]":                                 "empty",
	"[1 2; 3]":                           "row 2, column 2: the rows are ragged",
	"1 2; 3":                             "row 2, column 2: the rows are ragged",
	"1 2; 3 x":                           `row 2, column 2: cannot read "x"`,
	"[[1, 2],\n [3]]":                    "line 2: row 2, column 2: the rows are ragged",
	"[x 2; 3 4]":                         `row 1, column 1: cannot read "x"`,
	"[a 1; b 2]":                         `row 1, column 1: cannot read "a"`,
	"[1 eps; 3 4]":                       `row 1, column 2: cannot read "eps"`,
	"[1 - 2; 3 4 5]":                     `row 1, column 2: cannot read "-"`,
	"[1,,2]":                             "row 1, column 2: the entry is empty",
	"[1,2;,3,4]":                         "row 2, column 1: the entry is empty",
	"[1,5 2,5]":                          "both commas and spaces",
	"[1 2; 3 4":                          "line 1, column 1: this bracket is never closed",
	"[1 2; 3 4] + 1":                     `unexpected "+ 1"`,
	"A = -[1 2; 3 4]":                    "row 1",
	"A = 2*[1 2; 3 4]":                   "row 1",
	"A = [1 2]\nA(1) = 5":                "line 2",
	"A = [1 2]\nA = A + 1":               "line 2",
	">> A = [1 2]\n>> A(1)=5":            "cannot run",
	"[[1, 2] [3, 4]]":                    "side by side",
	"[1; 2;; 3; 4]":                      "joins columns",
	"[[[1]]]":                            "three deep",
	"[1, 2]\n[3, 4]":                     ".jsonl",
	"[[1 2 ... 8 9]\n [1 2 ... 8 9]]":    "entries left out",
	"[[1 2]\n ...\n [8 9]]":              "entries left out",
	"array([[1, 2],\n  ...,\n  [8, 9]])": "entries left out",
	"9×9 Matrix{Int64}:\n 1 2 … 9\n ⋮ ⋱\n 1 2 9": "entries left out",
	"3×2 Matrix{Int64}:\n 1 2\n 3 4":             `the heading says "3×2", but the matrix below it is 2×2`,
	"2×2 Diagonal{Int64}:\n 1 ⋅\n ⋅ 4":           "not stored",
	"Columns 1 through 2\n1 2\nColumn 4\n3":      "start at 4",
	"Columns 1 through 2\n1 2\nColumn 3\n3\n4":   "have 2 rows",
	"A =\n (1,1) 3\n (2,2) 4":                    "a sparse matrix of MATLAB",

	`\begin{pmatrix} 1 & 2 \\ 3 \end{pmatrix}`:            "ragged",
	`\begin{pmatrix} 1 & \\ 3 & 4 \end{pmatrix}`:          "row 1, column 2: the cell is empty",
	`\begin{pmatrix} 1 & 2 \\ & \\ 3 & 4 \end{pmatrix}`:   "row 2, column 1: the entry is empty",
	`\begin{pmatrix} a & 1 \\ b & 2 \end{pmatrix}`:        `cannot read "a"`,
	`\begin{array}{rr} \zero & 1 \\ \eps & 2 \end{array}`: `row 1, column 1`,
	`\begin{pmatrix} 2\frac{1}{3} \end{pmatrix}`:          "cannot read",
	`\begin{pmatrix} \frac{1}{3}2 \end{pmatrix}`:          "cannot read",
	`\begin{pmatrix} 1_2 \end{pmatrix}`:                   "cannot read",
	`\begin{pmatrix} 10^{3} \end{pmatrix}`:                "cannot read",
	`\begin{pmatrix} \mathbf{0} & 1 \end{pmatrix}`:        "cannot read",
	`\begin{pmatrix} 1 & \cdots & 2 \end{pmatrix}`:        "entries left out",
	`-\begin{pmatrix} 1 \end{pmatrix}`:                    "part of a formula",
	`\frac{1}{2}\begin{pmatrix} 1 \end{pmatrix}`:          "part of a formula",
	`\left(\begin{array}{r} 1 \end{array}\right)^{*}`:     "part of a formula",
	`\begin{pmatrix} 1 & 2`:                               "never ends",
}

func TestBadPastes(t *testing.T) { requireRefusals(t, "m.txt", badPastes) }

var pastedSystems = map[string]string{
	"A = [1 2; 3 4]; B = [5 6; 7 -Inf];":                                       "max-plus [] [1 2; 3 4] <= [5 6; 7 .]",
	"B = np.array([[5, 6]], dtype=float)\nA = np.array([[1, 2]])\nn = 2":       "max-plus [] [1 2] <= [5 6]",
	"A =\n\n 1 2\n\n>> B\n\nB =\n\n 5 6\n":                                     "max-plus [] [1 2] <= [5 6]",
	"A =\n1 2\n3 4\nB =\n5 6\n7 8\nc = [0 1]":                                  "max-plus [] [1 2; 3 4 | 0; 1] <= [5 6; 7 8]",
	"A:\n[1 2]\nB:\n[5 6]":                                                     "max-plus [] [1 2] <= [5 6]",
	">>> print(A)\n[[1 2]]\n>>> B\narray([[5, 6]])":                            "max-plus [] [1 2] <= [5 6]",
	"julia> B\n1×2 Matrix{Int64}:\n 5 6\n\njulia> A\n1×2 Matrix{Int64}:\n 1 2": "max-plus [] [1 2] <= [5 6]",
	"[[1, 2]]\n[[5, 6]]":                                                       "max-plus [] [1 2] <= [5 6]",
	"% semifield: min-plus\nA = [1 Inf]\nB = [5 6]\nd = 3":                     "min-plus [] [1 .] <= [5 6 | 3]",

	`$B = \begin{pmatrix}5&6\end{pmatrix}, \quad \mathbf{A} = \begin{pmatrix}1&2\end{pmatrix}$`: "max-plus [] [1 2] <= [5 6]",
	`\begin{pmatrix}1&2\end{pmatrix} \otimes x \geq \begin{pmatrix}5&6\end{pmatrix} \otimes x`:  "max-plus [] [1 2] >= [5 6]",
	`\begin{pmatrix}1&2\end{pmatrix} x = \begin{pmatrix}5&6\end{pmatrix} x`:                     "max-plus [] [1 2] = [5 6]",

	// TPLib has the greater side first, and here the last line counts even without its line end.
	"[5,6,1,2]\n[7,-oo,3,4]": "max-plus [] [1 2; 3 4] <= [5 6; 7 .]",
	"[1/2,0.25]\n":           "max-plus [] [1/4] <= [1/2]",

	"# semifield: min-plus\n[1,+oo,5,6]\n": "min-plus [] [1 .] <= [5 6]",
}

func TestPastedSystems(t *testing.T) {
	for text, want := range pastedSystems {
		s, err := ParseSystem(text)
		require.NoError(t, err, text)
		require.Equal(t, want, describe(s), text)
	}
	for text, want := range map[string]string{
		"A = [1 2]":                         "one matrix",
		"P = [1]\nQ = [2]":                  `named A and B, but of the 2 here the names are: "P", "Q"`,
		"A = [1]\nB = [2]\nB = B'":          "line 3: this belongs to no named matrix",
		"A = [1 2]\nB = [3 NaN]":            "line 2: B: row 1, column 2",
		"[1,2,3]\n":                         "even number",
		"[1,2]\n[1,2,3,4]\n":                "line 2: row 2, column 3: the rows are ragged",
		"[1,2]\n[1,2\n":                     "line 2: a line of TPLib's format",
		"[1,+oo]\n":                         "--semifield",
		"[1,,2,3]\n":                        "row 1, column 2",
		"semifield: max-times\n[1,2]":       "not max-times",
		"semifield: tropic\nA = [1]\nB=[1]": "line 1: ",

		`\begin{pmatrix}1\end{pmatrix} x \preceq \begin{pmatrix}5\end{pmatrix} y`: "unclear",
	} {
		_, err := ParseSystem(text)
		require.ErrorContains(t, err, want, text)
	}
}

// In TPLib's min-plus, a line says min(first half + x) ≥ min(second half + x).
func TestTPLibInMinPlusAgreesWithOrdinaryNotation(t *testing.T) {
	line, err := ParseSystem("[1,2,+oo,0]\n", WithSemifield(tropical.MinPlus))
	require.NoError(t, err)
	typed, err := ParseSystem("min(x + 1, y + 2) >= y")
	require.NoError(t, err)
	require.True(t, line.A.Equal(typed.A) && line.B.Equal(typed.B) && line.Relation == typed.Relation)
}

func TestStreamedGeneratorsAreColumns(t *testing.T) {
	requireStream := func(text, want string) {
		m, err := ReadMatrix(save(t, "part.jsonl", text))
		require.NoError(t, err)
		require.Equal(t, want, flat(m))
	}
	requireStream("[0, 0, null]\n[2, \"1/3\", 0]\n", "0 2; 0 1/3; . 0")
	requireStream("[null, 0]\n", ".; 0")
}
