package catalog

import (
	"bytes"
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"math/bits"
	"os"
	"runtime"
	"sync"
	"unicode"

	"golang.org/x/tools/go/gcexportdata"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
)

// NewImporter returns an importer of the catalog's packages, by any path that
// [Resolve] accepts. It reads a package when first asked for it, and from then
// on returns the same one. Imported objects have no positions.
func NewImporter(fset *token.FileSet) types.Importer {
	return &importer{fset: fset, seen: map[string]*types.Package{}, imported: map[string]*types.Package{}}
}

type importer struct {
	mu       sync.Mutex
	fset     *token.FileSet
	seen     map[string]*types.Package // also those known only through another's API
	imported map[string]*types.Package
}

func (im *importer) Import(importPath string) (*types.Package, error) {
	path, err := Resolve(importPath)
	if err != nil {
		return nil, err
	}
	im.mu.Lock()
	defer im.mu.Unlock()
	if im.imported[path] == nil {
		p, _ := manifest.Lookup(path)
		pkg, err := im.read(p)
		if err != nil {
			return nil, fmt.Errorf("reading the types of %s: %w", path, err)
		}
		im.imported[path] = pkg
	}
	return im.imported[path], nil
}

func (im *importer) read(p manifest.Package) (*types.Package, error) {
	export, err := unpack(p.TypesFile())
	if err != nil {
		return nil, err
	}
	if im.seen[p.Path] == nil {
		im.seen[p.Path] = types.NewPackage(p.Path, p.Name())
	}
	declareLocalConstants(im.seen[p.Path])
	pkg, err := gcexportdata.Read(bytes.NewReader(export), im.fset, im.seen, p.Path)
	if err != nil || p.Only == nil {
		return pkg, err
	}
	part := types.NewPackage(p.Path, p.Name())
	for _, name := range p.Only {
		part.Scope().Insert(pkg.Scope().Lookup(name))
	}
	part.MarkComplete()
	return part, nil
}

// declareLocalConstants declares the constants whose values depend on where the
// kernel runs, or on the Go that built it. The export data has those of the machine
// that generated it, and reading it keeps what is already declared.
func declareLocalConstants(pkg *types.Package) {
	declare := func(name string, kind types.BasicKind, value constant.Value) {
		pkg.Scope().Insert(types.NewConst(token.NoPos, pkg, name, types.Typ[kind], value))
	}
	switch pkg.Path() {
	case "math":
		declare("MaxInt", types.UntypedInt, constant.MakeInt64(math.MaxInt))
		declare("MinInt", types.UntypedInt, constant.MakeInt64(math.MinInt))
		declare("MaxUint", types.UntypedInt, constant.MakeUint64(math.MaxUint))
	case "math/bits":
		declare("UintSize", types.UntypedInt, constant.MakeInt64(bits.UintSize))
	case "strconv":
		declare("IntSize", types.UntypedInt, constant.MakeInt64(bits.UintSize))
	case "runtime":
		declare("GOOS", types.String, constant.MakeString(runtime.GOOS))
		declare("GOARCH", types.String, constant.MakeString(runtime.GOARCH))
	case "unicode":
		declare("Version", types.UntypedString, constant.MakeString(unicode.Version))
	case "path/filepath":
		declare("Separator", types.UntypedRune, constant.MakeInt64(os.PathSeparator))
		declare("ListSeparator", types.UntypedRune, constant.MakeInt64(os.PathListSeparator))
	case "os":
		declare("PathSeparator", types.UntypedRune, constant.MakeInt64(os.PathSeparator))
		declare("PathListSeparator", types.UntypedRune, constant.MakeInt64(os.PathListSeparator))
		declare("DevNull", types.UntypedString, constant.MakeString(os.DevNull))
		for name, flag := range map[string]int{
			"O_RDONLY": os.O_RDONLY, "O_WRONLY": os.O_WRONLY, "O_RDWR": os.O_RDWR, "O_APPEND": os.O_APPEND,
			"O_CREATE": os.O_CREATE, "O_EXCL": os.O_EXCL, "O_SYNC": os.O_SYNC, "O_TRUNC": os.O_TRUNC,
		} {
			declare(name, types.Int, constant.MakeInt64(int64(flag)))
		}
	}
}
