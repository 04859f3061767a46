//go:build !wasm

package box

// maxNesting bounds the depth of a printed or encoded value, and so the stack that it takes.
const maxNesting = 50_000
