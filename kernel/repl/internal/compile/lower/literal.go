package lower

import (
	"go/ast"
	"go/constant"
	"go/types"
	"reflect"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/shortcut"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// batch is how many elements one op takes.
const batch = 64

func (f *function) literal(e *ast.CompositeLit) value {
	t := f.typeOf(e)
	switch t.Kind {
	case reflect.Pointer: // &T is left out in an enclosing literal.
		return f.literalAddress(e, t)
	case reflect.Slice:
		indices, length := f.indices(e)
		return f.newSlice(t, length, indices, func(i int) value { return f.exprAs(valueOf(e.Elts[i]), t.Elem) })
	case reflect.Map:
		return f.mapLiteral(e, t)
	}
	if len(e.Elts) == 0 {
		return f.zero(t)
	}
	if isLarge(t) {
		return f.load(f.pointee(f.literalAddress(e, t.Pointer())))
	}
	result := f.temp(t)
	if t.Kind == reflect.Array || len(e.Elts) < len(t.Fields()) || slices.ContainsFunc(t.Fields(), isBlankField) {
		f.move(result.name, f.zero(t))
	}
	f.fill(f.holding(result), e)
	return result
}

func isBlankField(f rtype.Field) bool { return f.Name == "_" }

func (f *function) literalAddress(e *ast.CompositeLit, pointer *rtype.Type) value {
	p, t := f.allocate(pointer), pointer.Elem
	switch t.Kind {
	case reflect.Slice:
		indices, length := f.indices(e)
		f.store(f.pointee(p), f.newSlice(t, length, indices, func(i int) value { return f.exprAs(valueOf(e.Elts[i]), t.Elem) }))
	case reflect.Map:
		f.store(f.pointee(p), f.mapLiteral(e, t))
	default:
		f.fill(f.pointee(p), e)
	}
	return p
}

func valueOf(element ast.Expr) ast.Expr {
	if pair, ok := element.(*ast.KeyValueExpr); ok {
		return pair.Value
	}
	return element
}

// indices returns where each element of an array or slice literal goes, and the length that takes.
func (f *function) indices(e *ast.CompositeLit) (indices []int, length int) {
	next := 0
	for _, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			key, _ := constant.Int64Val(constant.ToInt(f.info.Types[pair.Key].Value))
			next = int(key)
		}
		indices = append(indices, next)
		next++
		length = max(length, next)
	}
	return indices, length
}

// fill stores the elements of a struct or array literal.
func (f *function) fill(at location, e *ast.CompositeLit) {
	if at.typ.Kind == reflect.Array {
		indices, _ := f.indices(e)
		element := func(i int) value { return f.exprAs(valueOf(e.Elts[i]), at.typ.Elem) }
		if at.pointer != nil {
			f.setElements(*at.pointer, indices, element)
			return
		}
		for i, index := range indices {
			f.scoped(func() { f.store(f.element(at, f.integer(index)), element(i)) })
		}
		return
	}
	fields := at.typ.Fields()
	for index, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			name := f.info.Uses[pair.Key.(*ast.Ident)].(*types.Var).Name()
			index = slices.IndexFunc(fields, func(field rtype.Field) bool { return field.Name == name })
		}
		f.scoped(func() {
			if v := f.exprAs(valueOf(element), fields[index].Type); !isBlankField(fields[index]) {
				f.store(f.field(at, index), v)
			}
		})
	}
}

// newSlice makes a slice with element(i) at each indices[i].
func (f *function) newSlice(t *rtype.Type, length int, indices []int, element func(int) value) value {
	var first []value
	for i := range min(len(indices), batch) {
		first = append(first, element(i))
	}
	rep := t.Rep()
	var quick vm.Shortcut
	if len(first) == length && slices.IsSorted(indices) {
		quick = shortcut.Literal
	}
	result := f.computeOr(quick, t, func(args []reflect.Value) reflect.Value {
		vm.Reserve(length, rep.Elem().Size())
		s := reflect.MakeSlice(rep, length, length)
		put(s, indices, args)
		return s
	}, first...)
	f.setElements(result, indices[len(first):], func(i int) value { return element(len(first) + i) })
	return result
}

// setElements stores into a slice, or through a pointer to an array.
func (f *function) setElements(sequence value, indices []int, element func(int) value) {
	for start := 0; start < len(indices); start += batch {
		f.scoped(func() {
			operands := []value{sequence}
			for i := start; i < min(start+batch, len(indices)); i++ {
				operands = append(operands, element(i))
			}
			f.do(effect(func(args []reflect.Value) { put(reflect.Indirect(args[0]), indices[start:], args[1:]) }), nil, operands...)
		})
	}
}

func put(sequence reflect.Value, indices []int, elements []reflect.Value) {
	for i, element := range elements {
		slot := sequence.Index(indices[i])
		slot.Set(rtype.Fit(element, slot.Type()))
	}
}

// pack makes the slice for a variadic parameter.
func (f *function) pack(t *rtype.Type, elements []value) value {
	if len(elements) == 0 {
		return f.zero(t)
	}
	indices := make([]int, len(elements))
	for i := range indices {
		indices[i] = i
	}
	return f.newSlice(t, len(elements), indices, func(i int) value { return elements[i] })
}
