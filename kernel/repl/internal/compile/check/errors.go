package check

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/spell"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// report receives the errors of go/types, and keeps those that matter in a notebook.
func (c *Cell) report(err error) {
	var fault types.Error
	if !errors.As(err, &fault) || fault.Soft && strings.Contains(fault.Msg, "declared and not used") {
		return
	}
	if strings.HasPrefix(fault.Msg, "\t") {
		return // A second position for the error before.
	}
	if n := len(c.faults); n > 0 && c.faults[n-1].Pos == fault.Pos && strings.HasPrefix(c.faults[n-1].Message, "use of package") {
		c.faults = c.faults[:n-1] // It only came of explaining this one.
	}
	message := fault.Msg
	if c.Result != nil && fault.Pos == c.Result.Pos() {
		if strings.HasSuffix(message, " is not used") {
			return // It is displayed.
		}
		message = strings.Replace(message, "in assignment to _ identifier", "as a result", 1)
	}
	c.faults = append(c.faults, source.Error{Pos: fault.Pos, Message: message})
}

// addHints gives each error that has a likely cause a summary that names it. The
// traceback has the fuller hints of package advice.
func (c *Cell) addHints() {
	for i, fault := range c.faults[:min(len(c.faults), maxHints)] {
		if hint := cmp.Or(c.spellingHint(fault.Message), c.operatorHint(fault), c.redefinitionHint(fault.Message)); hint != "" {
			c.faults[i].Summary = fault.Message + " (" + hint + ")"
		}
	}
}

const maxHints = 10

func (c *Cell) spellingHint(message string) string {
	name, ok := strings.CutPrefix(message, "undefined: ")
	if !ok || strings.Contains(name, " ") {
		return ""
	}
	var candidates []string
	if qualifier, member, ok := strings.Cut(name, "."); ok {
		name, candidates = member, c.exportedBy(qualifier)
	} else if paths := catalog.Named(name); len(paths) > 0 {
		return fmt.Sprintf("add: import %q", paths[0])
	} else {
		candidates = slices.AppendSeq(slices.Collect(maps.Keys(c.scope.names)), maps.Keys(c.scope.preloaded))
		for _, obj := range c.Info.Defs {
			if obj != nil && obj.Parent() != nil && obj.Name() != name {
				candidates = append(candidates, obj.Name())
			}
		}
		slices.Sort(candidates)
		candidates = append(candidates, types.Universe.Names()...)
	}
	if nearest := spell.Nearest(name, candidates); nearest != "" && nearest != name {
		return fmt.Sprintf("did you mean %s?", nearest)
	}
	return ""
}

func (c *Cell) exportedBy(qualifier string) []string {
	if n := c.lookup(qualifier); n != nil {
		if pkg, ok := n.Object.(*types.PkgName); ok {
			return slices.DeleteFunc(pkg.Imported().Scope().Names(), func(name string) bool { return !token.IsExported(name) })
		}
	}
	return nil
}

// operatorHint is for those who write matrices as they would on paper.
func (c *Cell) operatorHint(fault source.Error) string {
	tropical := false
	for e, tv := range c.Info.Types {
		if named, ok := tv.Type.(*types.Named); ok && e.Pos() == fault.Pos && named.Obj().Pkg() != nil {
			obj := named.Obj()
			tropical = tropical || obj.Pkg().Name() == "tropical" && (obj.Name() == "Matrix" || obj.Name() == "Scalar")
		}
	}
	switch {
	case tropical && strings.Contains(fault.Message, "cannot index"):
		return "an entry is A.At(i, j), counting from 0"
	case tropical && strings.HasPrefix(fault.Message, "invalid operation"):
		return "write A.Add(B) for ⊕, A.Mul(B) for ⊗, A.Leq(B) for ≤ and A.Equal(B) for ="
	}
	return ""
}

// redefinitionHint explains "cannot use p (of type P) as P".
func (c *Cell) redefinitionHint(message string) string {
	if !strings.Contains(message, "cannot use") && !strings.Contains(message, "mismatched types") {
		return ""
	}
	for _, tv := range c.Info.Types {
		typ := tv.Type
		if signature, ok := typ.(*types.Signature); ok && signature.Params().Len() > 0 {
			typ = signature.Params().At(0).Type()
		}
		if pointer, ok := typ.(*types.Pointer); ok {
			typ = pointer.Elem()
		}
		named, ok := typ.(*types.Named)
		if !ok || named.Obj().Pkg() != c.scope.pkg {
			continue
		}
		name := named.Obj().Name()
		if live := c.lookup(name); live != nil && live.Object.Pos() > named.Obj().Pos() && strings.Count(message, name) > 1 {
			return fmt.Sprintf("%s was redefined: run again the cells that used the old one", name)
		}
	}
	return ""
}
