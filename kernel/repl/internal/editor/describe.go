package editor

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// A describer writes what Inspect shows of an object.
type describer struct {
	scope  *check.Scope
	sketch *check.Sketch
	full   bool
}

// qualify names packages as a cell does.
func qualify(pkg *types.Package) string {
	if pkg.Path() == "main" {
		return ""
	}
	return pkg.Name()
}

func typeString(t types.Type) string { return types.TypeString(t, qualify) }

// TypeOf returns the type of an object in a line: for a type, what kind it is,
// and for a package, its path.
func TypeOf(obj types.Object) string {
	switch obj := obj.(type) {
	case *types.PkgName:
		return fmt.Sprintf("%q", obj.Imported().Path())
	case *types.Builtin:
		return "func" + builtins[obj.Name()].signature
	case *types.TypeName:
		switch underlying := obj.Type().Underlying().(type) {
		case *types.Struct:
			return "struct"
		case *types.Interface:
			return "interface"
		case types.Type:
			return typeString(underlying)
		}
	}
	if obj.Type() == nil || obj.Type() == types.Typ[types.Invalid] {
		return ""
	}
	return typeString(obj.Type())
}

func paragraphs(texts ...string) string {
	for i := range texts {
		texts[i] = strings.TrimRight(texts[i], "\n")
	}
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), "\n\n")
}

func (d describer) describe(obj types.Object) string {
	switch obj := obj.(type) {
	case *types.PkgName:
		pkg := obj.Imported()
		head := fmt.Sprintf("package %s // import %q", pkg.Name(), pkg.Path())
		return paragraphs(head, catalog.Doc(pkg.Path(), ""), nameList("Declares", exported(pkg)))
	case *types.Builtin:
		b := builtins[obj.Name()]
		return paragraphs("func "+obj.Name()+b.signature, b.doc)
	case *types.Func:
		if declared := d.declaration(obj.Origin()); declared != nil && d.full {
			return paragraphs(declared.Doc, declared.Source)
		}
		return paragraphs(funcHead(obj), d.doc(obj.Origin()))
	case *types.TypeName:
		return paragraphs(d.typeHead(obj), d.doc(obj), methodList(obj.Type()))
	case *types.Const:
		return paragraphs(fmt.Sprintf("const %s %s = %v", qualified(obj), TypeOf(obj), obj.Val()), d.doc(obj))
	case *types.Var:
		return d.variable(obj)
	}
	return types.ObjectString(obj, qualify)
}

func (d describer) variable(v *types.Var) string {
	head := "var " + qualified(v)
	if v.IsField() {
		head = "field " + v.Name()
	}
	text := paragraphs(head+" "+TypeOf(v), d.doc(v.Origin()))
	if declared := d.declaration(v); declared != nil && d.full {
		text = paragraphs(text, declared.Source)
	}
	if t := declared(v.Type()); t != nil {
		text = paragraphs(text, d.doc(t))
	}
	return text
}

func qualified(obj types.Object) string {
	if pkg := obj.Pkg(); pkg != nil && qualify(pkg) != "" && obj.Parent() == pkg.Scope() {
		return pkg.Name() + "." + obj.Name()
	}
	return obj.Name()
}

// funcHead returns the declaration of a function without its body. As in the
// package's own documentation, its types go unqualified.
func funcHead(f *types.Func) string {
	within := func(pkg *types.Package) string {
		if f.Pkg() != nil && pkg.Path() == f.Pkg().Path() {
			return ""
		}
		return qualify(pkg)
	}
	name := qualified(f)
	if recv := f.Signature().Recv(); recv != nil {
		name = "(" + strings.TrimSpace(recv.Name()+" "+typeString(recv.Type())) + ") " + f.Name()
	}
	return "func " + name + strings.TrimPrefix(types.TypeString(f.Type(), within), "func")
}

func (d describer) typeHead(t *types.TypeName) string {
	if declared := d.declaration(t); declared != nil {
		return declared.Source
	}
	if t.Pkg() == nil {
		return "type " + t.Name() + " // predeclared"
	}
	head := "type " + typeString(t.Type()) + " "
	if t.IsAlias() {
		return head + "= " + typeString(types.Unalias(t.Type()))
	}
	structure, ok := t.Type().Underlying().(*types.Struct)
	if !ok {
		return head + TypeOf(t)
	}
	var fields string
	for field := range structure.Fields() {
		if field.Exported() || field.Pkg() == d.scope.Package() {
			fields += "\n    " + field.Name() + " " + TypeOf(field)
		}
	}
	if fields == "" {
		return head + "struct{ /* no exported fields */ }"
	}
	return head + "struct {" + fields + "\n}"
}

func methodList(t types.Type) string {
	var methods []types.Object
	for _, name := range memberNames(t) {
		if obj, _, _ := types.LookupFieldOrMethod(t, true, types.NewPackage("main", "main"), name); obj != nil && kindOf(obj) == "function" {
			methods = append(methods, obj)
		}
	}
	return nameList("Methods", methods)
}

