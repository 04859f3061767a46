package box

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A few things fmt learns of its operands by reflection, where a Box cannot
// answer for its value. These functions prepare the arguments of a call so
// that the result is the same.

// Operands prepares the operands of Print, which puts no space beside a string.
func Operands(operands []any) []any {
	prepared := slices.Clone(operands)
	for i, operand := range operands {
		if b, ok := operand.(Box); ok && b.Type.Kind == reflect.String {
			prepared[i] = fmt.Sprintf("%v", b)
		}
	}
	return prepared
}

// Verbs prepares the arguments of Printf, for %T, %p, %w, a width given by an
// operand, and operands left over.
func Verbs(format string, operands []any) (string, []any) {
	if !slices.ContainsFunc(operands, func(operand any) bool { _, ok := operand.(Box); return ok }) {
		return format, operands
	}
	operands = slices.Clone(operands)
	var rewritten strings.Builder
	widths := map[int]Box{} // the operands taken out of their boxes
	resume, resumeAt := "", 0
	next, indexed, inDirective := 0, false, false
	for i := 0; i < len(format); {
		r, size := utf8.DecodeRuneInString(format[i:])
		text := format[i : i+size]
		var b Box
		if next >= 0 && next < len(operands) {
			b, _ = operands[next].(Box)
		}
		switch {
		case !inDirective || r == '%':
			inDirective = !inDirective && r == '%'
		case strings.ContainsRune("+-# .0123456789", r):
		case r == '[':
			index, _, _ := strings.Cut(format[i+1:], "]")
			if n, err := strconv.Atoi(index); err == nil && i+len(index)+2 <= len(format) {
				next, indexed, text = n-1, true, format[i:i+len(index)+2]
				size = len(text)
				if width, ok := widths[next]; ok { // It is wanted again, with its type.
					operands = append(operands, width)
					resume, resumeAt = fmt.Sprintf("%%.0[%d]T", n), n // Prints nothing, and counts on from n.
					next, text = len(operands)-1, fmt.Sprintf("[%d]", len(operands))
				}
			}
		case r == '*':
			if b.Type != nil && b.Type.Integer() {
				operands[next], widths[next] = b.Data, b
			}
			next++
		default:
			switch {
			case b.Type == nil:
			case r == 'T':
				text = string(verbType)
			case r == 'p':
				text = string(verbPointer)
			case r == 'w' && !has[func() string](b, "Error"):
				operands[next] = notAnError{b}
				text = "v"
			}
			if next, inDirective = next+1, false; resume != "" {
				text, next, resume = text+resume, resumeAt, ""
			}
		}
		rewritten.WriteString(text)
		i += size
	}
	if !indexed && !inDirective && next < len(operands) {
		rewritten.WriteString(strings.ReplaceAll(extra(operands[next:]), "%", "%%"))
		operands = operands[:next]
	}
	return rewritten.String(), operands
}

// notAnError prints as fmt does an operand of %w that is no error.
type notAnError struct{ Box }

func (n notAnError) Format(state fmt.State, _ rune) {
	printer{state: state, verb: 'w'}.badVerb(n.Type, reflect.ValueOf(n.Data))
}

// extra returns fmt's complaint about operands that no verb has used.
func extra(operands []any) string {
	texts := make([]string, len(operands))
	for i, operand := range operands {
		switch operand := operand.(type) {
		case nil:
			texts[i] = "<nil>"
		case Box:
			texts[i] = fmt.Sprintf("%s=%v", operand.Type.String(), operand)
		default:
			texts[i] = fmt.Sprintf("%T=%[1]v", operand)
		}
	}
	return "%!(EXTRA " + strings.Join(texts, ", ") + ")"
}

// Targets prepares the operands of Scan, which are pointers.
func Targets(operands []any) []any {
	prepared := make([]any, len(operands))
	for i, operand := range operands {
		if b, ok := operand.(Box); ok && has[func(fmt.ScanState, rune) error](b, "Scan") {
			prepared[i] = b
		} else {
			prepared[i] = Bare(operand)
		}
	}
	return prepared
}
