//go:build !unix

package main

import (
	"os"
	"time"
)

// peakMemory returns 0: the system does not tell.
func peakMemory(*os.ProcessState) int64 { return 0 }

var started = time.Now()

// processorTime falls back on wall time.
func processorTime() time.Duration { return time.Since(started) }
