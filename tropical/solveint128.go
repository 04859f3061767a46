package tropical

import (
	"encoding/binary"
	"math/big"
	"math/bits"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/decimal"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/search"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// A long is an integer of 128 bits. That holds what users most often have
// beyond 64: floating-point data, whose 17 digits lie at varying places.
type long = decimal.Fixed

// longGroup is max-plus on longs.
type longGroup struct{}

func (longGroup) One() long          { return long{} }
func (longGroup) Size(long) int64    { return 16 }
func (longGroup) Mul(x, y long) long { return x.Add(y) }
func (longGroup) Div(x, y long) long { return x.Add(y.Neg()) }
func (longGroup) Cmp(x, y long) int  { return x.Cmp(y) }

// longOf returns n, which has at most 127 bits.
func longOf(n *big.Int) long {
	var bytes [16]byte
	n.FillBytes(bytes[:])
	x := long{High: int64(binary.BigEndian.Uint64(bytes[:])), Low: binary.BigEndian.Uint64(bytes[8:])}
	if n.Sign() < 0 {
		return x.Neg()
	}
	return x
}

func bigOf(x long) *big.Int {
	n := big.NewInt(x.High)
	return n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(x.Low))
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
			side[k] = fixedZero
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
		return func(row, col int) (long, bool) {
			return values[row*j.A.cols+col], values[row*j.A.cols+col] != fixedZero
		}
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
		magnitude := x.Abs()
		binary.LittleEndian.PutUint64(bytes[:], magnitude.Low)
		binary.LittleEndian.PutUint64(bytes[8:], uint64(magnitude.High))
		words := bytes[:8+8*min(magnitude.High, 1)]
		if factor := unit; isDecimal && n.SetBytes(x.High < 0, string(words), one) && n.Mul(&factor) {
			if quotient, ok := f.fromDecimal(&n); ok {
				return quotient
			}
		}
		return f.fromRat(new(big.Rat).SetFrac(bigOf(x), den))
	}
}

// leadingBits returns estimates of the entries, none of which is positive.
func leadingBits(c *parallel.Control, entries []long) []int64 {
	least := long{}
	for _, x := range entries {
		if x.Cmp(least) < 0 {
			least = x
		}
	}
	shift := uint(max(bigOf(least).BitLen()-40, 0))
	result := parallel.Make[int64](c, len(entries))
	for k, x := range entries {
		if shift < 64 {
			result[k] = x.High<<(64-shift) | int64(x.Low>>shift)
		} else {
			result[k] = x.High >> (shift - 64)
		}
	}
	return result
}
