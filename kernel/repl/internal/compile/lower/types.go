package lower

import (
	"go/types"
	"reflect"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
)

var basicKinds = map[types.BasicKind]reflect.Kind{
	types.Bool: reflect.Bool, types.String: reflect.String, types.Uintptr: reflect.Uintptr,
	types.Int: reflect.Int, types.Int8: reflect.Int8, types.Int16: reflect.Int16, types.Int32: reflect.Int32, types.Int64: reflect.Int64,
	types.Uint: reflect.Uint, types.Uint8: reflect.Uint8, types.Uint16: reflect.Uint16, types.Uint32: reflect.Uint32, types.Uint64: reflect.Uint64,
	types.Float32: reflect.Float32, types.Float64: reflect.Float64,
	types.Complex64: reflect.Complex64, types.Complex128: reflect.Complex128,
	types.UnsafePointer: reflect.UnsafePointer,
}

var directions = [...]reflect.ChanDir{types.SendRecv: reflect.BothDir, types.SendOnly: reflect.SendDir, types.RecvOnly: reflect.RecvDir}

func (c *Compiler) basic(kind reflect.Kind) *rtype.Type { return c.table.Of(rtype.Basics[kind]) }

// native returns the description of a type of this program.
func native[T any](c *Compiler) *rtype.Type { return c.table.Of(reflect.TypeFor[T]()) }

// describe returns the run-time type for a checked one, with the type
// parameters that env binds replaced. An untyped type gives its default.
func (c *Compiler) describe(t types.Type, env *environment) *rtype.Type {
	c.describing++
	described := c.convertType(t, env)
	// A method's signature may mention a type that was incomplete until now.
	for c.describing == 1 && len(c.unfinished) > 0 {
		finish := c.unfinished[0]
		c.unfinished = c.unfinished[1:]
		finish()
	}
	c.describing--
	return described
}

func (c *Compiler) convertType(t types.Type, env *environment) *rtype.Type {
	switch t := types.Default(types.Unalias(t)).(type) {
	case *types.Basic:
		if t.Kind() == types.UntypedNil {
			return native[any](c)
		}
		return c.basic(basicKinds[t.Kind()])
	case *types.TypeParam:
		return env.params[t]
	case *types.Named:
		return c.convertNamed(t, env)
	case *types.Pointer:
		return c.convertType(t.Elem(), env).Pointer()
	case *types.Slice:
		return c.convertType(t.Elem(), env).Slice()
	case *types.Array:
		return c.convertType(t.Elem(), env).Array(int(t.Len()))
	case *types.Chan:
		return c.convertType(t.Elem(), env).Chan(directions[t.Dir()])
	case *types.Map:
		return c.table.Map(c.convertType(t.Key(), env), c.convertType(t.Elem(), env))
	case *types.Signature:
		if t.Params().Len()+t.Results().Len() > maxOperands {
			c.refuse("a function with more than %d parameters and results", maxOperands)
		}
		return c.table.Func(c.convertTuple(t.Params(), env), c.convertTuple(t.Results(), env), t.Variadic())
	case *types.Struct:
		fields := make([]rtype.Field, t.NumFields())
		for i := range fields {
			f := t.Field(i)
			fields[i] = rtype.Field{Name: f.Name(), Type: c.convertType(f.Type(), env), Tag: reflect.StructTag(t.Tag(i)), Embedded: f.Embedded()}
		}
		return c.table.Struct(fields)
	case *types.Interface:
		var methods []rtype.Field
		for m := range t.Methods() {
			methods = append(methods, rtype.Field{Name: m.Name(), Type: c.convertType(m.Type(), env)})
		}
		return c.table.Interface(methods)
	}
	c.refuse("the type %s", t)
	return nil
}

func (c *Compiler) convertTuple(tuple *types.Tuple, env *environment) []*rtype.Type {
	var list []*rtype.Type
	for v := range tuple.Variables() {
		list = append(list, c.convertType(v.Type(), env))
	}
	return list
}

// declaration returns what stands for the declaration of a type. A library's
// generic type goes by its name, which its stand-in shares.
func (c *Compiler) declaration(obj *types.TypeName) any {
	if obj.Pkg() != c.scope.Package() && obj.Parent() == obj.Pkg().Scope() {
		return qualified(obj)
	}
	return obj
}

func (c *Compiler) convertNamed(t *types.Named, env *environment) *rtype.Type {
	origin := t.Origin()
	obj := origin.Obj()
	if obj.Pkg() == nil {
		return native[error](c)
	}
	var args []*rtype.Type
	for arg := range t.TypeArgs().Types() {
		args = append(args, c.convertType(arg, env))
	}
	if !c.interprets(obj.Pkg()) {
		if args == nil {
			compiled, err := c.packages.Type(obj.Pkg().Path(), obj.Name())
			c.require(err)
			return c.table.Of(compiled)
		}
		if t.NumMethods() > 0 {
			origin = c.standInType(obj)
		}
	}
	all := args
	if env != nil && env.within != nil && env.within.Pos() <= obj.Pos() && obj.Pos() < env.within.End() {
		all = slices.Concat(env.args, args)
	} else {
		env = nil
	}
	c.checkGrowth(obj, all)
	named, _ := c.table.Named(c.declaration(obj), obj.Pkg().Name()+"."+obj.Name(), all)
	if c.described[named] {
		return named
	}
	set(c, c.described, named, true)
	if underlying := c.convertType(origin.Underlying(), env.extend(origin.TypeParams(), args)); named.Kind == reflect.Invalid {
		named.SetUnderlying(underlying)
	}
	if args != nil {
		c.unfinished = append(c.unfinished, func() { c.addInstance(origin, named, args) })
	}
	return named
}

// standInType returns the source for a compiled generic type that has methods.
func (c *Compiler) standInType(obj *types.TypeName) *types.Named {
	pkg := c.standIn(obj.Pkg().Path())
	if pkg == nil || pkg.Scope().Lookup(obj.Name()) == nil {
		c.refuse("the generic type %s.%s", obj.Pkg().Name(), obj.Name())
	}
	return pkg.Scope().Lookup(obj.Name()).Type().(*types.Named)
}