func nameList(title string, objects []types.Object) string {
	var names []string
	for _, obj := range objects {
		names = append(names, obj.Name())
	}
	return Fill(title, names)
}

// Fill returns a title and words after it in lines that fit a tooltip, or "" if there are no words.
func Fill(title string, words []string) string {
	const width = 80
	if len(words) == 0 {
		return ""
	}
	lines := []string{title + ":"}
	for _, word := range words {
		if len(lines[len(lines)-1])+len(word) >= width {
			lines = append(lines, " ")
		}
		lines[len(lines)-1] += " " + word
	}
	return strings.Join(lines, "\n")
}

// declaration returns the top-level declaration of obj in a cell, or nil.
func (d describer) declaration(obj types.Object) *check.Name {
	if d.sketch == nil || obj.Pkg() != d.scope.Package() {
		return nil
	}
	return d.sketch.Declaration(obj)
}

func (d describer) doc(obj types.Object) string {
	if obj.Pkg() == nil {
		return ""
	}
	if declared := d.declaration(obj); declared != nil {
		return declared.Doc
	}
	owner := d.owner(obj)
	switch {
	case obj.Pkg() != d.scope.Package() && owner != nil:
		return catalog.Doc(obj.Pkg().Path(), owner.Name()+"."+obj.Name())
	case obj.Parent() == obj.Pkg().Scope():
		return catalog.Doc(obj.Pkg().Path(), obj.Name())
	case owner != nil && d.declaration(owner) != nil:
		return memberDoc(d.declaration(owner).Source, obj.Name())
	}
	return ""
}

// owner returns the top-level type that declares a field or method, or nil.
func (d describer) owner(member types.Object) types.Object {
	candidates := exported(member.Pkg())
	if member.Pkg() == d.scope.Package() && d.sketch != nil {
		candidates = d.sketch.Visible(token.NoPos)
	}
	for _, obj := range candidates {
		if t, ok := obj.(*types.TypeName); ok && !t.IsAlias() && declares(t.Type(), member) {
			return obj
		}
	}
	return nil
}

func declares(t types.Type, member types.Object) bool {
	if iface, ok := t.Underlying().(*types.Interface); ok {
		return slices.ContainsFunc(slices.Collect(iface.ExplicitMethods()), func(m *types.Func) bool { return m == member })
	}
	obj, path, _ := types.LookupFieldOrMethod(t, true, member.Pkg(), member.Name())
	return obj == member && len(path) == 1
}

// memberDoc returns the comments on a field or method in the source of a type.
func memberDoc(source, name string) string {
	file, _ := parser.ParseFile(token.NewFileSet(), "", "package p\n"+source, parser.ParseComments|parser.SkipObjectResolution)
	for node := range ast.Preorder(file) {
		field, ok := node.(*ast.Field)
		if ok && slices.ContainsFunc(field.Names, func(id *ast.Ident) bool { return id.Name == name }) {
			return paragraphs(field.Doc.Text(), field.Comment.Text())
		}
	}
	return ""
}

var builtins = map[string]struct{ signature, doc string }{
	"append":  {"(s []T, values ...T) []T", "Returns s with the values added at its end, in place if its capacity allows."},
	"cap":     {"(v T) int", "Returns the capacity of a slice, array or channel."},
	"clear":   {"(v T)", "Deletes all entries of a map, or zeroes all elements of a slice."},
	"close":   {"(c chan<- T)", "Marks a channel as having no more values to come."},
	"complex": {"(re, im Float) Complex", "Returns the complex number re + im·i."},
	"copy":    {"(dst, src []T) int", "Copies as many elements as both slices have, and returns how many."},
	"delete":  {"(m map[K]V, key K)", "Removes the entry with the key, if there is one."},
	"imag":    {"(z Complex) Float", "Returns the imaginary part of z."},
	"len":     {"(v T) int", "Returns the number of elements of a slice, array, map or channel, or of bytes in a string."},
	"make":    {"(T, size ...int) T", "Returns a new slice of a length and capacity, a new map, or a new channel with a buffer."},
	"max":     {"(x T, more ...T) T", "Returns the greatest of its arguments, or NaN if one is NaN."},
	"min":     {"(x T, more ...T) T", "Returns the least of its arguments, or NaN if one is NaN."},
	"new":     {"(T) *T", "Returns a pointer to a new variable: the zero value of a type, or a copy of a value."},
	"panic":   {"(v any)", "Stops the goroutine after its deferred calls, unless one of them recovers."},
	"print":   {"(values ...T)", "Writes its arguments to standard error. Prefer fmt.Print."},
	"println": {"(values ...T)", "Writes its arguments to standard error, with spaces and a newline. Prefer fmt.Println."},
	"real":    {"(z Complex) Float", "Returns the real part of z."},
	"recover": {"() any", "In a deferred function, ends the panic under way and returns its value; else returns nil."},
}
