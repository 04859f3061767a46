// Package breath keeps a long computation from shutting out the stop button in
// a browser. Nothing preempts a goroutine there, and the page is heard only
// while every goroutine waits. So a loop that looks for cancellation calls
// [Take] first. On other systems the call compiles to nothing.
package breath
