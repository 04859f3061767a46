package advice

import (
	"go/ast"
	"go/types"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
)

const tropicalPath = manifest.Module + "/tropical"

// tropicalName returns "Matrix" for tropical.Matrix or a pointer to one, and so
// on, and "" for a type of another package.
func tropicalName(t types.Type) string {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if named, ok := types.Unalias(t).(*types.Named); ok && pathOf(named.Obj()) == tropicalPath {
		return named.Obj().Name()
	}
	return ""
}

func pathOf(obj types.Object) string {
	if obj == nil || obj.Pkg() == nil {
		return ""
	}
	return obj.Pkg().Path()
}

func isMatrix(t types.Type) bool   { return tropicalName(t) == "Matrix" }
func isTropical(t types.Type) bool { return isMatrix(t) || tropicalName(t) == "Scalar" }

func isBasic(t types.Type, info types.BasicInfo) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

func isValid(t types.Type) bool { return t != nil && t != types.Typ[types.Invalid] }

var errorType = types.Universe.Lookup("error").Type()

// resultsOf returns what a call returns; for a conversion, nothing.
func resultsOf(info *types.Info, call *ast.CallExpr) *types.Tuple {
	if tv := info.Types[call.Fun]; tv.Type != nil && !tv.IsType() {
		if signature, ok := tv.Type.Underlying().(*types.Signature); ok {
			return signature.Results()
		}
	}
	return nil
}

func endsInError(results *types.Tuple) bool {
	return results.Len() > 0 && types.Identical(results.At(results.Len()-1).Type(), errorType)
}

// needsNoArguments reports whether t is a function that gives a value when called with none.
func needsNoArguments(t types.Type) bool {
	f, ok := t.(*types.Signature)
	return ok && f.Results().Len() > 0 && (f.Params().Len() == 0 || f.Params().Len() == 1 && f.Variadic())
}

// typeText spells a type as a cell would.
func typeText(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg.Path() == "main" {
			return ""
		}
		return pkg.Name()
	})
}
