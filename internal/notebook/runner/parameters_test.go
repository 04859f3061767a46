package runner

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/notebook"
)

const defaults = `n, rate, id, loud := 1, 0.5, "a", false
const size, share = 2, 0.5
A, c := tropical.MinPlus.MustParse("0"), tropical.MaxPlus.One()
field, list := tropical.MaxPlus, []int{1}
func twice() int { return 2 * n }`

func runWith(t *testing.T, nb *notebook.Notebook, args ...string) (*Report, []string, error) {
	parameters, err := ParseParameters(args)
	require.NoError(t, err)
	var warnings []string
	report, err := RunFresh(t.Context(), nb, Options{Parameters: parameters, Warn: func(w string) { warnings = append(warnings, w) }})
	return report, warnings, err
}

func TestParametersKeepTheirTypes(t *testing.T) {
	nb := notebook.New(code(""), code(defaults, "parameters"),
		code(`fmt.Printf("%v %v %q %v %v %v %v %v %v %v %v", twice(), rate/2, id, loud, size, share/2, A.Trace(), c, field, list, extra)`))
	report, warnings, err := runWith(t, nb,
		"n=3", "n=010", "rate=1", `id=007="x"`, "loud=True", "size=5", "share=3", "A=4 .; . 2", "c=1/3", "field=min-times", "list=[]int{2, 3}", "extra=2.0")
	require.NoError(t, err)
	assert.Equal(t, `3 20 0.5 "007=\"x\"" true 5 1.5 2 1/3 min-times [2 3] 2`, summary(report.Notebook)[3])
	assert.Equal(t, []string{"the parameters cell has no variable extra, so it is declared anew"}, warnings)
	assert.Equal(t, 2, report.Notebook.Tagged("injected-parameters"))
	assert.Equal(t, defaults, report.Notebook.Cells[1].Source)
	assert.Contains(t, string(report.Notebook.Bytes()), `"n": 10,`)
}

func TestInjectedCellIsReplacedAndReproduces(t *testing.T) {
	first, _, err := runWith(t, notebook.New(code("m, n := 1, 2", "parameters"), code("10*m + n")), "m=3")
	require.NoError(t, err)
	again, _, err := runWith(t, first.Notebook)
	require.NoError(t, err)
	assert.Empty(t, again.Changes())

	second, _, err := runWith(t, first.Notebook, "n=4")
	require.NoError(t, err)
	assert.Equal(t, []string{"1", "2", "3 14"}, summary(second.Notebook))
	assert.Equal(t, "// Parameters\nn = 4", second.Notebook.Cells[1].Source)
	assert.Len(t, second.Changes(), 1)
}

func TestWithoutAParametersCellTheyGoFirst(t *testing.T) {
	report, warnings, err := runWith(t, notebook.New(code("word")), "word=1\nos.Exit(1)")
	require.NoError(t, err)
	assert.Equal(t, []string{"1", "2 1\nos.Exit(1)"}, summary(report.Notebook))
	assert.Contains(t, warnings[0], `no cell is tagged "parameters"`)
}

func TestBadParameters(t *testing.T) {
	for _, arg := range []string{"n", "=1", "a b=1", "func=1", "_=1"} {
		_, err := ParseParameters([]string{arg})
		assert.Error(t, err, arg)
	}
	for arg, want := range map[string]string{
		"n=1.5":    `parameter n has type int, and "1.5" is not a whole number`,
		"rate=NaN": `parameter rate has type float64, and "NaN" is not a finite number`,
		"loud=yes": `parameter loud has type bool, and "yes" is not true or false`,
		"list=1 2": `parameter list has type []int, and "1 2" is not a Go expression`,
		"A=1 2; 3": "row 2",
		"c=1 2":    `"1 2"`,
	} {
		_, _, err := runWith(t, notebook.New(code(defaults, "parameters")), arg)
		assert.ErrorContains(t, err, want)
	}
}
