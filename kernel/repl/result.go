package repl

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/guarded"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// A resultForm says what to make of the values of a cell's last expression.
type resultForm struct {
	pos      token.Pos
	fallible bool // the last value is an error, which fails the cell
	quiet    bool // the others only count the bytes written
}

func formOf(cell *check.Cell) resultForm {
	call, ok := ast.Unparen(cell.Result).(*ast.CallExpr)
	if !ok || cell.Info.Types[call.Fun].IsType() {
		return resultForm{}
	}
	last, several := cell.Info.TypeOf(call), false
	if tuple, ok := last.(*types.Tuple); ok && tuple.Len() > 0 {
		last, several = tuple.At(tuple.Len()-1).Type(), true
	}
	form := resultForm{pos: call.Pos(), fallible: types.Identical(last, types.Universe.Lookup("error").Type())}
	if callee, ok := typeutil.Callee(cell.Info, call).(*types.Func); ok && callee.Pkg() != nil {
		path, name := callee.Pkg().Path(), callee.Name()
		// Such a call is made to get an error, not in spite of one.
		form.fallible = form.fallible && path != "errors" && (path != "fmt" || name != "Errorf")
		form.quiet = form.fallible && several && (path == "fmt" || path != "main" && strings.HasPrefix(name, "Write"))
	}
	return form
}

// present turns the values of a cell's last expression into its result.
func (s *Session) present(sources *source.Set, form resultForm, values []any) (display.Bundle, *Error) {
	if form.fallible && len(values) > 0 {
		if err := values[len(values)-1]; err != nil {
			return nil, failureAt(sources, "Error", fmt.Sprint(err), []vm.Site{{Pos: form.pos}})
		}
		values = values[:len(values)-1]
	}
	if form.quiet || len(values) == 0 {
		return nil, nil
	}
	bundles, texts := make([]display.Bundle, len(values)), make([]string, len(values))
	for i, v := range values {
		bundles[i] = guarded.Render(v)
		texts[i] = bundles[i]["text/plain"]
	}
	if len(values) > 1 && !slices.ContainsFunc(bundles, standsAlone) {
		return display.Bundle{"text/plain": strings.Join(texts, ", ")}, nil
	}
	for _, bundle := range bundles[:len(bundles)-1] {
		s.console.Display("", bundle)
	}
	return bundles[len(bundles)-1], nil
}

// standsAlone reports whether a value would lose by being listed in a line of text.
func standsAlone(bundle display.Bundle) bool {
	for mime := range bundle {
		if strings.HasPrefix(mime, "image/") {
			return true
		}
	}
	return len(bundle) > 1 && strings.Contains(strings.TrimSpace(bundle["text/plain"]), "\n")
}
