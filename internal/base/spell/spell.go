// Package spell suggests what a misspelt name may have meant.
package spell

import "strings"

// Nearest returns the candidate closest to word, ignoring case, or "" if none
// is close enough to be a likely slip. The first of equally close ones wins.
func Nearest(word string, candidates []string) string {
	typed := []rune(strings.ToLower(word))
	best, limit := "", min((len(typed)+1)/3, 3)+1
	for _, candidate := range candidates {
		meant := []rune(strings.ToLower(candidate))
		if gap := len(meant) - len(typed); gap >= limit || -gap >= limit {
			continue
		}
		if d := distance(typed, meant); d < limit {
			best, limit = candidate, d
		}
	}
	return best
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
