package display

import (
	"encoding/base64"
	"html"
	"strings"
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
		page.WriteString("<section>\n" + bundle.asHTML() + "\n</section>\n")
	}
	page.WriteString("</body>\n</html>\n")
	return page.String()
}

func (b Bundle) asHTML() string {
	if source, ok := b[mimeHTML]; ok {
		return source
	}
	if source, ok := b[mimeSVG]; ok {
		return image(mimeSVG, base64.StdEncoding.EncodeToString([]byte(source)), b[mimePlain])
	}
	for _, mime := range []string{mimePNG, "image/jpeg"} {
		if data, ok := b[mime]; ok {
			return image(mime, data, b[mimePlain])
		}
	}
	return "<pre>" + html.EscapeString(b[mimePlain]) + "</pre>"
}

// image embeds a picture in the one way that an untrusted notebook keeps.
func image(mime, base64Data, description string) string {
	return `<img src="data:` + mime + ";base64," + html.EscapeString(base64Data) + `" alt="` + html.EscapeString(description) + `" style="max-width:100%"/>`
}
