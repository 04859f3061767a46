// Package differential runs the same programs through a session and through the
// Go compiler, and fails where they print different things. It has only tests.
//
// The programs come from testdata/*.txtar, where each file is a Go program less
// its package clause, its obvious imports and, if it declares nothing, the
// "func main" around it; and from a seeded generator. Each runs three ways:
// pasted whole into one cell; split into as many cells as can be; and those
// cells again in the same session, so that everything is redefined. And each
// of those runs three times: on yaegi alone, on the fast path alone, and moving
// from one to the other after a few calls or turns.
//
// To run many generated programs, or to see one of them:
//
//	go test ./kernel/repl/internal/differential -run Generated -programs 2000 -seed 1 -timeout 0
//	go test ./kernel/repl/internal/differential -run Generated -programs 1 -seed 417 -show
package differential
