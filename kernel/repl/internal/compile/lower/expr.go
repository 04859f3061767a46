package lower

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/shortcut"
)

// hoist evaluates, from left to right, the parts of the expressions that the Go
// compiler takes out of them: calls, receives, logical operators, slices and
// assertions. Variables are read after all of those.
func (f *function) hoist(exprs ...ast.Expr) {
	for _, e := range exprs {
		if e != nil {
			ast.Inspect(e, f.hoistNode)
		}
	}
}

func (f *function) hoistNode(node ast.Node) bool {
	e, ok := node.(ast.Expr)
	if !ok {
		return false
	}
	if tv := f.info.Types[e]; tv.Value != nil || tv.IsType() {
		return false
	}
	early := false
	switch e := e.(type) {
	case *ast.FuncLit:
		return false
	case *ast.CallExpr:
		early = !f.info.Types[e.Fun].IsType() || f.copiesText(e)
	case *ast.UnaryExpr:
		early = e.Op == token.ARROW
	case *ast.BinaryExpr:
		early = e.Op == token.LAND || e.Op == token.LOR
	case *ast.SliceExpr, *ast.TypeAssertExpr:
		early = true
	}
	if early {
		f.ready[e] = f.operands(e)
	}
	return !early
}

// copiesText reports whether a conversion is between a string and a slice.
func (f *function) copiesText(conversion *ast.CallExpr) bool {
	from, to := f.typeOf(conversion.Args[0]), f.typeOf(conversion)
	return from.Kind != to.Kind && from.Is(reflect.String, reflect.Slice) && to.Is(reflect.String, reflect.Slice)
}

// values evaluates an expression that stands alone, and may have any number of values.
func (f *function) values(e ast.Expr) []value {
	f.hoist(e)
	return f.operands(e)
}

// eval evaluates an expression that stands alone.
func (f *function) eval(e ast.Expr) value { return f.values(e)[0] }

// expr evaluates part of an expression that has been hoisted.
func (f *function) expr(e ast.Expr) value { return f.operands(e)[0] }

// exprAs is expr with the conversion that an assignment to type t makes.
func (f *function) exprAs(e ast.Expr, t *rtype.Type) value {
	if f.info.Types[e].IsNil() {
		return f.zero(t)
	}
	v := f.expr(e)
	f.at(e)
	return f.convert(v, t)
}

func (f *function) operands(e ast.Expr) []value {
	if values, ok := f.ready[e]; ok {
		return values
	}
	f.at(e)
	tv := f.info.Types[e]
	switch {
	case tv.Value != nil:
		return []value{f.constant(tv.Value, f.typ(tv.Type))}
	case tv.IsNil():
		return []value{f.zero(f.typ(tv.Type))}
	}
	_, commaOK := tv.Type.(*types.Tuple)
	switch e := e.(type) {
	case *ast.ParenExpr:
		return f.operands(e.X)
	case *ast.CallExpr:
		return f.call(e)
	case *ast.TypeAssertExpr:
		return f.assertion(e, commaOK)
	case *ast.UnaryExpr:
		if e.Op == token.ARROW {
			return f.receiveExpr(e, commaOK)
		}
	case *ast.IndexExpr:
		if f.funcIdent(e) == nil && f.typeOf(e.X).Kind == reflect.Map {
			m := f.expr(e.X)
			key := f.exprAs(e.Index, m.typ.Key)
			f.atPos(e.Lbrack)
			return f.mapLoad(m, key, commaOK)
		}
	}
	return []value{f.single(e)}
}

func (f *function) single(e ast.Expr) value {
	if id := f.funcIdent(e); id != nil {
		return f.funcValue(id)
	}
	switch e := e.(type) {
	case *ast.FuncLit:
		return f.funcLiteral(e, false)
	case *ast.CompositeLit:
		return f.literal(e)
	case *ast.SliceExpr:
		return f.slice(e)
	case *ast.UnaryExpr:
		return f.unary(e)
	case *ast.BinaryExpr:
		return f.binary(e)
	case *ast.SelectorExpr:
		if s := f.info.Selections[e]; s != nil && s.Kind() == types.MethodVal {
			return f.methodValue(e)
		} else if s != nil && s.Kind() == types.MethodExpr {
			return f.methodExpr(e)
		}
	case *ast.IndexExpr:
		if f.typeOf(e.X).Kind == reflect.String {
			text, index := f.holding(f.expr(e.X)), f.expr(e.Index)
			f.atPos(e.Lbrack)
			return f.define(f.basic(reflect.Uint8), "%s[%s]", text.text, f.text(f.checkIndex(text, index)))
		}
	}
	return f.load(f.place(e, false)())
}

