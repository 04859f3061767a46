package dense

import (
	"math/bits"
	"unsafe"
)

func portableTile[T Lane](c *T, stride int, steps *step[T], n int, strip *T) {
	width, list := tileWidth[T](), unsafe.Slice(steps, n)
	stride /= sizeOf[T]()
	tile := unsafe.Slice(c, (tileRows-1)*stride+width)
	for j := range width {
		column := unsafe.Add(unsafe.Pointer(strip), j*sizeOf[T]())
		c0, c1, c2, c3 := tile[j], tile[j+stride], tile[j+2*stride], tile[j+3*stride]
		for k := range list {
			s := &list[k]
			b := *(*T)(unsafe.Add(column, s.offset))
			c0, c1 = max(c0, s.weight[0]+b), max(c1, s.weight[1]+b)
			c2, c3 = max(c2, s.weight[2]+b), max(c3, s.weight[3]+b)
		}
		tile[j], tile[j+stride], tile[j+2*stride], tile[j+3*stride] = c0, c1, c2, c3
	}
}

// Group is how many terms [Next] looks at together.
const Group = 16

// Next returns the first k ≥ from with a[k] + b[k] ≥ bar, or len(a) if there is
// none. The length of a is a multiple of [Group], and b is as long.
func Next(a, b []float64, from int, bar float64) int {
	b = b[:len(a)]
	for start := from &^ (Group - 1); start < len(a); start += Group {
		var skipped int
		var reaching uint
		if hasVectors {
			skipped, reaching = vectorReaching(&a[start], &b[start], len(a)-start, bar)
		} else {
			skipped, reaching = portableReaching(&a[start], &b[start], len(a)-start, bar)
		}
		if start += skipped; start < from {
			reaching &= ^uint(0) << (from - start)
		}
		if reaching != 0 {
			return start + bits.TrailingZeros(reaching)
		}
	}
	return len(a)
}

// portableReaching finds the first group, of n > 0 terms, in which a sum reaches
// bar. It returns the terms before that group, and a bit for each sum that does.
func portableReaching(a, b *float64, n int, bar float64) (skipped int, reaching uint) {
	left, right := unsafe.Slice(a, n), unsafe.Slice(b, n)
	for ; skipped < n; skipped += Group {
		x, y := (*[Group]float64)(left[skipped:]), (*[Group]float64)(right[skipped:])
		for k := range Group {
			if x[k]+y[k] >= bar {
				reaching |= 1 << k
			}
		}
		if reaching != 0 {
			break
		}
	}
	return skipped, reaching
}
