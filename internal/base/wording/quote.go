package wording

import "strconv"

// Quote shows a user's text in a message, shortened if it is long.
func Quote(text string) string {
	const most = 40
	count := 0
	for i := range text {
		if count++; count > most {
			return strconv.Quote(text[:i] + "…")
		}
	}
	return strconv.Quote(text)
}
