package main

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
)

// maxWrapped is the length of catalog's offsets.
const maxWrapped = 6

// calledInLoops lists the standard packages whose functions are often so quick
// that reflection would take longer. They get wrappers, as all of this module's do.
var calledInLoops = []string{
	"bytes", "container/list", "math", "math/big", "math/bits", "math/cmplx", "math/rand", "math/rand/v2",
	"sort", "strconv", "strings", "sync", "sync/atomic", "unicode", "unicode/utf8",
}

// wrappers writes one case for each type that a function or method of the packages has.
func (f *symbolFile) wrappers(part string, pkgs []*loaded) {
	f.imports[manifest.Module+"/kernel/repl/internal/runtime/fast"] = "fast"
	fmt.Fprintf(f, "\nfunc init() { wrappers = append(wrappers, %sWrapper) }\n\n", part)
	fmt.Fprintf(f, "func %sWrapper(function any, in, out offsets) fast.Step {\n", part)
	fmt.Fprint(f, "switch call := function.(type) {\n")
	var written typeutil.Map
	for _, p := range pkgs {
		if !p.Own() && !slices.Contains(calledInLoops, p.Path) {
			continue
		}
		for _, signature := range signatures(p) {
			if canWrap(signature) && written.Set(signature, true) == nil {
				f.wrapper(signature)
			}
		}
	}
	fmt.Fprint(f, "}\nreturn nil\n}\n")
}

func (f *symbolFile) wrapper(signature *types.Signature) {
	qualifier := func(pkg *types.Package) string {
		f.imports[pkg.Path()] = identifier(pkg.Path())
		return identifier(pkg.Path())
	}
	slots := func(name string, list *types.Tuple) string {
		texts := make([]string, list.Len())
		for i := range texts {
			texts[i] = fmt.Sprintf("*fast.At[%s](f, %s[%d])", types.TypeString(list.At(i).Type(), qualifier), name, i)
		}
		return strings.Join(texts, ", ")
	}
	statement := "call(" + slots("in", signature.Params()) + ")"
	if signature.Results().Len() > 0 {
		statement = slots("out", signature.Results()) + " = " + statement
	}
	fmt.Fprintf(f, "case %s:\nreturn func(f *fast.Frame) { %s }\n", types.TypeString(signature, qualifier), statement)
}

// signatures returns the types of a package's functions and methods, with no
// names, and with each receiver as a first parameter. It leaves out the variadic.
func signatures(p *loaded) []*types.Signature {
	var list []*types.Signature
	add := func(function *types.Func) {
		s := function.Signature()
		params := slices.Collect(s.Params().Variables())
		if s.Recv() != nil {
			params = slices.Insert(params, 0, s.Recv())
		}
		if function.Exported() && !s.Variadic() {
			results := slices.Collect(s.Results().Variables())
			list = append(list, types.NewSignatureType(nil, nil, nil, unnamed(params), unnamed(results), false))
		}
	}
	for _, obj := range p.objects() {
		if function, ok := obj.(*types.Func); ok {
			add(function)
		} else if named, ok := obj.Type().(*types.Named); ok && named.Obj() == obj {
			for method := range named.Methods() {
				add(method)
			}
		}
	}
	return list
}

func unnamed(variables []*types.Var) *types.Tuple {
	list := make([]*types.Var, len(variables))
	for i, v := range variables {
		list[i] = types.NewParam(0, nil, "", v.Type())
	}
	return types.NewTuple(list...)
}

// canWrap reports whether t is a type that generated code can name, and a cell can hold as it is.
func canWrap(t types.Type) bool {
	switch t := t.(type) {
	case *types.Basic:
		return t.Kind() != types.UnsafePointer
	case interface{ Obj() *types.TypeName }: // named, an alias or a type parameter
		instance, ok := t.(interface{ TypeArgs() *types.TypeList })
		if obj := t.Obj(); obj.Pkg() != nil {
			_, listed := manifest.Lookup(obj.Pkg().Path())
			return ok && instance.TypeArgs().Len() == 0 && listed && obj.Exported()
		}
		return true
	case *types.Map:
		return canWrap(t.Key()) && canWrap(t.Elem())
	case interface{ Elem() types.Type }:
		return canWrap(t.Elem())
	case *types.Signature:
		return canWrap(t.Params()) && canWrap(t.Results())
	case *types.Tuple:
		cannot := func(v *types.Var) bool { return !canWrap(v.Type()) }
		return t.Len() <= maxWrapped && !slices.ContainsFunc(slices.Collect(t.Variables()), cannot)
	}
	return false
}
