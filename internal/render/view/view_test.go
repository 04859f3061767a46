package view_test

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/document/documenttest"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

var towns = []string{"Delft", "Gouda", "Leiden"}

func shown(t require.TestingT, value any, format document.Format) string {
	d, ok := view.Of(value)
	require.True(t, ok, "%T has no view", value)
	return d.Bundle()[string(format)]
}

func TestGolden(t *testing.T) {
	// Max-plus has every sample. The other semifields have those whose wording or notation differs.
	differing := []string{"scalar", "zero", "example1", "system-affine", "solution-affine", "solution-irregular", "one-sided", "optimum", "optimum-unbounded", "optimum-zero", "cycle-mean"}
	inMarkup := []string{"matrix", "matrix-labelled", "example1", "solution-named", "progress"}
	for _, f := range semifields {
		texts := map[document.Format]string{}
		for _, s := range samples(f, towns) {
			for format, wanted := range map[document.Format]bool{
				document.Plain: f == tropical.MaxPlus || slices.Contains(differing, s.name),
				document.HTML:  f == tropical.MaxPlus && slices.Contains(inMarkup, s.name),
				document.LaTeX: f == tropical.MaxPlus && slices.Contains(inMarkup, s.name),
			} {
				if wanted {
					texts[format] += fmt.Sprintf("======== %s\n%s\n\n", s.name, shown(t, s.value, format))
				}
			}
		}
		for format, text := range texts {
			extension := map[document.Format]string{document.Plain: ".txt", document.HTML: ".html", document.LaTeX: ".tex"}[format]
			documenttest.Golden(t, filepath.Join("testdata", f.String()+extension+".golden"), text)
		}
	}
}

// TestEveryResultTypeHasAView fails when package tropical gains a type that has no view, or no sample.
func TestEveryResultTypeHasAView(t *testing.T) {
	sampled := map[string]bool{}
	for _, s := range samples(tropical.MaxPlus, towns) {
		typ := reflect.Indirect(reflect.ValueOf(s.value)).Type()
		sampled[typ.Name()] = true
		for _, holder := range []reflect.Type{typ, reflect.PointerTo(typ), reflect.SliceOf(typ), reflect.SliceOf(reflect.PointerTo(typ))} {
			for _, value := range []reflect.Value{reflect.Zero(holder), reflect.New(holder)} {
				assert.NotEmpty(t, shown(t, value.Interface(), document.Plain), "%v", value.Type())
			}
		}
	}
	files, err := filepath.Glob("../../../tropical/*.go")
	require.NoError(t, err)
	found := 0
	for _, path := range slices.DeleteFunc(files, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		require.NoError(t, err)
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.TypeSpec); ok && spec.Name.IsExported() && !strings.HasSuffix(spec.Name.Name, "Error") {
				if _, isStruct := spec.Type.(*ast.StructType); isStruct {
					found++
					assert.True(t, sampled[spec.Name.Name], "tropical.%s needs an entry in views, and one in samples", spec.Name.Name)
				}
			}
		}
	}
	assert.Greater(t, found, 20)
}

func TestZeroValuesAreNotAnswers(t *testing.T) {
	assert.Equal(t, "An empty tropical.Solution: nothing has been computed.", shown(t, tropical.Solution{}, document.Plain))
	assert.Equal(t, "A nil *tropical.Derivation.", shown(t, (*tropical.Derivation)(nil), document.Plain))
}

func TestOtherTypesHaveNoView(t *testing.T) {
	type endless []endless
	for _, value := range []any{nil, 3, "x", []int{1}, new(int), endless{}, tropical.MaxPlus} {
		_, ok := view.Of(value)
		assert.False(t, ok, "%T", value)
	}
}

// What JupyterLab keeps of an untrusted output. Styles that it drops may only be refinements,
// and the last attribute speaks only to Quarto.
var (
	safeTags       = strings.Fields("div p span b i s sub sup br ul li table caption thead tbody tfoot tr th td details summary")
	safeAttributes = strings.Fields("class style title align valign scope rowspan colspan cellpadding data-quarto-disable-processing")
	themeBreaking  = regexp.MustCompile(`(^|;)color:|background(-color)?:#([0-9a-f]{3}|[0-9a-f]{6})(;|$)|var\(|currentColor`)
)

