package tropical

import (
	"encoding/binary"
	"math/bits"
	"strconv"
)

// appendFraction appends x as "3" or "-3/10" without math/big, which would be most
// of the time to print measured data. It reports false, and appends nothing, for 𝟘,
// a root, or a fraction with a part beyond 38 digits or so.
func (x Scalar) appendFraction(text []byte) ([]byte, bool) {
	if x.den != 0 {
		if text = strconv.AppendInt(text, x.num, 10); x.den > 1 {
			text = strconv.AppendInt(append(text, '/'), x.den, 10)
		}
		return text, true
	}
	if x.IsZero() {
		return text, false
	}
	w := splitWide(x.wide)
	num, numOK := shortMagnitude(w.num)
	den, denOK := shortMagnitude(w.den)
	if w.index != 1 || !numOK || !denOK {
		return text, false
	}
	if w.negative {
		text = append(text, '-')
	}
	if text = appendMagnitude(text, num); den != [2]uint64{1, 0} {
		text = appendMagnitude(append(text, '/'), den)
	}
	return text, true
}

// tenTo19 is the greatest power of ten in a word.
const tenTo19 = 10_000_000_000_000_000_000

// shortMagnitude returns the low and the high word of a magnitude, if one division by 10¹⁹ brings it into a word.
func shortMagnitude(magnitude string) (words [2]uint64, ok bool) {
	var bytes [16]byte
	copy(bytes[:], magnitude)
	words = [2]uint64{binary.LittleEndian.Uint64(bytes[:]), binary.LittleEndian.Uint64(bytes[8:])}
	return words, len(magnitude) <= len(bytes) && words[1] < tenTo19
}

func appendMagnitude(text []byte, words [2]uint64) []byte {
	if words[1] == 0 {
		return strconv.AppendUint(text, words[0], 10)
	}
	high, low := bits.Div64(words[1], words[0], tenTo19)
	var room [19]byte
	digits := strconv.AppendUint(room[:0], low, 10)
	text = append(strconv.AppendUint(text, high, 10), "0000000000000000000"[len(digits):]...)
	return append(text, digits...)
}
