package guarded

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"html"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// growing replaces the functions whose result can be several times as large as
// their arguments. A loop that feeds such a result back doubles it, and would go
// from plenty of memory to none between two looks of the machine's gauge.
//
// Loops call these often, so they are plain functions and not [reserving] ones.
func (lib *Library) growing() map[string]any {
	readAll := func(r io.Reader) ([]byte, error) { return io.ReadAll(&meteredReader{Reader: lib.console.Reader(r)}) }
	return map[string]any{
		"strings.Join":       joining(strings.Join),
		"bytes.Join":         joining(bytes.Join),
		"path.Join":          func(parts ...string) string { roomToJoin(parts, 1); return path.Join(parts...) },
		"path/filepath.Join": func(parts ...string) string { roomToJoin(parts, 1); return filepath.Join(parts...) },

		"strings.Replace":    replacing(strings.Replace, strings.Count),
		"bytes.Replace":      replacing(bytes.Replace, bytes.Count),
		"strings.ReplaceAll": everywhere(replacing(strings.Replace, strings.Count)),
		"bytes.ReplaceAll":   everywhere(replacing(bytes.Replace, bytes.Count)),
		"strings.Replacer.Replace": func(r *strings.Replacer, s string) string {
			if len(s) > smallText {
				var size counter
				_, _ = r.WriteString(&size, s) // A counter cannot fail.
				vm.Reserve(int(size), grownInSteps)
			}
			return r.Replace(s)
		},
		"regexp.Regexp.ReplaceAll":              matching((*regexp.Regexp).ReplaceAll),
		"regexp.Regexp.ReplaceAllString":        matching((*regexp.Regexp).ReplaceAllString),
		"regexp.Regexp.ReplaceAllLiteral":       matching((*regexp.Regexp).ReplaceAllLiteral),
		"regexp.Regexp.ReplaceAllLiteralString": matching((*regexp.Regexp).ReplaceAllLiteralString),

		"strings.Split":      splitting(strings.Split, strings.Count),
		"strings.SplitAfter": splitting(strings.SplitAfter, strings.Count),
		"bytes.Split":        splitting(bytes.Split, bytes.Count),
		"bytes.SplitAfter":   splitting(bytes.SplitAfter, bytes.Count),

		"strconv.Quote": escaping(strconv.Quote), "strconv.QuoteToASCII": escaping(strconv.QuoteToASCII),
		"html.EscapeString": escaping(html.EscapeString), "regexp.QuoteMeta": escaping(regexp.QuoteMeta),
		"encoding/hex.EncodeToString": escaping(hex.EncodeToString),
		"encoding/base64.Encoding.EncodeToString": func(e *base64.Encoding, data []byte) string {
			vm.Reserve(e.EncodedLen(len(data)), grownInSteps)
			return e.EncodeToString(data)
		},

		"strings.Builder.Write":       appending((*strings.Builder).Write),
		"bytes.Buffer.Write":          appending((*bytes.Buffer).Write),
		"strings.Builder.WriteString": appending((*strings.Builder).WriteString),
		"bytes.Buffer.WriteString":    appending((*bytes.Buffer).WriteString),
		"strings.Builder.WriteByte":   func(b *strings.Builder, c byte) error { makeRoom(b, 1); return b.WriteByte(c) },
		"bytes.Buffer.WriteByte":      func(b *bytes.Buffer, c byte) error { makeRoom(b, 1); return b.WriteByte(c) },
		"strings.Builder.WriteRune": func(b *strings.Builder, r rune) (int, error) {
			makeRoom(b, utf8.UTFMax)
			return b.WriteRune(r)
		},
		"bytes.Buffer.WriteRune": func(b *bytes.Buffer, r rune) (int, error) {
			makeRoom(b, utf8.UTFMax)
			return b.WriteRune(r)
		},

		"io.ReadAll": readAll, "io/ioutil.ReadAll": readAll, "os.ReadFile": readFile, "io/ioutil.ReadFile": readFile,
	}
}

