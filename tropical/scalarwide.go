package tropical

import (
	"encoding/binary"
	"errors"
	"math"
	"math/big"
	"slices"
)

// Go cannot survive running out of memory, and one operation on a huge number
// cannot be interrupted, so numbers have a size limit.
const (
	maxBits      = 1 << 20
	maxRootIndex = 1 << 20
)

var errTooLarge = errors.New("the number would have more than 315,000 digits")

func tooLarge(q *big.Rat) bool {
	return q.Num().BitLen() > maxBits || q.Denom().BitLen() > maxBits
}

// encodeWide writes q^(1/k) as a string, which unlike a pointer keeps Scalar
// comparable and immutable: k, the numerator's length, the sign, and both
// magnitudes. A magnitude is the fewest 8-byte words, with the lowest byte first.
func encodeWide(q *big.Rat, k int) string {
	length := func(n *big.Int) int { return (n.BitLen() + 63) / 64 * 8 }
	split := wideHeader + length(q.Num())
	b := make([]byte, split+length(q.Denom()))
	putWideHeader(b, k, split-wideHeader, q.Sign() < 0)
	slices.Reverse(q.Num().FillBytes(b[wideHeader:split]))
	slices.Reverse(q.Denom().FillBytes(b[split:]))
	return string(b)
}

const wideHeader = 8

func putWideHeader(b []byte, index, numLength int, negative bool) {
	header := uint64(index)<<32 | uint64(numLength)<<1
	if negative {
		header |= 1
	}
	binary.LittleEndian.PutUint64(b, header)
}

// wideParts are those of the number (±num/den)^(1/index), as encodeWide wrote them.
type wideParts struct {
	num, den string
	index    int
	negative bool
}

func splitWide(s string) wideParts {
	header := binary.LittleEndian.Uint64([]byte(s[:wideHeader]))
	split := wideHeader + int(uint32(header)>>1)
	return wideParts{s[wideHeader:split], s[split:], int(header >> 32), header&1 != 0}
}

func decodeWide(s string) (q *big.Rat, k int) {
	w, b := splitWide(s), []byte(s[wideHeader:])
	slices.Reverse(b)
	// Setting the parts of an initialised Rat in place skips a needless GCD.
	q = new(big.Rat).SetInt64(1)
	q.Num().SetBytes(b[len(w.den):])
	q.Denom().SetBytes(b[:len(w.den)])
	if w.negative {
		q.Neg(q)
	}
	return q, w.index
}

func (x Scalar) invWide() Scalar {
	w := splitWide(x.wide)
	if x.field.IsTimes() {
		w.num, w.den = w.den, w.num
	} else {
		w.negative = !w.negative
	}
	var header [wideHeader]byte
	putWideHeader(header[:], w.index, len(w.num), w.negative)
	return Scalar{wide: string(header[:]) + w.num + w.den, field: x.field}
}

// fromRat returns q, which must be in the semifield and not be its 𝟘.
func (f Semifield) fromRat(q *big.Rat) Scalar { return f.fromReduced(q, 1) }

// fromReduced returns q^(1/k), for a k that cannot be lowered.
func (f Semifield) fromReduced(q *big.Rat, k int) Scalar {
	if k == 1 && q.Num().BitLen() < 64 && q.Denom().BitLen() < 64 {
		return Scalar{num: q.Num().Int64(), den: q.Denom().Int64(), field: f}
	}
	if tooLarge(q) {
		failf("%w", errTooLarge)
	}
	return Scalar{wide: encodeWide(q, k), field: f}
}

// fromRadical returns q^(1/k), for q > 0.
func (f Semifield) fromRadical(q *big.Rat, k int) Scalar {
	for prime, rest := 2, k; rest > 1; prime++ {
		if prime*prime > rest {
			prime = rest
		}
		for exact := true; rest%prime == 0; rest /= prime {
			if !exact {
				continue
			}
			num, den := exactRoot(q.Num(), prime), exactRoot(q.Denom(), prime)
			if exact = num != nil && den != nil; exact {
				q, k = new(big.Rat).SetFrac(num, den), k/prime
			}
		}
	}
	return f.fromReduced(q, k)
}

