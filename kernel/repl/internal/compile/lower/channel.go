package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

func sending(channel, v reflect.Value) reflect.SelectCase {
	return reflect.SelectCase{Dir: reflect.SelectSend, Chan: channel, Send: rtype.Fit(v, channel.Type().Elem())}
}

func receiving(channel reflect.Value) reflect.SelectCase {
	return reflect.SelectCase{Dir: reflect.SelectRecv, Chan: channel}
}

func (f *function) sendOperands(s *ast.SendStmt) (channel, v value) {
	f.hoist(s.Chan, s.Value)
	channel = f.expr(s.Chan)
	return channel, f.exprAs(s.Value, channel.typ.Elem)
}

func (f *function) sendStmt(s *ast.SendStmt) {
	channel, v := f.sendOperands(s)
	f.atPos(s.Arrow)
	f.do(func(frame *vm.Frame, args []reflect.Value) []reflect.Value {
		if c := sending(args[0], args[1]); !c.Chan.TrySend(c.Send) {
			frame.Select([]reflect.SelectCase{c}, true)
		}
		return nil
	}, nil, channel, v)
}

func (f *function) receiveExpr(e *ast.UnaryExpr, commaOK bool) []value {
	channel := f.eval(e.X)
	f.at(e)
	results := f.receive(channel)
	if !commaOK {
		return results[:1]
	}
	return results
}

// receive returns a value from the channel, and whether it was sent.
func (f *function) receive(channel value) []value {
	return f.do(func(frame *vm.Frame, args []reflect.Value) []reflect.Value {
		v, ok := args[0].TryRecv()
		if !v.IsValid() {
			_, v, ok = frame.Select([]reflect.SelectCase{receiving(args[0])}, true)
		}
		return []reflect.Value{v, reflect.ValueOf(ok)}
	}, []*rtype.Type{channel.typ.Elem, f.basic(reflect.Bool)}, channel)
}

// A selection is the outcome of a select statement.
type selection struct {
	chosen   int
	received reflect.Value
	ok       bool
}

func (f *function) selectStmt(s *ast.SelectStmt, name types.Object) {
	var (
		operands []value
		sends    []bool
		clauses  []*ast.CommClause // with any default last
		fallback []*ast.CommClause
	)
	for _, stmt := range s.Body.List {
		clause := stmt.(*ast.CommClause)
		switch comm := clause.Comm.(type) {
		case nil:
			fallback = append(fallback, clause)
			continue
		case *ast.SendStmt:
			channel, v := f.sendOperands(comm)
			operands, sends = append(operands, channel, v), append(sends, true)
		default:
			operands, sends = append(operands, f.eval(receivedFrom(comm))), append(sends, false)
		}
		clauses = append(clauses, clause)
	}
	f.at(s)
	outcome := f.do(func(frame *vm.Frame, args []reflect.Value) []reflect.Value {
		cases := make([]reflect.SelectCase, len(sends))
		for i, send := range sends {
			if send {
				cases[i], args = sending(args[0], args[1]), args[2:]
			} else {
				cases[i], args = receiving(args[0]), args[1:]
			}
		}
		var result selection
		result.chosen, result.received, result.ok = frame.Select(cases, fallback == nil)
		return []reflect.Value{reflect.ValueOf(result.chosen), reflect.ValueOf(&result)}
	}, []*rtype.Type{f.basic(reflect.Int), native[*selection](f.Compiler)}, operands...)

	end := f.newLabel()
	for i, clause := range append(clauses, fallback...) {
		skip := f.newLabel()
		f.jumpIf(f.compare(outcome[0], token.EQL, f.integer(i)), false, skip)
		if assign, ok := clause.Comm.(*ast.AssignStmt); ok {
			f.scoped(func() { f.storeReceived(assign, outcome[1]) })
		}
		f.within(breakable{label: name, end: end}, clause.Body)
		f.jump(end)
		f.mark(skip)
	}
	f.mark(end)
}

// receivedFrom returns the channel of a case that receives.
func receivedFrom(comm ast.Stmt) ast.Expr {
	if assign, ok := comm.(*ast.AssignStmt); ok {
		return ast.Unparen(assign.Rhs[0]).(*ast.UnaryExpr).X
	}
	return ast.Unparen(comm.(*ast.ExprStmt).X).(*ast.UnaryExpr).X
}

func (f *function) storeReceived(assign *ast.AssignStmt, outcome value) {
	values := f.do(func(_ *vm.Frame, args []reflect.Value) []reflect.Value {
		result := args[0].Interface().(*selection)
		return []reflect.Value{result.received, reflect.ValueOf(result.ok)}
	}, []*rtype.Type{f.typeOf(receivedFrom(assign)).Elem, f.basic(reflect.Bool)}, outcome)
	f.storeAll(f.leftSides(assign.Lhs), values)
}