// Room is asked for a multiple of a result's size, because its smaller
// forerunners keep their addresses even when dead, and a cap may be on those.
const (
	madeAtOnce   = 2
	grownInSteps = 5
	// smallText is too short to be worth measuring first.
	smallText = 1 << 10
)

type text interface{ string | []byte }

func roomToJoin[T text](parts []T, separator int) {
	size := 0
	for _, part := range parts {
		size += len(part) + separator
	}
	vm.Reserve(size, madeAtOnce)
}

func joining[T text](join func(parts []T, sep T) T) func(parts []T, sep T) T {
	return func(parts []T, sep T) T {
		roomToJoin(parts, len(sep))
		return join(parts, sep)
	}
}

func replacing[T text](replace func(s, old, with T, n int) T, count func(s, part T) int) func(s, old, with T, n int) T {
	return func(s, old, with T, n int) T {
		if len(s) > smallText || len(with) > smallText {
			times := count(s, old)
			if n >= 0 {
				times = min(times, n)
			}
			vm.Reserve(len(s)+times*(len(with)-len(old)), madeAtOnce)
		}
		return replace(s, old, with, n)
	}
}

func everywhere[T text](replace func(s, old, with T, n int) T) func(s, old, with T) T {
	return func(s, old, with T) T { return replace(s, old, with, -1) }
}

func matching[T text](replace func(re *regexp.Regexp, s, with T) T) func(re *regexp.Regexp, s, with T) T {
	return func(re *regexp.Regexp, s, with T) T {
		if len(s) > smallText || len(with) > smallText {
			size, groups := len(s), strings.Count(string(with), "$") // Each $ may stand for the whole match.
			re.ReplaceAllStringFunc(string(s), func(match string) string {
				size += len(with) + (groups-1)*len(match)
				return ""
			})
			vm.Reserve(size, grownInSteps)
		}
		return replace(re, s, with)
	}
}

func splitting[T text](split func(s, sep T) []T, count func(s, part T) int) func(s, sep T) []T {
	return func(s, sep T) []T {
		if len(s) > smallText {
			const sliceHeader = 24
			vm.Reserve(count(s, sep), sliceHeader)
		}
		return split(s, sep)
	}
}

// escaping takes the text to double, as it does when every character is escaped.
func escaping[T text](escape func(T) string) func(T) string {
	return func(s T) string {
		vm.Reserve(2*len(s), grownInSteps)
		return escape(s)
	}
}

// A buffer is a *strings.Builder or a *bytes.Buffer.
type buffer interface {
	Len() int
	Cap() int
	Grow(int)
}

func makeRoom(b buffer, more int) {
	if b.Len()+more > b.Cap() {
		vm.Reserve(max(b.Len()+more, 2*b.Cap()), madeAtOnce)
	}
}

func appending[B buffer, T text](write func(B, T) (int, error)) func(B, T) (int, error) {
	return func(b B, s T) (int, error) {
		makeRoom(b, len(s))
		return write(b, s)
	}
}

type counter int

func (c *counter) Write(p []byte) (int, error)       { *c += counter(len(p)); return len(p), nil }
func (c *counter) WriteString(s string) (int, error) { *c += counter(len(s)); return len(s), nil }

// A meteredReader fails the task before all that it has read outgrows memory.
type meteredReader struct {
	io.Reader
	total, reserved int
}

func (r *meteredReader) Read(p []byte) (int, error) {
	if r.total > r.reserved {
		r.reserved = r.total + r.total/8
		vm.Reserve(r.total, madeAtOnce)
	}
	n, err := r.Reader.Read(p)
	r.total += n
	return n, err
}

func readFile(name string) ([]byte, error) {
	info, err := os.Stat(name)
	if err != nil {
		return os.ReadFile(name) // for its own wording of the error
	}
	if info.Mode()&(fs.ModeDevice|fs.ModeNamedPipe) == 0 {
		vm.Reserve(int(info.Size()), 1)
		return os.ReadFile(name)
	}
	endless, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = endless.Close() }() // nothing was written
	return io.ReadAll(&meteredReader{Reader: endless})
}
