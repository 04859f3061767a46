package display

import (
	"html"
	"strings"

	"github.com/tropkernel/tropkernel/internal/render/mime"
)

const pageStyle = `:root { color-scheme: light dark }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 70em; margin: 2em auto; padding: 0 1em; color: #1f2328; background: #fff }
h1 { font-size: 1.5em }
section { margin: 1.5em 0 }
pre { overflow-x: auto }
@media (prefers-color-scheme: dark) { body { color: #e6e6e6; background: #111 } }
`

// Page returns a self-contained HTML page that shows the bundles in order, in
// the reader's light or dark theme. Of each bundle it takes the HTML, or else an
// image, or else the plain text.
func Page(title string, bundles ...Bundle) string {
	var page strings.Builder
	title = html.EscapeString(title)
	page.WriteString("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n" +
		"<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n" +
		"<title>" + title + "</title>\n<style>\n" + pageStyle + "</style>\n</head>\n<body>\n<h1>" + title + "</h1>\n")
	for _, bundle := range bundles {
		page.WriteString("<section>\n" + mime.HTML(bundle) + "\n</section>\n")
	}
	page.WriteString("</body>\n</html>\n")
	return page.String()
}
