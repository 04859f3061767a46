//go:build !linux && !darwin && !windows

package run

func availableMemory() int64 { return assumedMemory }