func TestHostileLabelsStayTextInHTML(t *testing.T) {
	plain := samples(tropical.MaxPlus, towns)
	for names := range slices.Chunk(documenttest.Hostile, 3) {
		for k, s := range samples(tropical.MaxPlus, names) {
			if names[0] != documenttest.Hostile[0] && reflect.DeepEqual(s, plain[k]) {
				continue // it has no labels, and was checked with the first
			}
			page := documenttest.Parse(t, shown(t, s.value, document.HTML))
			for _, e := range page.All() {
				require.True(t, slices.Contains(safeTags, e.Name), "%s: <%s>", s.name, e.Name)
				for name := range e.Attributes {
					require.True(t, slices.Contains(safeAttributes, name), "%s: %s", s.name, name)
				}
				require.False(t, s.name != "progress" && themeBreaking.MatchString(e.Attributes["style"]), e.Attributes["style"])
				for _, run := range e.Runs {
					require.False(t, len(run) > 1 && strings.ContainsAny(run, `$\`), "MathJax could find a delimiter in %q", run)
				}
			}
			if s.name == "derivation-named" {
				for _, name := range names {
					assert.Contains(t, page.Text, document.Printable(name))
				}
			}
			assert.NotContains(t, shown(t, s.value, document.Plain), "\x1b")
		}
	}
}

// mathJaxCommands are those of the TeX input's base and ams packages that we use.
var mathJaxCommands = strings.Fields(`\phantom \\ \# \$ \% \& \_ \{ \} \! \allowbreak \backprime \backslash \begin \boxed \bullet \cdot \cdots \checkmark
	\chi \ddots \end \frac \ge \hat \hline \infty \lambda \ldots \le \left \mathbf \max \min \operatorname \oplus \otimes \qquad \quad \right
	\rlap \rule \sim \sqrt \text \textbf \times \to \vdots \wedge`)

func allLaTeX(t *testing.T) string {
	var all []string
	for k, f := range semifields {
		names := towns
		if k > 0 {
			names = documenttest.Hostile[3*k-3 : 3*k]
		}
		for _, s := range samples(f, names) {
			all = append(all, shown(t, s.value, document.LaTeX))
		}
	}
	return strings.Join(append(all, shown(t, large(60, 60), document.LaTeX)), "\n\n")
}

func TestLaTeXCompiles(t *testing.T) { documenttest.Compile(t, allLaTeX(t)) }

func TestLaTeXKeepsToMathJax(t *testing.T) {
	inFormula := false
	for _, token := range regexp.MustCompile(`\\(?:text|textbf)\{[^}]*\}|\\[a-zA-Z]+|\\.|\$\$?`).FindAllString(allLaTeX(t), -1) {
		if token[0] == '$' {
			inFormula = !inFormula
			continue
		}
		command, text, _ := strings.Cut(token[1:], "{")
		if command == "" {
			command = "{"
		}
		require.True(t, inFormula, "%s would be shown as it stands", token)
		require.True(t, slices.Contains(mathJaxCommands, `\`+command), token)
		require.NotContains(t, text, `\`, `MathJax does not expand commands in \text`)
	}
}

func large(rows, cols int) tropical.Matrix {
	return tropical.MaxPlus.Build(rows, cols, func(i, j int) tropical.Scalar { return tropical.MaxPlus.Int((i*i*31+j*j*17+i*j*7)%41 - 20) })
}

func TestLargeValuesStaySmall(t *testing.T) {
	huge := tropical.MaxPlus.MustParseScalar("-" + strings.Repeat("9", 1000) + "/7")
	labels := slices.Repeat([]string{strings.Repeat("<&$\\", 5000)}, 50)
	heavy := large(50, 50).Scale(huge).WithLabels(labels, labels)
	A := large(8, 6)
	many := must(tropical.Explain(A.Rows(0, 1, 2, 3), A.Rows(4, 5, 6, 7).Scale(tropical.MaxPlus.Int(9)), tropical.WithPruning(tropical.NoPruning)))
	require.Greater(t, len(many.Candidates), 100)
	for name, value := range map[string]any{
		"matrix": large(500, 500), "entries and labels": heavy, "system": tropical.System{A: heavy, B: heavy},
		"derivation": many, "derivations": slices.Repeat([]*tropical.Derivation{many}, 1000),
		"solution": tropical.Solution{System: tropical.System{A: A, B: A}, S: large(6, 50_000), Regular: true},
	} {
		d, _ := view.Of(value)
		bundle := d.Bundle()
		assert.Less(t, len(must(json.Marshal(bundle))), 1<<20, name)
		assert.Contains(t, bundle[string(document.Plain)], "not shown", name)
	}
}

func TestExampleTwoShowsEveryG(t *testing.T) {
	all := samples(tropical.MaxPlus, towns)
	page := documenttest.Parse(t, shown(t, all[slices.IndexFunc(all, func(s sample) bool { return s.name == "example2" })].value, document.HTML))
	var accepted []string
	folds := page.Find("details")
	require.Len(t, folds, 9)
	for _, fold := range folds {
		var names []string
		for _, caption := range fold.Find("caption") {
			names = append(names, caption.Text)
		}
		assert.Equal(t, []string{"G", "H", "F"}, names[:3])
		if slices.Contains(names, "H*") {
			accepted = append(accepted, fold.Find("summary")[0].Text)
		}
	}
	assert.Equal(t, []string{"G1", "G6", "G9"}, accepted)
	assert.Equal(t, "from"+strings.Repeat("G1", 6)+strings.Repeat("G6", 4)+strings.Repeat("G9", 6), page.Find("tfoot")[0].Text)
}
