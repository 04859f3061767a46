// Package lower translates checked cells into the small part of Go that yaegi
// runs correctly.
//
// That part is three-address code. A function is a flat list of assignments,
// labels and conditional gotos over variables that are declared once, at its
// top. It has no named types, methods, interfaces of its own, generics,
// closures, loops, switches, defers or goroutines:
//
//   - types are erased (package rtype), and boxed in interfaces (package box);
//   - generic code is lowered once for each list of type arguments;
//   - constants are folded, and every conversion is explicit;
//   - a variable that is captured, or whose address is taken, lives on the heap,
//     and a closure is a function with those addresses as more parameters;
//   - operands are evaluated in the order that the Go compiler chooses;
//   - whatever may panic or block is an op: a compiled function that is made for
//     one place in the cell, and reports that place if it fails (package vm).
//
// # An example
//
// The function
//
//	func total(row []int, n int) (sum int) {
//		for i := range n {
//			sum += row[i]
//		}
//		return
//	}
//
// becomes the one below, in which p1 is row and p2 is n. Yaegi is given its
// types and constants as symbols, T3 or K5, which are spelled out here.
//
//	func F(frame *vm.Frame, p1 []int, p2 int) int {
//		goto start // a call begins with every variable zero
//		var v5 int // sum
//		var v7 int
//		var v9 int // the loop's own counter
//		var v13 int // i
//		var v14 int
//		var v16 int
//		var v17 int
//	start:
//		v5 = 0
//		v7 = p2 // range reads n once
//		v9 = 0
//	L10:
//		if v9 >= v7 {
//			goto L12
//		}
//		v13 = v9
//		v14 = len(p1)
//		if v13 >= v14 { // i counts up from 0, so one comparison will do
//			Op15(frame, v13, v14) // panics, with the line and column of row[i]
//		}
//		v16 = p1[v13]
//		v5 = v5 + v16
//		v9 = v9 + 1
//		if vm.Stopping(frame) != nil { // has the stop button been pressed?
//			Op20(frame) // ends the goroutine
//		}
//		goto L10
//	L12:
//		{ // yaegi needs a statement between a label and a return
//		}
//		return v5
//	}
//
// testdata/constructs.txtar shows the same for closures, methods, defer and a
// dozen other constructs.
//
// # Where to read
//
// compiler.go takes a cell, and function.go one function of it. stmt.go and
// expr.go walk the syntax, and hand each construct to the file of its name.
// place.go finds where a value is kept, and emit.go writes the result.
package lower
