package check

import (
	"errors"
	"fmt"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/catalog"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/spell"
)

var (
	unusedVariable = regexp.MustCompile(`^(declared and not used: \S+|\S+ declared and not used)$`)
	undefinedName  = regexp.MustCompile(`^undefined: (?:([^.\s]+)\.)?([^.\s]+)$`)
	// go/types tells two types of one name apart by where they were declared.
	namesake = regexp.MustCompile(`\) as \S+ value|mismatched types`)
)

// report receives the errors of go/types, and keeps those that matter in a notebook.
func (c *Cell) report(err error) {
	var fault types.Error
	if !errors.As(err, &fault) || unusedVariable.MatchString(fault.Msg) {
		return
	}
	if c.Result != nil && fault.Pos == c.Result.Pos() && strings.HasSuffix(fault.Msg, " is not used") {
		return // It is displayed.
	}
	if strings.HasPrefix(fault.Msg, "\t") {
		return // A second position for the error before.
	}
	c.faults = append(c.faults, source.Error{Pos: fault.Pos, Message: fault.Msg + c.hint(fault.Msg)})
}

// hint returns a suggestion to append to an error's message, or "".
func (c *Cell) hint(message string) string {
	match := undefinedName.FindStringSubmatch(message)
	if match == nil {
		return c.redefinitionHint(message)
	}
	qualifier, name := match[1], match[2]
	var candidates []string
	if qualifier == "" {
		if paths := catalog.Named(name); len(paths) > 0 {
			return fmt.Sprintf(" (add: import %q)", paths[0])
		}
		for known := range c.scope.names {
			candidates = append(candidates, known)
		}
		for known := range c.scope.preloaded {
			candidates = append(candidates, known)
		}
		for _, obj := range c.Info.Defs {
			if obj != nil && obj.Parent() != nil && obj.Name() != name {
				candidates = append(candidates, obj.Name())
			}
		}
		slices.Sort(candidates)
		candidates = append(candidates, types.Universe.Names()...)
	} else if n := c.lookup(qualifier); n != nil {
		if pkg, ok := n.Object.(*types.PkgName); ok {
			candidates = slices.DeleteFunc(slices.Clone(pkg.Imported().Scope().Names()), func(known string) bool {
				return !pkg.Imported().Scope().Lookup(known).Exported()
			})
		}
	}
	if nearest := spell.Nearest(name, candidates); nearest != "" && nearest != name {
		return fmt.Sprintf(" (did you mean %s?)", nearest)
	}
	return ""
}

// redefinitionHint explains "cannot use p (of type P) as P".
func (c *Cell) redefinitionHint(message string) string {
	if !namesake.MatchString(message) {
		return ""
	}
	for _, tv := range c.Info.Types {
		typ := tv.Type
		if pointer, ok := typ.(*types.Pointer); ok {
			typ = pointer.Elem()
		}
		named, ok := typ.(*types.Named)
		if !ok || named.Obj().Pkg() != c.scope.pkg {
			continue
		}
		name := named.Obj().Name()
		if live := c.lookup(name); live != nil && live.Object.Pos() > named.Obj().Pos() && strings.Count(message, name) > 1 {
			return fmt.Sprintf(" (%s was redefined: run again the cells that used the old one)", name)
		}
	}
	return ""
}
