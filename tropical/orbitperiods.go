package tropical

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/graph/spectral"
)

// possiblePeriods lists in increasing order the periods, up to longestPeriod, that
// an orbit of the matrix can have. They are the divisors of the least common
// multiple of the cyclicities of its classes' critical components.
func possiblePeriods[T any](w weights[T]) []int {
	powers := map[int]int{} // the greatest power of each prime that divides a cyclicity
	for _, class := range spectral.Analyse(w.matrices[0]).Classes {
		for _, critical := range class.Critical {
			for prime, rest := 2, cyclicity(critical); rest > 1; prime++ {
				for power := prime; rest%prime == 0; power, rest = power*prime, rest/prime {
					powers[prime] = max(powers[prime], power)
				}
			}
		}
	}
	divisors := []int{1}
	for prime, most := range powers {
		for _, d := range divisors {
			for power := prime; power <= most && power <= longestPeriod/d; power *= prime {
				divisors = append(divisors, d*power)
			}
		}
	}
	slices.Sort(divisors)
	return divisors
}

// cyclicity returns the greatest common divisor of the lengths of a component's cycles.
// That is the divisor of the amounts by which its arcs fail to go one level deeper in a search.
func cyclicity(c spectral.Critical) int {
	depth, divisor := make([]int64, len(c.Nodes)), int64(0)
	depth[0] = 1
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, head := range c.Heads[from] {
			to, _ := slices.BinarySearch(c.Nodes, head)
			if depth[to] == 0 {
				depth[to], queue = depth[from]+1, append(queue, to)
			}
			divisor = gcd(divisor, depth[from]+1-depth[to])
		}
	}
	return int(divisor)
}
