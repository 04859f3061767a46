package decimal

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"
)

const (
	// capacity is in words. It holds the product of some thirty numbers of 17 digits.
	capacity = 32
	// wordFives is the exponent of the greatest power of 5 in a word.
	wordFives = 27
)

// A natural is a natural number. Its methods report false if it would not fit.
type natural struct {
	size  int              // the words in use, of which the last is not 0
	words [capacity]uint64 // the lowest first
}

var wordPowers = func() (powers [wordFives + 1]uint64) {
	powers[0] = 1
	for k := range wordFives {
		powers[k+1] = 5 * powers[k]
	}
	return powers
}()

// longPowers lists the words of every power of 5 that a natural can hold.
var longPowers = sync.OnceValue(func() (powers [][]uint64) {
	n := natural{size: 1, words: [capacity]uint64{1}}
	for fits := true; fits; fits = n.mulWord(5) {
		powers = append(powers, slices.Clone(n.used()))
	}
	return powers
})

// fivesIn returns the exponent of the power of 5 that has so many bits, if there
// is one. 5ᵏ has ⌊k·log₂5⌋ + 1 bits, and 28225/2¹⁶ is just above 1/log₂5.
func fivesIn(length int) int { return length * 28225 >> 16 }

// factorWord writes n > 0 as 2^twos · 5^fives, if it can.
func factorWord(n uint64) (twos, fives int, ok bool) {
	twos = bits.TrailingZeros64(n)
	n >>= twos
	fives = fivesIn(bits.Len64(n))
	return twos, fives, wordPowers[fives] == n
}

// factor is factorWord for a natural, which it spoils.
func (n *natural) factor() (twos, fives int, ok bool) {
	if n.size == 1 {
		return factorWord(n.words[0])
	}
	twos = n.trailingZeros()
	n.shiftRight(twos)
	fives = fivesIn(64*(n.size-1) + bits.Len64(n.words[n.size-1]))
	powers := longPowers()
	return twos, fives, fives < len(powers) && slices.Equal(n.used(), powers[fives])
}

func (n *natural) used() []uint64 { return n.words[:n.size] }

func (n *natural) setWord(w uint64) { n.words[0], n.size = w, int(min(w, 1)) }

// setPower sets n to 2^twos · 5^fives.
func (n *natural) setPower(twos, fives int) bool {
	if fives <= wordFives {
		n.setWord(wordPowers[fives])
	} else if powers := longPowers(); fives < len(powers) {
		n.size = copy(n.words[:], powers[fives])
	} else {
		return false
	}
	return n.shiftLeft(twos)
}

func (n *natural) setBytes(b string) bool {
	if len(b) > 8*capacity {
		return false
	}
	n.size = len(b) / 8
	for k := range n.size {
		n.words[k] = binary.LittleEndian.Uint64([]byte(b[8*k : 8*k+8]))
	}
	return true
}

func (n *natural) append(b []byte) []byte {
	for _, w := range n.used() {
		b = binary.LittleEndian.AppendUint64(b, w)
	}
	return b
}

// extend puts a carry in front of n.
func (n *natural) extend(carry uint64) bool {
	if carry == 0 {
		return true
	}
	if n.size == capacity {
		return false
	}
	n.words[n.size] = carry
	n.size++
	return true
}

func (n *natural) trim() {
	for n.size > 0 && n.words[n.size-1] == 0 {
		n.size--
	}
}

func (n *natural) cmp(m *natural) int {
	order := cmp.Compare(n.size, m.size)
	for k := n.size - 1; k >= 0 && order == 0; k-- {
		order = cmp.Compare(n.words[k], m.words[k])
	}
	return order
}

func (n *natural) word(k int) uint64 {
	if k < n.size {
		return n.words[k]
	}
	return 0
}

func (n *natural) add(m *natural) bool {
	size, carry := max(n.size, m.size), uint64(0)
	for k := range size {
		n.words[k], carry = bits.Add64(n.word(k), m.word(k), carry)
	}
	n.size = size
	return n.extend(carry)
}

// setDifference sets n, which may be either operand, to larger − smaller.
func (n *natural) setDifference(larger, smaller *natural) {
	var borrow uint64
	for k, w := range larger.used() {
		n.words[k], borrow = bits.Sub64(w, smaller.word(k), borrow)
	}
	n.size = larger.size
	n.trim()
}

// mulWord multiplies n by factor > 0.
func (n *natural) mulWord(factor uint64) bool {
	var carry uint64
	for k, w := range n.used() {
		high, low := bits.Mul64(w, factor)
		n.words[k], carry = bits.Add64(low, carry, 0)
		carry += high
	}
	return n.extend(carry)
}

func (n *natural) mul(m *natural) bool {
	if m.size == 1 {
		return n.mulWord(m.words[0])
	}
	if n.size+m.size > capacity {
		return false
	}
	var product [capacity]uint64
	for j, factor := range m.used() {
		var carry uint64
		for k, w := range n.used() {
			high, low := bits.Mul64(w, factor)
			low, first := bits.Add64(low, carry, 0)
			low, second := bits.Add64(low, product[j+k], 0)
			product[j+k], carry = low, high+first+second
		}
		product[j+n.size] = carry
	}
	n.size = copy(n.words[:n.size+m.size], product[:])
	n.trim()
	return true
}

// scale multiplies n by 2^twos · 5^fives.
func (n *natural) scale(twos, fives int) bool {
	for ; fives > 0; fives -= wordFives {
		if !n.mulWord(wordPowers[min(fives, wordFives)]) {
			return false
		}
	}
	return twos == 0 || n.shiftLeft(twos)
}

func (n *natural) shiftLeft(shift int) bool {
	whole := shift / 64
	if !n.mulWord(1<<(shift&63)) || n.size+whole > capacity {
		return false
	}
	if whole > 0 && n.size > 0 {
		copy(n.words[whole:], n.used())
		clear(n.words[:whole])
		n.size += whole
	}
	return true
}

// shiftRight divides n > 0 by a power of 2 that divides it.
func (n *natural) shiftRight(shift int) {
	if shift == 0 {
		return
	}
	whole, rest := shift/64, uint(shift&63)
	for k := whole; k < n.size; k++ {
		n.words[k-whole] = n.words[k]>>rest | n.word(k+1)<<(64-rest)
	}
	n.size -= whole
	n.trim()
}

// trailingZeros returns how often 2 divides n > 0.
func (n *natural) trailingZeros() int {
	k := 0
	for n.words[k] == 0 {
		k++
	}
	return 64*k + bits.TrailingZeros64(n.words[k])
}

// divideByFive does so if no remainder is left, and reports whether it did.
func (n *natural) divideByFive() bool {
	// 2⁶⁴ leaves the remainder 1, so n leaves what the sum of its words does.
	var remainder uint64
	for _, w := range n.used() {
		remainder += w % 5
	}
	if remainder%5 != 0 {
		return false
	}
	// An exact division is a multiplication by the inverse modulo 2⁶⁴, from the lowest word up.
	const inverse = 0xCCCCCCCCCCCCCCCD
	var owed uint64
	for k, w := range n.used() {
		w, borrow := bits.Sub64(w, owed, 0)
		n.words[k] = w * inverse
		owed, _ = bits.Mul64(n.words[k], 5)
		owed += borrow
	}
	n.trim()
	return true
}
