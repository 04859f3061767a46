package fast

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"reflect"
)

// Two names in lowered code have a meaning of their own.
const (
	// FrameName is the function's first parameter, and the first argument of each op.
	FrameName = "frame"
	// HandoverLabel marks the end of a function that has loops. There yaegi passes
	// the variables to some last ops, for a Program to go on with the call.
	HandoverLabel = "hot"
)

// A Program is a function as closures.
type Program struct {
	In, Out []Slot // its parameters after the frame, and its results
	Self    *Slot  // the frame as an operand of some op; nil if it is not one
	Start   *Block
	// Checkpoints says where to go on after each op that asks whether to stop.
	Checkpoints map[string]*Block
	Carried     []Slot // the operands of the ops at HandoverLabel

	template reflect.Value
	pointers []uintptr
	small    bool
}

// A Source is a lowered function.
type Source struct {
	Text    string
	Symbols map[string]reflect.Value // its types and constants
	Header  reflect.Type             // of its frames: a struct that starts with a Frame
	// Op returns the step for the op of that name, given its variable operands.
	Op func(name string, layout *Layout, in, out []Slot) Step
}

// A translator turns one function into blocks.
type translator struct {
	Source
	program  *Program
	layout   *Layout
	declared map[string]reflect.Type
	slots    map[string]Slot
	labels   map[string]*Block
	blocks   []*Block
	block    *Block // the one being filled
	guard    *guard // a check that has yet to be emitted
	returned string // the variable that lives in the slot of the only result
}

// Translate makes a program. An error is a statement that lowering never writes.
func Translate(source Source) (_ *Program, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	file, err := parser.ParseFile(token.NewFileSet(), "", "package cell\n"+source.Text, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	function := file.Decls[0].(*ast.FuncDecl)
	p := &Program{Checkpoints: map[string]*Block{}}
	t := &translator{
		Source: source, program: p,
		declared: map[string]reflect.Type{}, slots: map[string]Slot{}, labels: map[string]*Block{},
	}
	t.signature(function.Type)
	t.returned = returnedVariable(function.Body.List)
	p.Start = t.newBlock()
	t.block = p.Start
	t.statements(function.Body.List)
	for _, b := range t.blocks {
		b.shorten()
	}
	p.Start = p.Start.firstWithWork()
	if self, used := t.slots[FrameName]; used {
		p.Self = &self
	}
	p.template = t.layout.template()
	p.pointers, p.small = t.layout.pointers, t.layout.size <= maxReused
	return p, nil
}

// returnedVariable finds a v in the statements v = …; return v. If that lives
// where the result does, the return has nothing to copy.
func returnedVariable(list []ast.Stmt) string {
	for i := 1; i < len(list); i++ {
		assignment, _ := list[i-1].(*ast.AssignStmt)
		if s, ok := list[i].(*ast.ReturnStmt); ok && assignment != nil && len(s.Results) == 1 {
			if name := s.Results[0].(*ast.Ident).Name; isName(assignment.Lhs[0], name) {
				return name
			}
		}
	}
	return ""
}

func (t *translator) signature(signature *ast.FuncType) {
	t.declared[FrameName] = t.typ(signature.Params.List[0].Type)
	params := signature.Params.List[1:]
	var in, out []reflect.Type
	for _, param := range params {
		in = append(in, t.typ(param.Type))
	}
	for i := range signature.Results.NumFields() {
		out = append(out, t.typ(signature.Results.List[i].Type))
	}
	t.layout, t.program.In, t.program.Out = NewLayout(t.Header, in, out)
	for i, param := range params {
		t.slots[param.Names[0].Name] = t.program.In[i]
	}
}

func (t *translator) newBlock() *Block {
	t.blocks = append(t.blocks, new(Block))
	return t.blocks[len(t.blocks)-1]
}

func (t *translator) label(name string) *Block {
	if t.labels[name] == nil {
		t.labels[name] = t.newBlock()
	}
	return t.labels[name]
}

func (t *translator) emit(step Step) { t.add(statement{step: step}) }

func (t *translator) add(s statement) {
	if s.step == nil {
		panic("an operator that its operands lack")
	}
	t.flushGuard()
	t.block.statements = append(t.block.statements, s)
}

// leave ends the block with a jump to target, and begins another.
func (t *translator) leave(target, next *Block) {
	t.flushGuard()
	t.block.then, t.block = target, next
}

func (t *translator) statements(list []ast.Stmt) {
	for i, s := range list {
		if labeled, ok := s.(*ast.LabeledStmt); ok && labeled.Label.Name == HandoverLabel {
			t.handover(append([]ast.Stmt{labeled.Stmt}, list[i+1:]...))
			return
		}
		t.statement(s)
	}
}

func (t *translator) handover(list []ast.Stmt) {
	for _, s := range list {
		if op, ok := s.(*ast.ExprStmt); ok {
			t.program.Carried = append(t.program.Carried, t.operands(op.X.(*ast.CallExpr).Args[1:])...)
		}
	}
}

func (t *translator) statement(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.DeclStmt:
		spec := s.Decl.(*ast.GenDecl).Specs[0].(*ast.ValueSpec)
		t.declared[spec.Names[0].Name] = t.typ(spec.Type)
	case *ast.LabeledStmt:
		t.leave(t.label(s.Label.Name), t.label(s.Label.Name))
		t.statement(s.Stmt)
	case *ast.BlockStmt:
		t.statements(s.List)
	case *ast.BranchStmt:
		t.leave(t.label(s.Label.Name), t.newBlock())
	case *ast.ReturnStmt:
		for i, result := range s.Results {
			t.move(placeOf(t.program.Out[i]), t.place(result))
		}
		t.leave(nil, t.newBlock())
	case *ast.IfStmt:
		t.ifStatement(s)
	case *ast.ExprStmt:
		t.op(s.X.(*ast.CallExpr), nil)
	case *ast.AssignStmt:
		t.assign(s.Lhs, s.Rhs[0])
	default:
		panic(fmt.Sprintf("a statement of the kind %T", s))
	}
}

func (t *translator) ifStatement(s *ast.IfStmt) {
	t.flushGuard()
	if op := checkpoint(s); op != nil {
		name, after := op.Fun.(*ast.Ident).Name, t.newBlock()
		t.block.checkpoint, t.program.Checkpoints[name] = t.Op(name, t.layout, nil, nil), after
		t.leave(after, after)
		return
	}
	if g := t.guardFor(s); g != nil {
		outer := t.block
		t.block = g.check
		t.branch(s)
		t.block, t.guard = outer, g
		return
	}
	t.branch(s)
}

func (t *translator) branch(s *ast.IfStmt) {
	test, body, after := t.block, t.newBlock(), t.newBlock()
	t.leave(body, body)
	test.otherwise = after
	t.decide(test, s.Cond)
	t.statements(s.Body.List)
	t.leave(after, after)
}

// checkpoint returns the op in the statement
//
//	if Checking(frame) != nil { if Op(frame) { goto hot } }
//
// or nil for any other. The rest of that statement is of use only to yaegi.
func checkpoint(s *ast.IfStmt) *ast.CallExpr {
	if len(s.Body.List) == 1 {
		if inner, ok := s.Body.List[0].(*ast.IfStmt); ok {
			op, _ := inner.Cond.(*ast.CallExpr)
			return op
		}
	}
	return nil
}

func (t *translator) op(call *ast.CallExpr, results []ast.Expr) {
	t.emit(t.Op(call.Fun.(*ast.Ident).Name, t.layout, t.operands(call.Args[1:]), t.operands(results)))
}
