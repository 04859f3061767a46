package rays

import (
	"cmp"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// A Ray over any group lists its entries other than 𝟘, from the last column to
// the first. The first value is 𝟙.
type Ray[E any] []Pair[E]

// A Pair is an entry of a [Ray].
type Pair[E any] struct {
	Col   int
	Value E
}

// NewRay returns a ray, given as a [cone.Sink] gets it, and about how many bytes it takes.
func NewRay[E any](group cone.Group[E], support []int32, values []E) (Ray[E], int64) {
	ray := make(Ray[E], len(support))
	for k, j := range support {
		ray[k] = Pair[E]{int(j), values[k]}
	}
	slices.SortFunc(ray, func(a, b Pair[E]) int { return cmp.Compare(b.Col, a.Col) })
	// The list that holds the ray is copied as it grows, and once more to be sorted.
	scale, bytes := ray[0].Value, int64(96)
	for k := range ray {
		ray[k].Value = group.Div(ray[k].Value, scale)
		bytes += 8 + group.Size(ray[k].Value)
	}
	return ray, bytes
}

// At returns the value in a column, or false for 𝟘.
func (r Ray[E]) At(col int) (value E, ok bool) {
	k, ok := slices.BinarySearchFunc(r, col, func(p Pair[E], col int) int { return cmp.Compare(col, p.Col) })
	if ok {
		value = r[k].Value
	}
	return value, ok
}

// A List is a [Store] for rays over any group.
type List[E any] struct {
	control *parallel.Control
	group   cone.Group[E]
	parts   []listPart[E]
}

type listPart[E any] struct {
	list *List[E]
	rays []Ray[E]
}

// NewList returns an empty list for so many workers.
func NewList[E any](c *parallel.Control, group cone.Group[E], workers int) *List[E] {
	return &List[E]{c, group, make([]listPart[E], workers)}
}

// Sink returns where a worker adds its rays.
func (l *List[E]) Sink(worker int) cone.Sink[E] {
	l.parts[worker].list = l
	return &l.parts[worker]
}

func (p *listPart[E]) Add(support []int32, values []E) {
	ray, bytes := NewRay(p.list.group, support, values)
	// Exact arithmetic makes garbage, and the collector lets that grow as large as what is kept.
	p.list.control.Reserve(2 * bytes)
	p.rays = append(p.rays, ray)
}

// Sorted returns the rays in canonical order. Each worker's are sorted apart, and then merged in pairs.
func (l *List[E]) Sorted() ([]Ray[E], error) {
	parts := l.parts
	err := l.control.Each(len(parts), len(parts), func(k int) { slices.SortFunc(parts[k].rays, l.compare) })
	for len(parts) > 1 && err == nil {
		pairs, rest := len(parts)/2, (len(parts)+1)/2
		err = l.control.Each(pairs, pairs, func(k int) {
			parts[k].rays, parts[rest+k].rays = l.merge(parts[k].rays, parts[rest+k].rays), nil
		})
		parts = parts[:rest]
	}
	return parts[0].rays, err
}

func (l *List[E]) merge(a, b []Ray[E]) []Ray[E] {
	merged := make([]Ray[E], 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		if l.compare(a[0], b[0]) > 0 {
			a, b = b, a
		}
		merged, a = append(merged, a[0]), a[1:]
	}
	return append(append(merged, a...), b...)
}

func (l *List[E]) compare(a, b Ray[E]) int {
	l.control.Check()
	return slices.CompareFunc(a, b, func(x, y Pair[E]) int {
		if x.Col != y.Col {
			return cmp.Compare(x.Col, y.Col)
		}
		return l.group.Cmp(x.Value, y.Value)
	})
}
