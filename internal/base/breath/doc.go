// Package breath keeps a long computation from shutting out the stop button in
// a browser. Nothing preempts a goroutine there, and the page is heard only
// while every goroutine waits. So a loop that looks for cancellation calls
// [Take] first. A recursion that calls it at every level is also safe from the
// browser's small stack. On other systems the call compiles to nothing.
package breath
