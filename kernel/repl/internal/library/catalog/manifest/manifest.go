// Package manifest is the one list of the packages that cells can import. It
// stands apart from package catalog so that the generator builds even when the
// generated code does not.
package manifest

import (
	"slices"
	"strings"
)

// Module is the import path of this module.
const Module = "github.com/tropkernel/tropkernel"

// A Package is a package that cells can import.
type Package struct {
	Path      string
	Preloaded bool     // usable without an import
	Only      []string // if not nil, the only names on offer
	// Unlisted packages came after release 0.1.0. The error for a missing package
	// leaves them out, since saved notebooks hold its text and are checked against it.
	Unlisted bool
}

// Packages lists them all. After changing it, run go generate in package catalog.
var Packages = []Package{
	{Path: Module + "/tropical", Preloaded: true},
	{Path: Module + "/tropical/sysfile", Preloaded: true},
	{Path: Module + "/display", Preloaded: true},
	{Path: Module + "/exercise", Preloaded: true},
	{Path: "bufio"},
	{Path: "bytes"},
	{Path: "cmp"},
	{Path: "container/heap"},
	{Path: "container/list"},
	{Path: "container/ring"},
	{Path: "context"},
	{Path: "crypto/sha256"},
	{Path: "encoding"},
	{Path: "encoding/base64"},
	// The rest of encoding/binary inspects types by reflection.
	{Path: "encoding/binary", Only: []string{
		"AppendUvarint", "AppendVarint", "BigEndian", "ByteOrder", "LittleEndian", "MaxVarintLen64",
		"PutUvarint", "PutVarint", "ReadUvarint", "ReadVarint", "Uvarint", "Varint",
	}},
	{Path: "encoding/csv"},
	{Path: "encoding/hex"},
	{Path: "encoding/json"},
	{Path: "errors"},
	{Path: "fmt", Preloaded: true},
	{Path: "hash"},
	{Path: "hash/crc32"},
	{Path: "hash/fnv"},
	{Path: "html"},
	{Path: "image"},
	{Path: "image/color"},
	{Path: "image/png"},
	{Path: "io"},
	{Path: "io/fs"},
	{Path: "iter"},
	{Path: "log"},
	{Path: "maps"},
	{Path: "math"},
	{Path: "math/big"},
	{Path: "math/bits"},
	{Path: "math/cmplx"},
	{Path: "math/rand"},
	{Path: "math/rand/v2"},
	{Path: "os"},
	{Path: "path"},
	{Path: "path/filepath"},
	// The rest of reflect would show the interpreter's types, not the cell's.
	{Path: "reflect", Only: []string{
		"DeepEqual", "Kind", "Type", "TypeOf",
		"Array", "Bool", "Chan", "Complex128", "Complex64", "Float32", "Float64", "Func", "Int", "Int16", "Int32",
		"Int64", "Int8", "Interface", "Invalid", "Map", "Pointer", "Ptr", "Slice", "String", "Struct", "Uint",
		"Uint16", "Uint32", "Uint64", "Uint8", "Uintptr",
	}},
	{Path: "regexp"},
	// The rest of runtime would show or disturb the kernel itself.
	{Path: "runtime", Only: []string{
		"Error", "GC", "GOARCH", "GOMAXPROCS", "GOOS", "Goexit", "Gosched", "KeepAlive",
		"MemStats", "NumCPU", "NumGoroutine", "PanicNilError", "ReadMemStats", "Version",
	}},
	{Path: "slices"},
	{Path: "sort"},
	{Path: "strconv"},
	{Path: "strings"},
	{Path: "sync"},
	{Path: "sync/atomic"},
	{Path: "text/tabwriter"},
	{Path: "time"},
	{Path: "unicode"},
	{Path: "unicode/utf16"},
	{Path: "unicode/utf8"},

	{Path: "crypto/rand", Unlisted: true}, // after math/rand, which a bare rand suggests
	{Path: "flag", Unlisted: true},
	{Path: "io/ioutil", Unlisted: true},
}

// Lookup finds a package by its full import path.
func Lookup(path string) (Package, bool) {
	i := slices.IndexFunc(Packages, func(p Package) bool { return p.Path == path })
	if i < 0 {
		return Package{}, false
	}
	return Packages[i], true
}

// Own reports whether the package belongs to this module.
func (p Package) Own() bool { return strings.HasPrefix(p.Path, Module+"/") }

// Name returns the name in the package's package clause.
func (p Package) Name() string {
	path := strings.TrimSuffix(p.Path, "/v2")
	return path[strings.LastIndexByte(path, '/')+1:]
}

// ShortPath returns the shortest path that imports the package in a cell.
func (p Package) ShortPath() string {
	if p.Own() {
		return p.Name()
	}
	return p.Path
}

// Offers reports whether cells may use the package's exported name.
func (p Package) Offers(name string) bool { return p.Only == nil || slices.Contains(p.Only, name) }

// TypesFile returns the name of the file that holds the package's export data.
func (p Package) TypesFile() string { return p.file("types") }

// DocsFile returns the name of the file that holds the package's doc comments.
func (p Package) DocsFile() string { return p.file("docs") }

func (p Package) file(kind string) string {
	dir := "data/std/"
	if p.Own() {
		dir = "data/own/"
	}
	return dir + strings.ReplaceAll(p.ShortPath(), "/", "-") + "." + kind + ".gz"
}
