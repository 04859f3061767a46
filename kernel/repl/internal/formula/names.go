package formula

import (
	"math/big"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical"
)

// A Notebook is what formulas know of the cells around them.
type Notebook struct {
	// Lookup returns the value of a variable or constant.
	Lookup func(name string) (value any, found bool)
	// Names returns the names that Lookup finds, for hints on spelling.
	Names func() []string
	// Reserved reports whether no variable may have the name.
	Reserved func(name string) bool
}

// hat is the combining accent of B̂.
const hat = "\u0302"

var (
	withoutHats = strings.NewReplacer(hat, "hat", "Â", "Ahat")
	numbered    = regexp.MustCompile(`^(.*\pL)_?(\d+)$`)
)

// spellings returns the Go names that a written name may stand for, the nearest
// first. Go has neither subscripts nor accents, so H₁ is H1 or H_1, and B̂ is Bhat.
func spellings(written string) []string {
	name := strings.Map(func(r rune) rune {
		if '₀' <= r && r <= '₉' {
			return r - '₀' + '0'
		}
		return r
	}, withoutHats.Replace(written))
	all := []string{name}
	if match := numbered.FindStringSubmatch(name); match != nil {
		all = append(all, match[1]+match[2], match[1]+"_"+match[2])
	}
	if strings.Contains(written, "Â") {
		all = append(all, written)
	}
	return all
}

// A variable is a value of the notebook under its Go name.
type variable struct {
	name    string
	defined bool
	// content is a Matrix, a Scalar, a *big.Rat for any number of Go's, or else of no use in a formula.
	content any
}

func (v variable) isMatrix() bool { _, ok := v.content.(tropical.Matrix); return ok }

func (v variable) isNumber() bool {
	switch v.content.(type) {
	case tropical.Scalar, *big.Rat:
		return true
	}
	return false
}

// A scope finds variables, and asks the notebook for each only once.
type scope struct {
	Notebook
	known map[string]variable
}

func newScope(notebook Notebook) *scope { return &scope{notebook, map[string]variable{}} }

// find returns the variable that a name, or a path such as solution.S, stands for.
func (s *scope) find(written string) variable {
	root, path, _ := strings.Cut(written, ".")
	names := spellings(root)
	for _, name := range names {
		v, asked := s.known[name]
		if !asked {
			v.name = name
			v.content, v.defined = s.Lookup(name)
			s.known[name] = v
		}
		if v.defined {
			v.content, v.defined = follow(reflect.ValueOf(v.content), path)
			return v
		}
	}
	return variable{name: names[0]}
}

// follow returns the field of v that a path leads to, with a number as a *big.Rat.
func follow(v reflect.Value, path string) (content any, found bool) {
	for name := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' }) {
		if v = reflect.Indirect(v); v.Kind() != reflect.Struct {
			return nil, false
		}
		field, ok := v.Type().FieldByName(name)
		if !ok || !field.IsExported() || len(field.Index) > 1 {
			return nil, false
		}
		v = v.Field(field.Index[0])
	}
	switch {
	case !v.IsValid(), v.Kind() == reflect.Pointer && v.IsNil():
		return nil, true
	case v.CanInt():
		return big.NewRat(v.Int(), 1), true
	case v.CanUint():
		return new(big.Rat).SetUint64(v.Uint()), true
	case v.CanFloat():
		// A float32 too is the decimal that it prints as.
		decimal, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits()), 64)
		// An infinity is the 𝟘 of the semifield that accepts it.
		for _, field := range []tropical.Semifield{tropical.MaxPlus, tropical.MinPlus} {
			if x, err := field.Float(decimal); err == nil {
				if r, finite := x.Rat(); finite {
					return r, true
				}
				return x, true
			}
		}
	}
	if n, ok := v.Interface().(*big.Int); ok {
		return new(big.Rat).SetInt(n), true
	}
	return v.Interface(), true
}

// usable reports whether a name alone is a factor: a matrix, a number or I.
func (s *scope) usable(name string) bool {
	v := s.find(name)
	return v.isMatrix() || v.isNumber() || !v.defined && lex.NameKey(name) == "I"
}

// products returns up to two ways to read a word as a product of shorter names, as AS is A S.
func (s *scope) products(word string) (ways [][]string) {
	const longest = 24 // bytes
	if len(word) > longest || strings.Contains(word, ".") {
		return nil
	}
	dead := map[string]bool{}
	var search func(factors []string, rest string)
	search = func(factors []string, rest string) {
		before := len(ways)
		if len(factors) > 0 && s.usable(rest) {
			ways = append(ways, append(factors[:len(factors):len(factors)], rest))
		}
		for at, r := range rest {
			if at > 0 && len(ways) < 2 && unicode.IsLetter(r) && !dead[rest[at:]] && s.usable(rest[:at]) {
				search(append(factors[:len(factors):len(factors)], rest[:at]), rest[at:])
			}
		}
		dead[rest] = len(ways) == before
	}
	search(nil, word)
	return ways
}

// cutMatrix splits a word such as Ax into the name of a matrix and one more letter, if it is of that form.
func (s *scope) cutMatrix(word string) (matrix, letter string) {
	r, size := utf8.DecodeLastRuneInString(word)
	if at := len(word) - size; at > 0 && unicode.IsLetter(r) && s.find(word[:at]).isMatrix() {
		return word[:at], word[at:]
	}
	return "", ""
}
