package weight

import "math"

const logTableBits = 7

// logTable has, for each of 128 equal parts of [1, 2), the inverse of its middle
// and the logarithm of that middle.
var logTable = func() (table [1 << logTableBits]struct{ inverse, log float64 }) {
	for k := range table {
		inverse := 1 / (1 + (float64(k)+0.5)/float64(len(table)))
		table[k].inverse, table[k].log = inverse, -math.Log(inverse)
	}
	return table
}()

// Log returns the natural logarithm of x·2^exponent, for a normal x > 0, to within
// 2⁻⁵¹ of its size plus 2⁻⁴⁸. Unlike math.Log it takes no care near 1, and that
// makes it several times quicker.
//
// It writes the number as 2ᵉ·c·(1 + r), with c from the table and |r| ≤ 2⁻⁸. Five
// terms of the series for log(1 + r) then leave less than r⁶/5 < 2⁻⁵⁰.
func Log(x float64, exponent int) float64 {
	const fractionBits, bias = 52, 1023
	bits := math.Float64bits(x)
	fraction := bits & (1<<fractionBits - 1)
	part := &logTable[fraction>>(fractionBits-logTableBits)]
	r := math.Float64frombits(fraction|bias<<fractionBits)*part.inverse - 1
	series := r + r*r*(-1.0/2+r*(1.0/3+r*(-1.0/4+r*(1.0/5))))
	return float64(int(bits>>fractionBits)-bias+exponent)*math.Ln2 + (part.log + series)
}
