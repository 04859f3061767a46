package lower

import (
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// A Library supplies the compiled packages.
type Library interface {
	// Types returns the session's types.
	Types() *rtype.Table
	// Symbol returns a function or an addressable variable. The package
	// "builtin" has print and println.
	Symbol(path, name string) (reflect.Value, error)
	// Type returns a named type, whether or not its package exports it.
	Type(path, name string) (reflect.Type, error)
}

// A Compiler holds the variables and functions of a session. A definition takes
// the place of an earlier one with the same name and type, so that the code
// which used that one now uses this. It is not safe for concurrent use.
type Compiler struct {
	scope    *check.Scope
	packages Library
	table    *rtype.Table
	machine  *vm.Machine

	variables map[global]*binding
	functions map[global]*vm.Func
	templates map[string][]*template // by qualified name
	generics  map[any]*genericType   // by declaration
	described map[*rtype.Type]bool
	standIns  map[*types.Package]bool // the libraries whose templates are known
	observe   func(*vm.Code)          // if set, it is shown each function that has been lowered

	transaction
}

type global struct {
	name string
	typ  *rtype.Type
}

// A transaction is the work on one cell, all or none of which takes effect.
type transaction struct {
	pos        token.Pos // in the cell, of what is being lowered
	describing int       // how many calls of describe are under way
	unfinished []func()  // to be done when there are none
	queue      []func()  // functions to be lowered
	commit     []func()
	undo       []func()
}

// New returns a compiler for the cells that scope checks.
func New(scope *check.Scope, library Library, machine *vm.Machine) *Compiler {
	return &Compiler{
		scope: scope, packages: library, table: library.Types(), machine: machine,
		variables: map[global]*binding{}, functions: map[global]*vm.Func{},
		templates: map[string][]*template{}, generics: map[any]*genericType{},
		described: map[*rtype.Type]bool{}, standIns: map[*types.Package]bool{},
	}
}

// A Program is a lowered cell.
type Program struct {
	body    vm.Func
	results []any
	defined func(*types.Var)
}

// Run runs the cell on a goroutine of a [vm.Task], and returns the values of
// its last expression. It calls defined as each top-level variable is declared.
func (p *Program) Run(defined func(*types.Var)) []any {
	p.defined = defined
	if p.body.Code() != nil {
		p.body.Call(nil)
	}
	return p.results
}

// Lower translates a cell, and defines its functions. Its error is a
// [source.Errors], and then nothing has changed.
func (c *Compiler) Lower(cell *check.Cell) (*Program, error) {
	program := new(Program)
	if err := c.transact(func() { c.lower(cell, program) }); err != nil {
		return nil, err
	}
	return program, nil
}

func (c *Compiler) transact(work func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
			c.undo = nil
		case source.Error:
			err = source.Errors{r}
		default:
			err = source.Errors{source.Errorf(c.pos, "internal error: cannot translate this code: %v", r)}
		}
		for _, undo := range slices.Backward(c.undo) {
			undo()
		}
		c.transaction = transaction{}
	}()
	work()
	for i := 0; i < len(c.queue); i++ {
		c.queue[i]()
	}
	for _, commit := range c.commit {
		commit()
	}
	return nil
}

func (c *Compiler) lower(cell *check.Cell, program *Program) {
	var inits []*vm.Func
	for _, f := range cell.Funcs {
		if c.pos = f.Object.Pos(); isGeneric(f) {
			c.defineTemplate(f)
		}
	}
	for _, f := range cell.Funcs {
		switch c.pos = f.Object.Pos(); {
		case isGeneric(f) || f.Object.Name() == "_":
		case f.Decl.Recv != nil:
			c.defineMethod(c.describe(check.Receiver(f.Object), nil), f, nil)
		case f.Object.Name() == "init":
			inits = append(inits, new(vm.Func))
			c.schedule(inits[len(inits)-1], f, nil)
		default:
			c.schedule(c.topLevel(f.Object), f, nil)
		}
	}
	if len(cell.Stmts) > 0 || cell.Result != nil || cell.Main != nil || inits != nil {
		program.body.Define(c.lowerCell(cell, inits, program))
	}
}

// refuse abandons the cell, naming a construct that cannot be run as Go would.
func (c *Compiler) refuse(format string, args ...any) {
	panic(source.Error{Pos: c.pos, Message: "not supported: " + fmt.Sprintf(format, args...)})
}

func (c *Compiler) require(err error) {
	if err != nil {
		c.refuse("%v", err)
	}
}

// set makes an entry in a map that is taken back if the cell fails.
func set[K comparable, V any](c *Compiler, m map[K]V, key K, value V) {
	old, existed := m[key]
	m[key] = value
	c.undo = append(c.undo, func() {
		if m[key] = old; !existed {
			delete(m, key)
		}
	})
}

// schedule has f lowered, as the new code of function.
func (c *Compiler) schedule(function *vm.Func, f check.Func, env *environment) {
	wantedAt := c.pos
	c.queue = append(c.queue, func() {
		c.pos = wantedAt
		code := c.lowerFunc(function, f, env)
		if function.Code() == nil {
			function.Define(code)
		}
		c.commit = append(c.commit, func() { function.Define(code) })
	})
}

// topLevel returns a function of the session that is not generic.
func (c *Compiler) topLevel(obj *types.Func) *vm.Func {
	key := global{obj.Name(), c.describe(obj.Type(), nil)}
	if c.functions[key] == nil {
		set(c, c.functions, key, new(vm.Func))
	}
	return c.functions[key]
}

func (c *Compiler) defineMethod(owner *rtype.Type, f check.Func, env *environment) {
	_, pointer := types.Unalias(f.Signature.Recv().Type()).(*types.Pointer)
	signature := c.describe(f.Signature, env)
	method := owner.Declared(f.Object.Name())
	if method == nil || method.Signature != signature || method.Pointer != pointer {
		method = &rtype.Method{Name: f.Object.Name(), Signature: signature, Pointer: pointer, Func: new(vm.Func)}
		c.undo = append(c.undo, owner.Declare(method))
	}
	c.schedule(method.Func.(*vm.Func), f, env)
}

// interprets reports whether the package's code is lowered, rather than compiled.
func (c *Compiler) interprets(pkg *types.Package) bool {
	return pkg == c.scope.Package() || c.standIns[pkg]
}

func qualified(obj types.Object) string { return obj.Pkg().Path() + "." + obj.Name() }

func (c *Compiler) checkSize(t *rtype.Type) {
	if size := float64(t.Rep().Size()); size > largeSize && size > vm.MemoryLimit()/2 {
		panic(source.Errorf(c.pos, "out of memory: a value of type %s takes %s", t, wording.Bytes(size)))
	}
}
