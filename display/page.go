package display

import (
	"html"
	"strings"
)

// Page returns a self-contained HTML page that shows the bundles in order.
func Page(title string, bundles ...Bundle) string {
	var b strings.Builder
	b.WriteString("<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>" + html.EscapeString(title) + "</title>\n")
	for _, bundle := range bundles {
		if source, ok := bundle[mimeHTML]; ok {
			b.WriteString(source + "\n")
		} else {
			b.WriteString("<pre>" + html.EscapeString(bundle[mimePlain]) + "</pre>\n")
		}
	}
	return b.String()
}
