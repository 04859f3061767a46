package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/wording"
)

func row(w io.Writer, cells ...string) { fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }

func header(w io.Writer, cells ...string) {
	fmt.Fprintln(w)
	row(w, cells...)
	fmt.Fprintf(w, "|%s\n", strings.Repeat("---|", len(cells)))
}

func duration(d time.Duration) string {
	switch {
	case d >= 999*time.Millisecond:
		return fmt.Sprintf("%.3g s", d.Seconds())
	case d >= 999*time.Microsecond:
		return fmt.Sprintf("%.3g ms", 1e3*d.Seconds())
	}
	return fmt.Sprintf("%.3g µs", 1e6*d.Seconds())
}

func times(ratio float64) string {
	if ratio < 100 {
		return fmt.Sprintf("%.3g×", ratio)
	}
	return wording.Thousands(int64(ratio)) + "×"
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(name)
		}
	}
	return "unnamed processor"
}
