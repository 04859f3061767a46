package sysfile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
)

// clean is the matrix that most texts in these tests stand for.
const clean = "0 5/2 3; . -1 3000"

func labelled(m tropical.Matrix) string {
	rows, cols := m.Labels()
	if rows == nil && cols == nil {
		return flat(m)
	}
	return fmt.Sprintf("%s %v %v", flat(m), rows, cols)
}

func save(t testing.TB, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// requireMatrices reads each text as it is, and as a file of the given name.
func requireMatrices(t *testing.T, file string, cases map[string]string, opts ...Option) {
	t.Helper()
	for text, want := range cases {
		for _, name := range []string{"", file} {
			m, err := read(matrix, content{name: name, data: text}, opts)
			require.NoError(t, err, "%q as %q", text, name)
			require.Equal(t, want, labelled(m), "%q as %q", text, name)
		}
	}
}

func requireRefusals(t *testing.T, file string, cases map[string]string, opts ...Option) {
	t.Helper()
	for text, want := range cases {
		for _, name := range []string{"", file} {
			m, err := read(matrix, content{name: name, data: text}, opts)
			require.ErrorContains(t, err, want, "%q as %q gave %s", text, name, labelled(m))
			require.ErrorAs(t, err, new(*Error), "%q", text)
		}
	}
}

var tableCases = map[string]string{
	"0,2.5,3\n-inf,-1,3000\n":                               clean,
	"\ufeff0,2.5,3\r\n-inf,-1,3000":                         clean,
	"0,2.5,3\r-inf,-1,3000\r\x1a":                           clean,
	"\n\n0, 2.5 , 3\n  \n,,\n-inf, -1, 3000\n,,\n":          clean,
	"0,2.5,3,\n-inf,-1,3000,\n":                             clean,
	",,0,2.5,3\n,,-inf,-1,3000\n":                           clean,
	`"0", "2.5","3"` + "\n" + `"-inf","-1","3000"`:          clean,
	"0\t2.5\t3\n-Inf\t-1\t3000":                             clean,
	"0,\t2.5,\t3\n-Inf,\t-1,\t3000":                         clean,
	"0;2.5;3\n-INF;-1;3000":                                 clean,
	"0;2,5;3\n-∞;−1;3 000":                                  clean,
	"0;2,5;3\n-Infinity;–1;3.000,0":                         clean,
	"0\t2,5\t3\n-oo\t-1\t3\u00a0000":                        clean,
	"0,\"2,5\",3\n-np.inf,-1,3000":                          clean,
	"0,2.5,3\n-1.#INF,-1,\"3,000.0\"":                       clean,
	"0,5/2,+3\nε,-1.0,3E+03":                                clean,
	"０,２.５,３\n- inf,－1,3000":                                clean,
	"0,2.5,3\n=-inf,-1,3000":                                clean,
	"sep=;\n0;2,5;3\n.;-1;3000":                             clean,
	"  0  2.5    3\n  .   -1 3000  # last":                  clean,
	"\t\t0 2.5 3\n\t\t𝟘 -1 3000\n\t":                        clean,
	"0 2,5 3\n· -1 3000":                                    clean,
	"```csv\n0,2.5,3\n-inf,-1,3000\n```":                    clean,
	"# a, b, c\n0,2.5,3\n# 1,2,3\n-inf,-1,3000":             clean,
	"\x1b[31m0\x1b[0m,2.5,3\n-inf,-1,3000":                  clean,
	"Travel times\n0,2.5,3\n-inf,-1,3000":                   clean,
	"Travel times,,\n,,\n0,2.5,3\n-inf,-1,3000":             clean,
	"Times, spring 2024\n0,2.5,3\n-inf,-1,3000":             clean,
	"2024 timetable; draft\n0,2.5,3\n-inf,-1,3000":          clean,
	"Date:,2024-01-31\nRows,2\n\n0,2.5,3\n-inf,-1,3000":     clean,
	"Matrix A of Example 1\n0 2.5 3\n-inf -1 3000":          clean,
	"A\n0,2.5,3\n-inf,-1,3000":                              clean,
	",0,1,2\n0,0.0,2.5,3.0\n1,-inf,-1.0,3000.0":             clean,
	"     0    1     2\n0  0.0  2.5     3\n1 -inf -1  3000": clean,
	"  [,1] [,2] [,3]\n[1,] 0 2.5 3\n[2,] -Inf -1 3000":     clean,

	"x,y,z\n0,2.5,3\n-inf,-1,3000":                                        clean + " [] [x y z]",
	"Title\n\nx , y ,z \n\n0,2.5,3\n-inf,-1,3000":                         clean + " [] [x y z]",
	"Exported,2024-01-31\nRows,2\nx,y,z\n0,2.5,3\n-inf,-1,3000":           clean + " [] [x y z]",
	"In,,Out\nx,y,z\n0,2.5,3\n-inf,-1,3000":                               clean + " [] [x y z]",
	"In,In,Out\nx,y,z\n0,2.5,3\n-inf,-1,3000":                             clean + " [] [x y z]",
	",x,y,z\n0,0,2.5,3\n1,-inf,-1,3000":                                   clean + " [] [x y z]",
	"Unnamed: 0,x,y,z\n0,0,2.5,3\n1,-inf,-1,3000":                         clean + " [] [x y z]",
	"id;x;y;z\n1;0;2,5;3\n2;-inf;-1;3000":                                 clean + " [] [x y z]",
	"| x | y | z |\n|--:|--:|--:|\n| 0 | 2.5 | 3 |\n| . | -1 | 3000 |":    clean + " [] [x y z]",
	`"","V1","V2","V3"` + "\n\"1\",0,2.5,3\n\"2\",-Inf,-1,3000":           clean + " [] [V1 V2 V3]",
	`"V1" "V2" "V3"` + "\n\"1\" 0 2.5 3\n\"2\" -Inf -1 3000":              clean + " [] [V1 V2 V3]",
	"x,y,z\np,0,2.5,3\nq,-inf,-1,3000":                                    clean + " [p q] [x y z]",
	"stop,x,y,z\np,0,2.5,3\nq,-inf,-1,3000":                               clean + " [p q] [x y z]",
	"S   x  y  z\np [ 0 2.5 3 ]\nq [ . -1 3000 ]":                         clean + " [p q] [x y z]",
	"p,0,2.5,3\nq,-inf,-1,3000":                                           clean + " [p q] []",
	",0,1,2\np,0,2.5,3\nq,-inf,-1,3000":                                   clean + " [p q] []",
	",2020,2021,2022\np,0,2.5,3\nq,-inf,-1,3000":                          clean + " [p q] [2020 2021 2022]",
	",x,y,z\n7,0,2.5,3\n4,-inf,-1,3000":                                   clean + " [7 4] [x y z]",
	",x,y,z\n08:15,0,2.5,3\n08:45,-inf,-1,3000":                           clean + " [08:15 08:45] [x y z]",
	"\tDen Haag\ty\tz\nrow 1\t0\t2.5\t3\nrow 2\t.\t-1\t3000":              clean + " [row 1 row 2] [Den Haag y z]",
	"\"a, \"\"b\"\"\",\"c\nd\",'s-Hertogenbosch\n0,2.5,3\n-inf,-1,3000\n": clean + " [] [a, \"b\" c\nd 's-Hertogenbosch]",
	"e\u0301,время,时间\n0,2.5,3\n-inf,-1,3000":                             clean + " [] [é время 时间]",

	",Unnamed: 0,x,y,z\n0,0,0,2.5,3\n1,1,-inf,-1,3000": clean + " [] [x y z]",
	",stop,x,y,z\n0,p,0,2.5,3\n1,q,-inf,-1,3000":       clean + " [p q] [x y z]",

	"My data\n0 1 2\n1 3 4":              "0 1 2; 1 3 4",
	"Times, as measured\n\n0,1,2\n1,3,4": "0 1 2; 1 3 4",
	"   x  y\n0  1  2\n1  3  4":          "1 2; 3 4 [] [x y]",
	"7":                                  "7",
	"1,2":                                "1 2",
	"1\n2\n.":                            "1; 2; .",
	"b\n1\n2":                            "1; 2 [] [b]",
	",x\n0,5\n1,7":                       "5; 7 [] [x]",
	"0,1,2\n3,4,5":                       "0 1 2; 3 4 5",
	"x,y\n1,5\n2,7":                      "1 5; 2 7 [] [x y]",
	"r1,1,2,3\nr2,4,5,6":                 "1 2 3; 4 5 6 [r1 r2] []",
	"1.234,5\n6,7":                       "617/500 5; 6 7",
	"1,234;0,5\n1;2":                     "617/500 1/2; 1 2",
	"1.234;0.5\n1;2":                     "617/500 1/2; 1 2",
	"Example 1\n0 2\n1 3":                "0 2; 1 3",
	"9007199254740993,0.1e-1":            "9007199254740993 1/100",
}

func TestTables(t *testing.T) { requireMatrices(t, "m.csv", tableCases) }

var badTables = map[string]string{
	"":                                 "empty",
	" \n\n":                            "empty",
	",,\n,,":                           "empty",
	"x,y,z\n":                          "no numbers",
	"abc":                              `row 1, column 1: cannot read "abc"`,
	"1,2,3\n4,,6":                      "line 2: row 2, column 2: the cell is empty",
	"1\t2\t3\n4\t\t6":                  "line 2: row 2, column 2: the cell is empty",
	"1;2;3\n4;;6":                      "line 2: row 2, column 2: the cell is empty",
	",2,3\n1,-1,3\n3,2,-1":             "row 1, column 1",
	",1\n1,2":                          "row 1, column 1",
	"1,2,\n4,5,6":                      "row 1, column 3: the cell is empty",
	"1,2,3\n4,5,":                      "row 2, column 3: the cell is empty",
	"1,,3\n4,,6":                       "row 1, column 2: the cell is empty",
	"1,2,3\n,5,6":                      "row 2, column 1: the cell is empty",
	"x,y,z\n1,2,\n4,5,":                "row 1, column 3: the cell is empty",
	"x,y,z\n,2,3\n,5,6":                "row 1, column 1: the cell is empty",
	"x,y,z\n,2,3\n4,5,6":               "row 1, column 1: the cell is empty",
	",x,y\np,,\nq,1,2":                 "line 2",
	",x,y\np,1,2\nq,,":                 "row 2, column 1: the cell is empty",
	"r1,,\nr2,1,2":                     "row 1, column 1: the cell is empty",
	"1,2,3\n4,5":                       "line 2: row 2, column 3: the rows are ragged: row 2 has 2 entries, and row 1 has 3",
	"1 2\n1 2 3":                       "row 2, column 3: the rows are ragged",
	"0,1\n0,1,2":                       "ragged",
	"p,1,2,3\n4,5,6":                   "ragged",
	"x,y\n1,2,3\n4,5,6":                "the header has 2 names, but the rows have 3 entries",
	"x,y,z\n1,2\n4,5":                  "the header has 3 names, but the rows have 2 entries",
	"1,2,x\n4,5,6":                     `row 1, column 3: cannot read "x"`,
	"x,2,3\n4,5,6":                     `row 1, column 1: cannot read "x"`,
	"x 2 3\n\n4 5 6":                   `row 1, column 1: cannot read "x"`,
	"1,2\nabc,5":                       `row 2, column 1: cannot read "abc"`,
	"x1,x2\nabc,5":                     `row 1, column 1: cannot read "abc"`,
	"e,1\ne,2":                         `row 1, column 1: cannot read "e"`,
	"NaN,NaN\n1,2":                     "row 1, column 1: cannot read \"NaN\": NaN is not a number",
	"NA,1\nN/A,2":                      `row 1, column 1: cannot read "NA"`,
	"#N/A,#REF!\n1,2":                  `row 1, column 1: cannot read "#N/A"`,
	"1,2\n#NAME?,3":                    "type '-inf",
	"0;2;-inf\n1,2,3":                  "ragged",
	"1kg,2kg\n1,2":                     "row 1, column 1",
	"1,(2)\n3,4":                       `row 1, column 2: cannot read "(2)"`,
	"1,2-\n3,4":                        `row 1, column 2: cannot read "2-"`,
	"1,50%\n3,4":                       `row 1, column 2: cannot read "50%"`,
	"1,inf\n3,4":                       "for min-plus use --semifield",
	"1,1e999999999\n3,4":               "row 1, column 2: cannot read \"1e999999999\": its exponent",
	"1;1,234\n3;4":                     `row 1, column 2: "1,234" may have a decimal comma or a comma between thousands`,
	"1;1.234\n3;4":                     `"1.234" may have a decimal point or`,
	"1,5;1.234\n3;4":                   `"1.234" may have a decimal point or`,
	"1,5;2.5\n3;4":                     "use one kind throughout",
	"1,5\n2":                           "--decimal",
	"0,1,2\n0.0,2.5,3.0":               "--header",
	"0,1.0,2.0\n1,3.0,-inf":            "--row-labels",
	"x,y,note\n1,2,a\n3,4,b":           "row 1, column 3: this column holds only words",
	",x,y\n,-,kg\np,1,2":               "row of units",
	",x,y\np,1,2\nTotal,,2":            "totals",
	"x,y\n0,1,2\n1,3,4":                "the header has 2 names",
	"name,1,2\np,5,6":                  "--header",
	"X,V1,V2\n1,5,6\n2,7,8":            "--row-labels",
	",x,y\n0.5,1,2\n-1,3,4":            "--row-labels",
	"x,y,z\nkg,m,s\n1,2,3":             "row of units",
	",x,y\np,1,2\nq,3,4\nTotal,4,6":    "totals",
	"x,y\n1,2\nTotal,2":                "totals",
	"x,y,Sum\n1,2,3\n4,5,9":            "totals",
	"1,2\n3,4\nSource: me":             "has no numbers",
	"1,\"2\n3,4":                       "never closed",
	"1,2\n3,\x004":                     "NUL",
	"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1": ".xls",
	"A\n1,2\nB\n3,4":                   `several matrices, "A", "B": choose one with --name`,
	"  0  1  ...  9\n0 1 2 ... 3\n1 1 2 ... 3": "left out",
}

func TestBadTables(t *testing.T) { requireRefusals(t, "m.csv", badTables) }

func TestOptionsSettleAnAmbiguousTable(t *testing.T) {
	requireMatrices(t, "m.csv", map[string]string{"1;1,234\n3;4.000": "1 617/500; 3 4000", "1,5\n2": "3/2; 2", "1,5\n2,5": "3/2; 5/2"}, WithDecimal(','))
	requireMatrices(t, "m.csv", map[string]string{"1;1,234\n3;4.000": "1 1234; 3 4"}, WithDecimal('.'))
	requireMatrices(t, "m.csv", map[string]string{"0,1\n0.0,2.5": "0 5/2", "2020,x\n1,2": "1 2 [] [2020 x]", "T\nx,y\n1,2": "1 2 [] [x y]"}, WithHeader(true))
	requireMatrices(t, "m.csv", map[string]string{"0,1\n0.0,2.5": "0 1; 0 5/2", "a,b\n1,2,3": "1 2 3"}, WithHeader(false))
	requireRefusals(t, "m.csv", map[string]string{"x,y\n1,2": `row 1, column 1: cannot read "x"`}, WithHeader(false))
	requireMatrices(t, "m.csv", map[string]string{"X,V1,V2\n1,5,6\n2,7,8": "5 6; 7 8 [] [V1 V2]", "9,1\n8,2": "1; 2 [9 8] []"}, WithRowLabels(true))
	requireMatrices(t, "m.csv", map[string]string{"X,V1,V2\n1,5,6\n2,7,8": "1 5 6; 2 7 8 [] [X V1 V2]"}, WithRowLabels(false))
	requireMatrices(t, "m.csv", map[string]string{"1:2\n3:4": "1 2; 3 4"}, WithSeparator(':'))
	requireMatrices(t, "m.csv", map[string]string{"1,5;2,5": "3/2 5/2"}, WithSeparator(';'))
	requireMatrices(t, "m.csv", map[string]string{"A\n1,2\nB\n3,4": "3 4"}, WithName("B"))
	requireMatrices(t, "m.csv", map[string]string{"1,Inf\n+∞,0": "1 .; . 0"}, WithSemifield(tropical.MinPlus))
	requireRefusals(t, "m.csv", map[string]string{"1,2\n3,-4": "row 2, column 2"}, WithSemifield(tropical.MaxTimes))
	requireMatrices(t, "m.csv", map[string]string{"T\n,x,y,z\np,,,\nq,,2,\nr,1": ". . .; . 2 .; 1 . . [p q r] [x y z]"}, WithSparse())
	requireRefusals(t, "m.csv", map[string]string{"1,\n,2": "needs a header and row labels"}, WithSparse())
}

func TestOneLineWithSemicolonsFollowsTheFileName(t *testing.T) {
	for text, want := range map[string]string{"1;2;3": "1 2 3", "1,5;2,5": "3/2 5/2"} {
		m, err := ReadMatrix(save(t, "m.CSV", text))
		require.NoError(t, err)
		require.Equal(t, want, flat(m))
	}
	requireMatrices(t, "m.txt", map[string]string{"1;2;3": "1; 2; 3"})
	requireRefusals(t, "m.txt", map[string]string{"1,5;2,5": "decimal marks or separate entries"})
}

func TestNotesTellWhatWasLeftOut(t *testing.T) {
	var notes []string
	path := save(t, "m.csv", "Travel times\nDraft\n\n1,2")
	_, err := ReadMatrix(path, WithNotes(func(note string) { notes = append(notes, note) }))
	require.NoError(t, err)
	require.Equal(t, []string{path + `, line 1: left out 2 lines above the table, starting with "Travel times"`}, notes)
}

func TestSystemInOneTable(t *testing.T) {
	const want = "max-plus [] [1 2; 3 4] <= [5 6; 7 .]"
	for text, want := range map[string]string{
		"A\n1,2\n3,4\nB\n5,6\n7,.":                                  want,
		"Ax <= Bx,\nMatrix B:,\n5,6\n7,.\n,\nMatrix A:,\n1,2\n3,4":  want,
		"Matrix A\n1 2\n3 4\n\nMatrix B\n5 6\n7 .":                  want,
		"1;2\n3;4\n\n5;6\n7;-inf":                                   want,
		"B\n5,6\n7,.\n\nA\n1,2\n3,4":                                want,
		"B,x,y\np,5,6\n\nA,x,y\np,1,2":                              "max-plus [x y] [1 2] <= [5 6]",
		"semifield,min-plus\nrelation: =\nA\n1\n2\nB\n3\n4\nd\n5,6": "min-plus [] [1; 2] = [3; 4 | 5; 6]",
	} {
		for _, name := range []string{"", "s.csv"} {
			s, err := read(system, content{name: name, data: text}, nil)
			require.NoError(t, err, text)
			require.Equal(t, want, describe(s), text)
		}
	}
	for text, want := range map[string]string{
		"1,2\n3,4":               "it holds one matrix, and a system needs two",
		"x,y\n1,2\n3,z":          "row 2, column 2",
		"A\n1,2\nB\n1,2,3":       "A is 1×2 and B is 1×3",
		"A\n1,2\nB\n1,x":         `line 4: B: row 1, column 2: cannot read "x"`,
		"A\n1\nB\n1\nc\n1,2":     "c is 1×2, and must be a vector of 1 entry",
		"9,9\nA\n1,2\nB\n3,4":    "line 1: this belongs to no named matrix",
		"A\n1,2\nB\n3,4\nA\n0,0": "A is given a second time",
	} {
		_, err := ParseSystem(text)
		require.ErrorContains(t, err, want, text)
	}
}

func TestPairIsMatchedByName(t *testing.T) {
	const a = ",x,y\np,1,2\nq,3,4"
	read := func(a, b string, opts ...Option) (string, error) {
		s, err := ReadPair(save(t, "A.csv", a), save(t, "B.csv", b), opts...)
		return describe(s), err
	}
	for _, b := range []string{"5,6\n7,8", ",X,Y\np,5,6\nq,7,8", "y,x\n6,5\n8,7", ",y,x\nq,8,7\np,6,5", ",x,y\nb1,5,6\nb2,7,8", "A = [0]; B = [5 6; 7 8]"} {
		got, err := read(a, b)
		require.NoError(t, err, b)
		require.Equal(t, "max-plus [x y] [1 2; 3 4] <= [5 6; 7 8]", got, b)
	}
	for b, want := range map[string]string{
		"x,z\n5,6\n7,8":      `column 2 is named "y" in A, but no column of B is`,
		"u,v\n5,6\n7,8":      "give the columns the same names in both",
		",x,y\nr,5,6\np,7,8": `row 2 is named "q" in A`,
		"5,6":                "B.csv: A is 2×2 and B is 1×2",
		"5,6\n7,":            "B.csv, line 2: row 2, column 2",
	} {
		_, err := read(a, b)
		require.ErrorContains(t, err, want, b)
	}
	_, err := read("x,x\n1,2", "3,4")
	require.ErrorContains(t, err, `two columns are named "x"`)

	var notes strings.Builder
	got, err := read(a, "u,v\n5,6\n7,8", WithNotes(func(note string) { notes.WriteString(note) }))
	require.NoError(t, err)
	require.Equal(t, "max-plus [x y] [1 2; 3 4] <= [5 6; 7 8]", got)
	require.Contains(t, notes.String(), "paired them by position")
}
