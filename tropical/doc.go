// Package tropical is exact tropical linear algebra, built around the
// two-sided inequality A⊗x ≤ B⊗x.
//
// # The model
//
// A [Semifield] is one of max-plus, min-plus, max-times and min-times. It makes
// values: [Semifield.MustParse] reads a matrix as one types it. Every [Scalar]
// and [Matrix] carries its semifield, is immutable and is exact: nothing is
// rounded and nothing overflows. A vector is a matrix of one column. Indices
// start at 0; error messages and displays count from 1, as papers do.
//
// Methods are named after the semifield's operations, not the numeric ones:
// Add is ⊕, Mul is ⊗, Zero is 𝟘 and One is 𝟙. Likewise Leq and Cmp use the
// semifield's order, in which x ≤ y when x ⊕ y = y. In min-plus and min-times
// that is the reverse of the numeric order.
//
// # Two routes to every solution
//
// The solutions of Ax ≤ Bx are the tropical combinations of the columns of one
// matrix S. [Explain] derives S by Krivulin's matrix sparsification and keeps
// each step. [Solve] reaches the same set as fast as it can. To make the
// method's choices yourself, [Begin] a [Worksheet].
//
// # Errors
//
// Chainable arithmetic panics on misuse, such as mismatched shapes, with an
// error that names both operands. Everything that can fail on the data returns
// an error.
//
// Whatever can run long takes [Option] values, among them [WithContext]. The
// package keeps no global state, and its values are safe for concurrent use.
package tropical
