package lower

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// maxInstanceName stops instantiation that would never end, in which the type
// arguments grow at each step.
const maxInstanceName = 2000

// An environment gives the type arguments of generic code.
type environment struct {
	args   []*rtype.Type
	params map[*types.TypeParam]*rtype.Type
	within ast.Node // the generic function, whose local types differ by instance
}

// extend returns env, which may be nil, with more type parameters bound.
func (env *environment) extend(params *types.TypeParamList, args []*rtype.Type) *environment {
	extended := &environment{args: args, params: map[*types.TypeParam]*rtype.Type{}}
	if env != nil {
		maps.Copy(extended.params, env.params)
		extended.args, extended.within = env.args, env.within
	}
	for i := range params.Len() {
		extended.params[params.At(i)] = args[i]
	}
	return extended
}

func environmentOf(f check.Func, args []*rtype.Type) *environment {
	params := f.Signature.TypeParams()
	if f.Decl.Recv != nil {
		params = f.Signature.RecvTypeParams()
	}
	env := (*environment)(nil).extend(params, args)
	env.within = f.Decl
	return env
}

// A template is a function that is lowered when it is first used with each
// list of type arguments.
type template struct {
	check.Func
	instances map[string]instance
}

type instance struct {
	args     []*rtype.Type
	function *vm.Func
}

// A genericType holds the methods of a generic type, and the instances that have them.
type genericType struct {
	methods   map[string]check.Func
	instances map[*rtype.Type][]*rtype.Type // to their type arguments
}

func isGeneric(f check.Func) bool {
	return f.Signature.TypeParams().Len()+f.Signature.RecvTypeParams().Len() > 0
}

func (c *Compiler) genericType(origin *types.Named) *genericType {
	key := c.declaration(origin.Obj())
	if c.generics[key] == nil {
		c.generics[key] = &genericType{map[string]check.Func{}, map[*rtype.Type][]*rtype.Type{}}
	}
	return c.generics[key]
}

// defineTemplate records a function or method for later instances, and renews
// those of a definition that it replaces.
func (c *Compiler) defineTemplate(f check.Func) {
	if f.Decl.Recv != nil {
		generic := c.genericType(check.Receiver(f.Object))
		set(c, generic.methods, f.Object.Name(), f)
		for owner, args := range maps.Clone(generic.instances) {
			c.defineMethod(owner, f, environmentOf(f, args))
		}
		return
	}
	name := qualified(f.Object)
	list := slices.Clone(c.templates[name])
	fresh := &template{f, map[string]instance{}}
	if i := slices.IndexFunc(list, sameType(f.Object)); i >= 0 {
		fresh.instances = list[i].instances
		list = slices.Delete(list, i, i+1)
	}
	set(c, c.templates, name, append(list, fresh))
	for _, old := range fresh.instances {
		c.schedule(old.function, f, environmentOf(f, old.args))
	}
}

func sameType(obj *types.Func) func(*template) bool {
	return func(t *template) bool { return types.Identical(t.Object.Type(), obj.Type()) }
}

// instantiate returns a generic function for the type arguments, and its signature.
func (c *Compiler) instantiate(obj *types.Func, args []*rtype.Type) (*vm.Func, *rtype.Type) {
	if !c.interprets(obj.Pkg()) {
		c.standIn(obj.Pkg().Path())
	}
	list := c.templates[qualified(obj)]
	if len(list) == 0 {
		c.refuse("the generic function %s.%s", obj.Pkg().Name(), obj.Name())
	}
	t := list[max(slices.IndexFunc(list, sameType(obj)), 0)]
	env, key := environmentOf(t.Func, args), rtype.Key(args...)
	if _, ok := t.instances[key]; !ok {
		c.checkGrowth(obj, args)
		set(c, t.instances, key, instance{args, new(vm.Func)})
		c.schedule(t.instances[key].function, t.Func, env)
	}
	return t.instances[key].function, c.describe(t.Signature, env)
}

func (c *Compiler) checkGrowth(obj types.Object, args []*rtype.Type) {
	if slices.ContainsFunc(args, func(t *rtype.Type) bool { return len(t.String()) > maxInstanceName }) {
		c.refuse("instantiation cycle: the type arguments of %s grow without end", obj.Name())
	}
}

// standIn returns the source package for a compiled one's generics, or nil.
func (c *Compiler) standIn(path string) *types.Package {
	library, err := c.scope.Library(path)
	if c.require(err); library == nil {
		return nil
	}
	if !c.standIns[library.Package] {
		set(c, c.standIns, library.Package, true)
		for _, f := range library.Funcs {
			c.defineTemplate(f)
		}
	}
	return library.Package
}

// addInstance gives a new instance of a generic type its methods.
func (c *Compiler) addInstance(origin *types.Named, t *rtype.Type, args []*rtype.Type) {
	generic := c.genericType(origin)
	set(c, generic.instances, t, args)
	for _, f := range generic.methods {
		c.defineMethod(t, f, environmentOf(f, args))
	}
}
