package dd

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
)

// A generator is a vector x with what it does in every row, added or not.
type generator[E any] struct {
	support     []int32 // the columns where x is not 𝟘, rising
	values      []E     // x on those
	attained    []uint64
	top         []E      // (A ⊕ B)x, in the rows of left and right
	left, right cone.Set // the rows where that side attains the maximum
	bytes       int64
}

// generatorBytes is what a generator takes besides its slices' contents.
const generatorBytes = 256

// A mixer is one worker's scratch space for combinations z = x ⊕ weight⊗y.
type mixer[E any] struct {
	_       [64]byte // keeps the mixers on different cache lines
	system  *cone.System[E]
	added   cone.Set
	tangent *cone.Tangent

	weight       E
	fromX, fromY cone.Set // the rows where that part attains the maximum of z
	support      []int32
	attained     []uint64
	identity     []byte
	_            [64]byte
}

func newMixer[E any](s *cone.System[E], added cone.Set) *mixer[E] {
	const padding = 32
	sets := make(cone.Set, 2*s.Words+padding)
	return &mixer[E]{
		system: s, added: added, tangent: cone.NewTangent(&s.Shape), fromX: sets[:s.Words], fromY: sets[s.Words:][:s.Words],
		support: make([]int32, 0, padding), attained: make([]uint64, 0, padding),
	}
}

// isExtreme reports whether the combination of x and y that makes row tight is
// extreme in the cone of the added rows.
func (m *mixer[E]) isExtreme(x, y *generator[E], row int) bool {
	group := m.system.Group
	m.weight = group.Div(x.top[row], y.top[row])
	for w, added := range m.added {
		// Any other row that is tight in z is tight in one of its parts.
		m.compare(x, y, w, added&(x.left[w]&x.right[w]|y.left[w]&y.right[w]))
	}
	m.fromX.Add(row)
	m.fromY.Add(row)
	m.merge(x, y)
	return m.tangent.Root(m.support, m.attained) >= 0
}

// compare sets one word of fromX and fromY, for the given rows only.
func (m *mixer[E]) compare(x, y *generator[E], w int, rows uint64) {
	group := m.system.Group
	fromX, fromY := rows&(x.left[w]|x.right[w]), rows&(y.left[w]|y.right[w])
	for both := fromX & fromY; both != 0; both &= both - 1 {
		p := w<<6 + bits.TrailingZeros64(both)
		order := group.Cmp(x.top[p], group.Mul(y.top[p], m.weight))
		fromX &^= both & -both & uint64(order>>63)
		fromY &^= both & -both & uint64(-order>>63)
	}
	m.fromX[w], m.fromY[w] = fromX, fromY
}

// merge sets the support of z, and the rows that its columns attain.
func (m *mixer[E]) merge(x, y *generator[E]) {
	words, most := len(m.added), len(x.support)+len(y.support)
	support, attained := slices.Grow(m.support[:0], most)[:most], slices.Grow(m.attained[:0], most*words)[:most*words]
	size := 0
	for i, k := 0, 0; i < len(x.support) || k < len(y.support); size++ {
		inX := i < len(x.support) && (k == len(y.support) || x.support[i] <= y.support[k])
		inY := !inX || k < len(y.support) && x.support[i] == y.support[k]
		for w := range words {
			var rows uint64
			if inX {
				rows = x.attained[i*words+w] & m.fromX[w]
			}
			if inY {
				rows |= y.attained[k*words+w] & m.fromY[w]
			}
			attained[size*words+w] = rows
		}
		if inX {
			support[size] = x.support[i]
			i++
		}
		if inY {
			support[size] = y.support[k]
			k++
		}
	}
	m.support, m.attained = support[:size], attained[:size*words]
}

// identify returns the support and the tight rows of an extreme ray. They tell
// it from any other, since the tight rows connect its columns and fix their ratios.
func (m *mixer[E]) identify(support []int32, attained []uint64) []byte {
	id, words := binary.AppendUvarint(m.identity[:0], uint64(len(support))), len(m.added)
	for _, j := range support {
		id = binary.AppendUvarint(id, uint64(j))
	}
	for w, added := range m.added {
		var tight uint64
		for k, j := range support {
			tight |= attained[k*words+w] & m.system.Left(int(j))[w] & added
		}
		for k := range support {
			id = binary.AppendUvarint(id, attained[k*words+w]&tight)
		}
	}
	m.identity = id
	return id
}

// build returns the combination that isExtreme has just tested, scaled so that
// its first value is 𝟙, which keeps integers within the system's reach.
func (m *mixer[E]) build(x, y *generator[E]) *generator[E] {
	s, group, words := m.system, m.system.Group, m.system.Words
	for w := range words {
		m.compare(x, y, w, ^uint64(0))
	}
	m.merge(x, y)
	sets := append(make([]uint64, 2*words, 2*words+len(m.attained)), m.attained...)
	numbers := make([]E, len(m.support)+s.Rows)
	z := &generator[E]{
		support: slices.Clone(m.support), values: numbers[s.Rows:], top: numbers[:s.Rows],
		left: sets[:words], right: sets[words : 2*words], attained: sets[2*words:],
	}
	i, k := 0, 0
	for at, j := range z.support {
		inX := i < len(x.support) && x.support[i] == j
		if inX {
			z.values[at] = x.values[i]
			i++
		}
		if k < len(y.support) && y.support[k] == j {
			if value := group.Mul(y.values[k], m.weight); !inX || group.Cmp(value, z.values[at]) > 0 {
				z.values[at] = value
			}
			k++
		}
		for w, rows := range z.attained[at*words:][:words] {
			z.left[w] |= rows & s.Left(int(j))[w]
			z.right[w] |= rows & s.Right(int(j))[w]
		}
	}
	scale := z.values[0]
	for at, value := range z.values {
		z.values[at] = group.Div(value, scale)
	}
	for p := range z.top {
		if m.fromX.Has(p) {
			z.top[p] = group.Div(x.top[p], scale)
		} else if m.fromY.Has(p) {
			z.top[p] = group.Div(group.Mul(y.top[p], m.weight), scale)
		}
	}
	z.bytes = generatorBytes + 16*int64(len(sets))
	for _, number := range numbers {
		z.bytes += group.Size(number)
	}
	return z
}
