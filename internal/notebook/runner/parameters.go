package runner

import (
	"context"
	"encoding/json"
	"fmt"
	"go/parser"
	"go/token"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/notebook"
	"github.com/tropkernel/tropkernel/tropical"
)

// A Parameter overrides a variable of the cell tagged "parameters".
type Parameter struct {
	Name, Value string
}

// ParseParameters reads arguments of the form NAME=VALUE. Of several with one
// name, the last counts.
func ParseParameters(args []string) ([]Parameter, error) {
	var parameters []Parameter
	for _, arg := range args {
		name, value, ok := strings.Cut(arg, "=")
		if !ok {
			return nil, fmt.Errorf("the parameter %q should have the form NAME=VALUE", arg)
		}
		if !token.IsIdentifier(name) || name == "_" {
			return nil, fmt.Errorf("the parameter's name %q is not a Go variable name", name)
		}
		parameters = slices.DeleteFunc(parameters, func(p Parameter) bool { return p.Name == name })
		parameters = append(parameters, Parameter{Name: name, Value: value})
	}
	return parameters, nil
}

// placeParameters puts the cell for the parameters where papermill would, and
// returns its index, or -1 if there are none. Its source is written when the
// run reaches it, since only then are the variables' types known.
func placeParameters(nb *notebook.Notebook, opts Options) int {
	if len(opts.Parameters) == 0 {
		return -1
	}
	values := notebook.Object{}
	for _, p := range opts.Parameters {
		values[p.Name] = guess(p.Value)
	}
	record := notebook.Object{}
	if old, ok := nb.Metadata["papermill"].(notebook.Object); ok {
		maps.Copy(record, old)
	}
	record["parameters"] = values
	if nb.Metadata == nil {
		nb.Metadata = notebook.Object{}
	}
	nb.Metadata["papermill"] = record

	cell := notebook.Cell{Type: notebook.Code, ID: tagInjected, Metadata: notebook.Tags(tagInjected)}
	if at := nb.Tagged(tagInjected); at >= 0 {
		cell.ID = nb.Cells[at].ID
		nb.Cells[at] = cell
		return at
	}
	at := nb.Tagged(TagParameters) + 1
	if at == 0 {
		opts.Warn(`no cell is tagged "parameters", so the parameters go first, and a later cell may overwrite them`)
	}
	nb.Insert(at, cell)
	return at
}

// assignments writes the source of the injected cell. A variable keeps its
// type, so "-p rate=1" leaves a float64 a float64, and "-p id=007" a string.
func assignments(ctx context.Context, session Session, opts Options) (string, error) {
	lines := []string{"// Parameters"}
	for _, p := range opts.Parameters {
		typeName, declared := Text(ctx, session, fmt.Sprintf(`fmt.Sprintf("%%T", %s)`, p.Name))
		if !declared {
			opts.Warn(fmt.Sprintf("the parameters cell has no variable %s, so it is declared anew", p.Name))
			lines = append(lines, p.Name+" := "+literal(guess(p.Value)))
			continue
		}
		value, err := expression(p, typeName)
		if err != nil {
			return "", fmt.Errorf("parameter %s has type %s, and %q is not %w", p.Name, typeName, p.Value, err)
		}
		if _, variable := Text(ctx, session, `fmt.Sprintf("%T", &`+p.Name+")"); variable {
			lines = append(lines, p.Name+" = "+value)
		} else {
			lines = append(lines, "const "+p.Name+" = "+value)
		}
	}
	return strings.Join(lines, "\n"), nil
}

// Text returns the value of an expression of type string, if the session can evaluate it.
func Text(ctx context.Context, session Session, expr string) (string, bool) {
	bundle, err := session.Evaluate(ctx, expr+` + ""`)
	return bundle["text/plain"], err == nil
}

// wanted is what a parameter's value should have been.
type wanted string

func (w wanted) Error() string { return string(w) }

// expression turns a parameter's value into Go code of the named type.
func expression(p Parameter, typeName string) (string, error) {
	value := guess(p.Value)
	number, isNumber := value.(json.Number)
	switch strings.TrimRight(typeName, "0123456789") {
	case "string":
		return strconv.Quote(p.Value), nil
	case "bool":
		if _, ok := value.(bool); !ok {
			return "", wanted("true or false")
		}
	case "int", "uint":
		if !isNumber || strings.ContainsAny(string(number), ".e") {
			return "", wanted("a whole number")
		}
	case "float":
		if !isNumber {
			return "", wanted("a finite number")
		}
		if !strings.ContainsAny(string(number), ".e") {
			return string(number) + ".0", nil // so that a constant stays a floating-point one
		}
	case "tropical.Matrix":
		return fmt.Sprintf("%s.Semifield().MustParse(%q)", p.Name, p.Value), nil
	case "tropical.Scalar":
		return fmt.Sprintf("%s.Semifield().MustParseScalar(%q)", p.Name, p.Value), nil
	case "tropical.Semifield":
		if semifield, err := tropical.ParseSemifield(p.Value); err == nil {
			return semifieldNames[semifield], nil
		}
		fallthrough
	default:
		if _, err := parser.ParseExpr(p.Value); err != nil {
			return "", wanted("a Go expression")
		}
		return p.Value, nil
	}
	return literal(value), nil
}

var semifieldNames = map[tropical.Semifield]string{
	tropical.MaxPlus: "tropical.MaxPlus", tropical.MinPlus: "tropical.MinPlus",
	tropical.MaxTimes: "tropical.MaxTimes", tropical.MinTimes: "tropical.MinTimes",
}

// guess reads a value as papermill does: a bool, a json.Number or else a string.
func guess(value string) any {
	switch value {
	case "true", "True":
		return true
	case "false", "False":
		return false
	}
	if n, ok := new(big.Int).SetString(value, 10); ok {
		return json.Number(n.String())
	}
	if f, err := strconv.ParseFloat(value, 64); err == nil && !math.IsInf(f, 0) && !math.IsNaN(f) {
		text := strconv.FormatFloat(f, 'g', -1, 64)
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return json.Number(text)
	}
	return value
}

func literal(value any) string {
	if text, ok := value.(string); ok {
		return strconv.Quote(text)
	}
	return fmt.Sprint(value)
}
