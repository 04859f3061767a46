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
// Package fast reads the same text when a function proves hot. So a new kind of
// statement has to be taught to it, whereas a new op needs nothing more. An op
// that is common in loops may be given a quicker form, from package shortcut.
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
//		var v4 int
//		var v6 int
//		var v8 int
//		var v12 int
//		var v13 int
//	start:
//		v4 = 0
//		v6 = p2 // range reads n once
//		v8 = 0
//	L9:
//		if v8 >= v6 {
//			goto L11
//		}
//		v12 = v8
//		if v12 >= len(p1) { // i counts up from 0, so one comparison will do
//			v13 = len(p1)
//			Op14(frame, v12, v13) // panics, with the line and column of row[i]
//		}
//		v13 = p1[v12]
//		v4 = v4 + v13
//		v8 = v8 + 1
//		if vm.Checking(frame) != nil { // has the stop button been pressed, or is the function hot?
//			if Op17(frame) { // ends the goroutine in the first case
//				goto hot
//			}
//		}
//		goto L9
//	L11:
//		{ // yaegi needs a statement between a label and a return
//		}
//		return v4 // sum
//	hot:
//		Op22(frame, p1, p2, v4, v6, v8, v12, v13) // package fast takes the variables, and goes on with the loop
//		return 0
//	}
//
// testdata/constructs.txtar shows the same for closures, methods, defer and a
// dozen other constructs.
//
// # Where to read
//
// compiler.go takes a cell, and function.go one function of it. stmt.go and
// expr.go walk the syntax, and hand each construct to the file of its name.
// place.go finds where a value is kept, and global.go which top-level variable
// a name means. emit.go and op.go write the result.
package lower