// constant returns a constant as a value of a basic type.
func (f *function) constant(c constant.Value, t *rtype.Type) value {
	if !t.Basic() {
		return f.convert(f.constant(c, f.defaultType(c)), t)
	}
	v := reflect.New(t.Rep()).Elem()
	switch {
	case t.Signed():
		n, _ := constant.Int64Val(constant.ToInt(c))
		v.SetInt(n)
	case t.Unsigned():
		n, _ := constant.Uint64Val(constant.ToInt(c))
		v.SetUint(n)
	case t.Is(reflect.Float32, reflect.Float64):
		v.SetFloat(rounded(constant.ToFloat(c), t.Kind == reflect.Float32))
	case t.Is(reflect.Complex64, reflect.Complex128):
		single := t.Kind == reflect.Complex64
		v.SetComplex(complex(rounded(constant.Real(c), single), rounded(constant.Imag(c), single)))
	case t.Kind == reflect.Bool:
		v.SetBool(constant.BoolVal(c))
	default:
		v.SetString(constant.StringVal(c))
	}
	return fixed(t, v)
}

func (f *function) defaultType(c constant.Value) *rtype.Type {
	return f.basic(map[constant.Kind]reflect.Kind{
		constant.Bool: reflect.Bool, constant.String: reflect.String,
		constant.Int: reflect.Int, constant.Float: reflect.Float64, constant.Complex: reflect.Complex128,
	}[c.Kind()])
}

func rounded(c constant.Value, single bool) float64 {
	x, _ := constant.Float64Val(c)
	if single {
		narrow, _ := constant.Float32Val(c)
		x = float64(narrow)
	}
	if x == 0 {
		return 0 // A constant is never negative zero.
	}
	return x
}

func (f *function) slice(e *ast.SliceExpr) value {
	f.hoist(e.X, e.Low, e.High, e.Max)
	t := f.typeOf(e.X)
	var base value
	if t.Kind == reflect.Array {
		base = f.addressOf(f.place(e.X, false)())
	} else if base = f.expr(e.X); t.Kind == reflect.Pointer {
		f.checkNotNil(base)
	}
	operands := []value{base, f.integer(0)}
	for i, bound := range []ast.Expr{e.Low, e.High, e.Max} {
		if bound != nil {
			operands = append(operands[:i+1], f.exprAs(bound, f.basic(reflect.Int)))
		}
	}
	f.atPos(e.Lbrack)
	return f.computeOr(shortcut.Slice, f.typeOf(e), sliceOp, operands...)
}

// sliceOp takes a string, slice or array's address, and one to three bounds.
// It first slices a phantom of the same size, for the runtime to word any panic.
func sliceOp(args []reflect.Value) reflect.Value {
	base := reflect.Indirect(args[0])
	low, high := int(args[1].Int()), base.Len()
	if len(args) > 2 {
		high = int(args[2].Int())
	}
	if base.Kind() == reflect.String {
		return reflect.ValueOf(base.String()[low:high])
	}
	phantom := make([]struct{}, base.Cap())
	if len(args) > 3 {
		limit := int(args[3].Int())
		checkArrayBound(base, ":", limit)
		_ = phantom[low:high:limit]
		return base.Slice3(low, high, limit)
	}
	checkArrayBound(base, "", high)
	_ = phantom[low:high]
	return base.Slice(low, high)
}

// checkArrayBound speaks of an array's length, where the phantom would of its capacity.
func checkArrayBound(base reflect.Value, colon string, bound int) {
	if base.Kind() == reflect.Array && bound > base.Len() {
		panic(runtimeError("slice bounds out of range [:%s%d] with length %d", colon, bound, base.Len()))
	}
}
