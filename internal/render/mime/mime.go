// Package mime converts bundles, which hold one value in several forms, keyed by MIME type.
package mime

import (
	"encoding/base64"
	"encoding/json"
	"html"
	"strings"
)

// The forms that this package treats apart from the rest.
const (
	plainType = "text/plain"
	htmlType  = "text/html"
	svgType   = "image/svg+xml"
)

// The forms that go with controls.
const (
	// WidgetView names the widget to show, by an id that is new each time.
	WidgetView = "application/vnd.jupyter.widget-view+json"
	// Moved marks a result that is no longer the first, since its controls have
	// moved. Running the notebook afresh would not give it.
	Moved = "application/vnd.tropkernel.moved+json"
)

// Alarm is the CSS of a block of bad news, on a light page or a dark one.
const Alarm = "border-left:3px solid #e5484d;background:rgba(229,72,77,.12);padding:2px 8px;margin:2px 0"

// HTML returns a bundle's HTML, or else its image, or else its plain text, as HTML.
func HTML(bundle map[string]string) string {
	if source, ok := bundle[htmlType]; ok {
		return source
	}
	if source, ok := bundle[svgType]; ok {
		return Image(svgType, base64.StdEncoding.EncodeToString([]byte(source)), bundle[plainType])
	}
	for _, form := range []string{"image/png", "image/jpeg"} {
		if data, ok := bundle[form]; ok {
			return Image(form, data, bundle[plainType])
		}
	}
	return "<pre>" + html.EscapeString(bundle[plainType]) + "</pre>"
}

// Image embeds a picture in the one way that an untrusted notebook keeps.
func Image(form, base64Data, description string) string {
	return `<img src="data:` + form + ";base64," + html.EscapeString(base64Data) +
		`" alt="` + html.EscapeString(description) + `" style="max-width:100%"/>`
}

// Join returns one bundle that shows the bundles one below another.
func Join(bundles []map[string]string) map[string]string {
	switch len(bundles) {
	case 0:
		return map[string]string{plainType: ""}
	case 1:
		return bundles[0]
	}
	texts, blocks := make([]string, len(bundles)), make([]string, len(bundles))
	for i, bundle := range bundles {
		texts[i], blocks[i] = bundle[plainType], `<div style="margin-bottom:.5em">`+HTML(bundle)+"</div>"
	}
	return map[string]string{plainType: strings.Join(texts, "\n"), htmlType: strings.Join(blocks, "")}
}

// JSON returns a bundle as Jupyter's messages carry it: each form is a string or, for a JSON type, raw JSON.
func JSON(bundle map[string]string) map[string]any {
	data := make(map[string]any, len(bundle))
	for form, text := range bundle {
		if (form == "application/json" || strings.HasSuffix(form, "+json")) && json.Valid([]byte(text)) {
			data[form] = json.RawMessage(strings.ToValidUTF8(text, "\uFFFD"))
		} else {
			data[form] = text
		}
	}
	return data
}
