package main

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/doc"
	"go/doc/comment"
	"go/printer"
	"go/token"
	"slices"
	"strings"
)

// referenceFile is the path of the reference page from the catalog's directory.
const referenceFile = "../../../../../docs/reference.md"

const referenceHead = `<!-- Generated from the doc comments by go generate ./kernel/repl/internal/library/catalog. DO NOT EDIT. -->

# Reference

Every public name of the packages that a cell can use without an import. In a notebook, Shift-Tab or a cell such as
` + "`tropical.Solve?`" + ` shows the same text.
`

// A reference is the page being written, at one of its packages.
type reference struct {
	bytes.Buffer
	*loaded
	all []*loaded
}

// referencePage returns one Markdown page that documents the packages.
func referencePage(pkgs []*loaded) []byte {
	r := &reference{all: pkgs}
	r.WriteString(referenceHead + "\n| Package | Purpose |\n|---|---|\n")
	for _, p := range pkgs {
		fmt.Fprintf(r, "| [%s](#%[1]s) | %s |\n", p.Name(), strings.ReplaceAll(p.docs.Synopsis(p.docs.Doc), "|", `\|`))
	}
	for _, r.loaded = range pkgs {
		fmt.Fprintf(r, "\n## %s\n\n`import %q`\n", r.Name(), r.Path)
		r.prose(r.docs.Doc)
		r.index()
		r.values(r.docs.Consts, r.docs.Vars)
		r.funcs(r.functions())
		for _, t := range r.docs.Types {
			r.heading(t.Name)
			r.declaration(t.Decl, t.Doc)
			r.values(t.Consts, t.Vars)
			r.funcs(t.Methods)
		}
	}
	return r.Bytes()
}

// functions returns the package's functions, constructors included, by name.
func (r *reference) functions() []*doc.Func {
	funcs := slices.Clone(r.docs.Funcs)
	for _, t := range r.docs.Types {
		funcs = append(funcs, t.Funcs...)
	}
	slices.SortFunc(funcs, func(a, b *doc.Func) int { return strings.Compare(a.Name, b.Name) })
	return funcs
}

func (r *reference) index() {
	link := func(text, name string) string { return fmt.Sprintf("[%s](%s)", text, anchor(r.Name()+name)) }
	links := func(funcs []*doc.Func) string {
		var all []string
		for _, f := range funcs {
			all = append(all, link(f.Name, qualifiedName(f)))
		}
		return strings.Join(all, ", ")
	}
	fmt.Fprintf(r, "\n| Type | Functions and methods |\n|---|---|\n| | %s |\n", links(r.functions()))
	for _, t := range r.docs.Types {
		fmt.Fprintf(r, "| %s | %s |\n", link(t.Name, t.Name), links(t.Methods))
	}
}

// anchor returns the link to the heading of a dotted name, as GitHub makes it.
func anchor(name string) string { return "#" + strings.ToLower(strings.ReplaceAll(name, ".", "")) }

func qualifiedName(f *doc.Func) string {
	if f.Recv == "" {
		return f.Name
	}
	return strings.TrimPrefix(f.Recv, "*") + "." + f.Name
}

func (r *reference) heading(name string) { fmt.Fprintf(r, "\n### %s.%s\n", r.Name(), name) }

func (r *reference) funcs(funcs []*doc.Func) {
	for _, f := range funcs {
		r.heading(qualifiedName(f))
		r.declaration(f.Decl, f.Doc)
	}
}

func (r *reference) values(consts, vars []*doc.Value) {
	for _, group := range slices.Concat(consts, vars) {
		r.declaration(group.Decl, group.Doc)
	}
}

func (r *reference) declaration(decl ast.Decl, text string) {
	r.WriteString("\n```go\n")
	printDeclaration(&r.Buffer, r.fset, decl)
	r.WriteString("\n```\n")
	r.prose(text)
}

func printDeclaration(to *bytes.Buffer, fset *token.FileSet, decl ast.Decl) {
	config := printer.Config{Mode: printer.UseSpaces, Tabwidth: 4}
	_ = config.Fprint(to, fset, decl) // a Buffer takes any write, and decl was parsed
}

func (r *reference) prose(text string) {
	if text == "" {
		return
	}
	p := r.docs.Printer()
	p.HeadingLevel = 4
	p.HeadingID = func(*comment.Heading) string { return "" }
	p.DocLinkURL = r.linkTarget
	r.WriteString("\n")
	r.Write(p.Markdown(r.docs.Parser().Parse(text)))
}

func (r *reference) linkTarget(link *comment.DocLink) string {
	for _, p := range r.all {
		if link.ImportPath != p.Path && (link.ImportPath != "" || p != r.loaded) {
			continue
		}
		// Constants and variables have no heading of their own.
		for _, t := range p.docs.Types {
			if link.Recv == t.Name && !slices.ContainsFunc(t.Methods, func(m *doc.Func) bool { return m.Name == link.Name }) {
				return anchor(p.Name() + t.Name)
			}
			if declares(link.Name, t.Consts, t.Vars) {
				return anchor(p.Name() + t.Name)
			}
		}
		if declares(link.Name, p.docs.Consts, p.docs.Vars) {
			return anchor(p.Name())
		}
		return anchor(p.Name() + link.Recv + link.Name)
	}
	return link.DefaultURL("https://pkg.go.dev")
}

func declares(name string, consts, vars []*doc.Value) bool {
	return slices.ContainsFunc(slices.Concat(consts, vars), func(v *doc.Value) bool { return slices.Contains(v.Names, name) })
}
