package tropical

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/decimal"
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

// noLong stands for 𝟘 while a system is read.
var noLong = long{high: math.MinInt64}

// longOf returns n, which has at most 127 bits.
func longOf(n *big.Int) long {
	var bytes [16]byte
	n.FillBytes(bytes[:])
	x := long{int64(binary.BigEndian.Uint64(bytes[:])), binary.BigEndian.Uint64(bytes[8:])}
	if n.Sign() < 0 {
		return longGroup{}.Div(long{}, x)
	}
	return x
}

func (x long) abs() long {
	if x.high < 0 {
		return longGroup{}.Div(long{}, x)
	}
	return x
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
	den, known := big.NewInt(1), map[denominator]*big.Int{} // for each denominator, den over it
	each := func(visit func(side, index int, x Scalar) bool) bool {
		for side, a := range []Matrix{j.A, j.B} {
			for row := range a.rows {
				c.Check()
				for col, x := range a.inRow(row) {
					if !visit(side, row*a.cols+col, x) {
						return false
					}
				}
			}
		}
		return true
	}
	if !each(func(_, _ int, x Scalar) bool {
		if key := denominatorOf(x); known[key] == nil {
			c.Check()
			q, _ := x.Rat()
			known[key] = q.Denom()
			shared := new(big.Int).GCD(nil, nil, den, q.Denom())
			den.Mul(den, shared.Quo(q.Denom(), shared))
		}
		return den.BitLen() <= 1<<12
	}) {
		return nil
	}
	if f.IsMin() {
		den.Neg(den)
	}
	for _, factor := range known {
		factor.Quo(den, factor)
	}
	sides := [2][]long{parallel.Make[long](c, j.A.rows*j.A.cols), parallel.Make[long](c, j.A.rows*j.A.cols)}
	for _, side := range sides {
		for k := range side {
			side[k] = noLong
		}
	}
	n := new(big.Int)
	if !each(func(side, index int, x Scalar) bool {
		if n.SetInt64(x.num); x.wide != "" {
			q, _ := x.Rat()
			n.Set(q.Num())
		}
		if n.Mul(n, known[denominatorOf(x)]).BitLen() > mostBits {
			return false
		}
		sides[side][index] = longOf(n)
		return true
	}) {
		return nil
	}

	source := func(values []long) cone.Source[long] {
		return func(row, col int) (long, bool) { return values[row*j.A.cols+col], values[row*j.A.cols+col] != noLong }
	}
	system := cone.Refine[long](c, longGroup{}, j.A.rows, j.A.cols, source(sides[0]), source(sides[1]))
	system = simplified(j, system)
	return &exactSolver[long]{j, search.OnEstimates(c, system, leadingBits(c, system.Entries)), longsOver(f, den)}
}

// A denominator is that of a rational scalar, in one of its two forms. Data have few different ones.
type denominator struct {
	small int64
	wide  string
}

func denominatorOf(x Scalar) denominator {
	if x.wide == "" {
		return denominator{small: x.den}
	}
	return denominator{wide: splitWide(x.wide).den}
}

// longsOver returns the function that divides a long by den.
func longsOver(f Semifield, den *big.Int) func(long) Scalar {
	var unit decimal.Number
	isDecimal := f.fromRat(new(big.Rat).SetFrac(big.NewInt(1), den)).toDecimal(&unit)
	return func(x long) Scalar {
		if x == (long{}) {
			return f.One()
		}
		const one = "\x01\x00\x00\x00\x00\x00\x00\x00"
		var (
			n     decimal.Number
			bytes [16]byte
		)
		magnitude := x.abs()
		binary.LittleEndian.PutUint64(bytes[:], magnitude.low)
		binary.LittleEndian.PutUint64(bytes[8:], uint64(magnitude.high))
		words := bytes[:8+8*min(magnitude.high, 1)]
		if factor := unit; isDecimal && n.SetBytes(x.high < 0, string(words), one) && n.Mul(&factor) {
			if quotient, ok := f.fromDecimal(&n); ok {
				return quotient
			}
		}
		return f.fromRat(new(big.Rat).SetFrac(x.big(), den))
	}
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
