package tropical

import (
	"cmp"
	"math/big"
	"math/bits"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/search"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// A long is an integer of 128 bits. That holds what users most often have
// beyond 64: floating-point data, whose 17 digits lie at varying places.
type long struct {
	high int64
	low  uint64
}

// longGroup is max-plus on longs.
type longGroup struct{}

func (longGroup) One() long       { return long{} }
func (longGroup) Size(long) int64 { return 16 }

func (longGroup) Mul(x, y long) long {
	low, carry := bits.Add64(x.low, y.low, 0)
	return long{x.high + y.high + int64(carry), low}
}

func (longGroup) Div(x, y long) long {
	low, borrow := bits.Sub64(x.low, y.low, 0)
	return long{x.high - y.high - int64(borrow), low}
}

func (longGroup) Cmp(x, y long) int {
	if x.high != y.high {
		return cmp.Compare(x.high, y.high)
	}
	return cmp.Compare(x.low, y.low)
}

func longOf(n *big.Int) long {
	high := new(big.Int).Rsh(n, 64)
	low := new(big.Int).Lsh(high, 64)
	return long{high.Int64(), low.Sub(n, low).Uint64()}
}

func (x long) big() *big.Int {
	n := big.NewInt(x.high)
	return n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(x.low))
}

// newLongSolver returns nil unless the system is of a plus semifield, and longs can be proved to suffice.
func newLongSolver(j *job) *exactSolver[long] {
	f, c := j.A.field, &j.control
	if f.IsTimes() {
		return nil
	}
	// A sum in either engine has at most four paths, of two entries for each row that they pass.
	// Joining rows can double an entry.
	mostBits := 127 - bits.Len(uint(16*(min(j.A.rows, j.A.cols)+1)))
	den := big.NewInt(1)
	each := func(visit func(side, index int, q *big.Rat) bool) bool {
		for side, a := range []Matrix{j.A, j.B} {
			if !a.all(func(row, col int) bool {
				c.Check()
				q, ok := a.at(row, col).Rat()
				return !ok || visit(side, row*a.cols+col, q)
			}) {
				return false
			}
		}
		return true
	}
	if !each(func(_, _ int, q *big.Rat) bool {
		shared := new(big.Int).GCD(nil, nil, den, q.Denom())
		return den.Mul(den, shared.Quo(q.Denom(), shared)).BitLen() <= 1<<12
	}) {
		return nil
	}
	if f.IsMin() {
		den.Neg(den)
	}
	sides := [2][]long{parallel.Make[long](c, j.A.rows*j.A.cols), parallel.Make[long](c, j.A.rows*j.A.cols)}
	if !each(func(side, index int, q *big.Rat) bool {
		n := new(big.Int).Quo(den, q.Denom())
		sides[side][index] = longOf(n.Mul(n, q.Num()))
		return n.BitLen() <= mostBits
	}) {
		return nil
	}

	source := func(a Matrix, values []long) cone.Source[long] {
		return func(row, col int) (long, bool) { return values[row*a.cols+col], !a.at(row, col).IsZero() }
	}
	system := cone.Refine[long](c, longGroup{}, j.A.rows, j.A.cols, source(j.A, sides[0]), source(j.B, sides[1]))
	system = simplified(j, system)
	scalar := func(x long) Scalar { return f.fromRat(new(big.Rat).SetFrac(x.big(), den)) }
	return &exactSolver[long]{j, search.OnEstimates(c, system, leadingBits(c, system.Entries)), scalar}
}

// leadingBits returns estimates of the entries, none of which is positive.
func leadingBits(c *parallel.Control, entries []long) []int64 {
	least := long{}
	for _, x := range entries {
		if (longGroup{}).Cmp(x, least) < 0 {
			least = x
		}
	}
	shift := uint(max(least.big().BitLen()-40, 0))
	result := parallel.Make[int64](c, len(entries))
	for k, x := range entries {
		if shift < 64 {
			result[k] = x.high<<(64-shift) | int64(x.low>>shift)
		} else {
			result[k] = x.high >> (shift - 64)
		}
	}
	return result
}
