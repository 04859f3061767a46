package dense

// The loops here do the bulk of a step of Dijkstra's algorithm on a full row.
// Each deals with as many whole groups of eight as it can, and returns the number
// of entries in them. The caller's plain loop does the rest, which on a processor
// without the vector instructions is everything.

const searchGroup = 8

// Raise sets label[j] to weight[j] + shift wherever that is greater, and from[j]
// to row there. It stops before a group in which a label is [Zero].
func Raise(label, weight []int64, shift int64, from []int32, row int32) (done int) {
	n := len(weight) &^ (searchGroup - 1)
	if n == 0 || !hasVectors {
		return 0
	}
	return vectorRaise(&label[:n][0], &weight[0], &from[:n][0], n, shift, int64(row))
}

// SkipBelow passes over the j where place[j] < 0 or label[j] − potential[j] < bar.
func SkipBelow(label, potential []int64, place []int32, bar int64) (done int) {
	n := len(place) &^ (searchGroup - 1)
	if n == 0 || !hasVectors {
		return 0
	}
	return vectorSkipBelow(&label[:n][0], &potential[:n][0], &place[0], n, bar)
}

// SkipSums passes over the j where a[j] + b[j] < bar.
func SkipSums(a, b []int64, bar int64) (done int) {
	n := len(a) &^ (searchGroup - 1)
	if n == 0 || !hasVectors {
		return 0
	}
	return vectorSkipSums(&a[0], &b[:n][0], n, bar)
}
