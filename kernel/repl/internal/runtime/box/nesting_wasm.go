package box

// maxNesting is what fmt and encoding/json can go through on a browser's stack.
const maxNesting = 250