// exactRoot returns the integer whose kth power is n > 0, or nil.
func exactRoot(n *big.Int, k int) *big.Int {
	if n.BitLen() == 1 {
		return n
	}
	if n.BitLen() <= k {
		return nil
	}
	// Newton's iteration falls to the root from above, and quickly only from nearby.
	size := log2(new(big.Rat).SetInt(n)) / float64(k)
	shift := max(int(size)-40, 0)
	root := big.NewInt(int64(math.Exp2(size-float64(shift))*(1+1e-8)) + 1)
	root.Lsh(root, uint(shift))
	index, lower := big.NewInt(int64(k)), big.NewInt(int64(k-1))
	for {
		power := new(big.Int).Exp(root, lower, nil)
		next := new(big.Int).Div(n, power)
		next.Add(next, new(big.Int).Mul(root, lower)).Div(next, index)
		if next.Cmp(root) < 0 {
			root = next
		} else if power.Mul(power, root).Cmp(n) == 0 {
			return root
		} else {
			return nil
		}
	}
}

func rootIndex(j, k int) int {
	if k > maxRootIndex/j {
		failf("the index of a root would exceed %d", maxRootIndex)
	}
	return j * k
}

// powRat returns qᵉ, for q > 0 and e ≥ 1.
func powRat(q *big.Rat, e *big.Int) *big.Rat {
	size := int64(max(q.Num().BitLen(), q.Denom().BitLen()) - 1)
	if size == 0 {
		return q
	}
	if !e.IsInt64() || e.Int64() > 2*maxBits/size {
		failf("%w", errTooLarge)
	}
	power := new(big.Rat).SetInt64(1)
	power.Num().Exp(q.Num(), e, nil)
	power.Denom().Exp(q.Denom(), e, nil)
	return power
}

// commonIndex writes p^(1/j) and q^(1/k) as roots of one index.
func commonIndex(p *big.Rat, j int, q *big.Rat, k int) (*big.Rat, *big.Rat, int) {
	if j == k {
		return p, q, j
	}
	index := rootIndex(j, k/int(gcd(int64(j), int64(k))))
	return powRat(p, big.NewInt(int64(index/j))), powRat(q, big.NewInt(int64(index/k))), index
}

func (x Scalar) mulWide(y Scalar) Scalar {
	if product, ok := x.mulDecimal(y); ok {
		return product
	}
	p, j := x.Radical()
	q, k := y.Radical()
	if !x.field.IsTimes() {
		return x.field.fromRat(p.Add(p, q))
	}
	p, q, k = commonIndex(p, j, q, k)
	// Cancelling crosswise first is far quicker than afterwards, if either number is short.
	cancel(p.Num(), q.Denom())
	cancel(q.Num(), p.Denom())
	product := new(big.Rat).SetInt64(1)
	product.Num().Mul(p.Num(), q.Num())
	product.Denom().Mul(p.Denom(), q.Denom())
	return x.field.fromRadical(product, k)
}

// cancel divides a and b by their greatest common divisor.
func cancel(a, b *big.Int) {
	if shared := new(big.Int).GCD(nil, nil, a, b); shared.BitLen() > 1 {
		a.Quo(a, shared)
		b.Quo(b, shared)
	}
}

// compareWide is the numeric order.
func (x Scalar) compareWide(y Scalar) int {
	if order, ok := x.compareDecimal(y); ok {
		return order
	}
	p, j := x.Radical()
	q, k := y.Radical()
	if j != k {
		// Logarithms are good to 1e-9 at the largest size, and spare the powers.
		if gap := log2(p)/float64(j) - log2(q)/float64(k); math.Abs(gap) > 1e-6 {
			return int(math.Copysign(1, gap))
		}
		p, q, _ = commonIndex(p, j, q, k)
	}
	return p.Cmp(q)
}

// log2 approximates the logarithm of q > 0, even beyond the range of float64.
func log2(q *big.Rat) float64 {
	mantissa := new(big.Float)
	exponent := new(big.Float).SetPrec(64).SetRat(q).MantExp(mantissa)
	m, _ := mantissa.Float64()
	return math.Log2(m) + float64(exponent)
}
