package export

import (
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// clean makes a fragment of the notebook's HTML fit for the page: its tags are
// balanced, its images inlined, its formulas typeset, and whatever would run or
// load something is gone.
func (p *page) clean(fragment string, formulas []formula) string {
	root := &html.Node{Type: html.ElementNode, Data: "div", DataAtom: atom.Div}
	nodes, err := html.ParseFragment(strings.NewReader(fragment), root)
	if err != nil {
		p.warn("the HTML is shown as text: %v", err)
		return preformatted(restore(fragment, formulas))
	}
	for _, node := range nodes {
		root.AppendChild(node)
	}
	p.cleanChildren(root, formulas, false)
	var out strings.Builder
	for node := range root.ChildNodes() {
		if err := html.Render(&out, node); err != nil {
			p.warn("the HTML is shown as text: %v", err)
			return preformatted(restore(fragment, formulas))
		}
	}
	return out.String()
}

func (p *page) cleanChildren(parent *html.Node, formulas []formula, inCode bool) {
	for _, node := range slices.Collect(parent.ChildNodes()) {
		switch node.Type {
		case html.TextNode:
			if inCode {
				node.Data = restore(node.Data, formulas)
			} else if len(formulas) > 0 && strings.Contains(node.Data, openMark) {
				node.Type, node.Data = html.RawNode, replaceMarks(html.EscapeString(node.Data), formulas, p.typeset)
			}
		case html.ElementNode:
			p.cleanElement(node, formulas, inCode)
		default:
			parent.RemoveChild(node)
		}
	}
}

func (p *page) cleanElement(node *html.Node, formulas []formula, inCode bool) {
	node.Attr = slices.DeleteFunc(node.Attr, func(a html.Attribute) bool {
		script := strings.HasPrefix(strings.ToLower(strings.Join(strings.Fields(a.Val), "")), "javascript:")
		return script || strings.HasPrefix(a.Key, "on") || a.Key == "srcset"
	})
	for i, a := range node.Attr {
		node.Attr[i].Val = restore(a.Val, formulas)
	}
	switch node.DataAtom {
	case atom.Script, atom.Iframe, atom.Object, atom.Embed, atom.Link, atom.Meta, atom.Base, atom.Plaintext, atom.Noscript:
		p.warn("a <%s> element is left out", node.Data)
		node.Parent.RemoveChild(node)
		return
	case atom.Img:
		p.inlineImage(node)
	case atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
		text := strings.TrimSpace(restore(textOf(node), formulas))
		if p.heading == "" {
			p.heading = text
		}
		if attribute(node, "id") == "" { // as Jupyter names it, so that links within the notebook work
			node.Attr = append(node.Attr, html.Attribute{Key: "id", Val: strings.ReplaceAll(text, " ", "-")})
		}
	case atom.Code:
		if attribute(node, "class") == "language-go" {
			code := highlight(restore(textOf(node), formulas))
			for node.FirstChild != nil {
				node.RemoveChild(node.FirstChild)
			}
			node.AppendChild(&html.Node{Type: html.RawNode, Data: code})
			return
		}
		inCode = true
	case atom.Pre, atom.Style, atom.Textarea:
		inCode = true
	}
	p.cleanChildren(node, formulas, inCode)
}

// inlineImage puts an image's content in its tag, or else leaves a note in its place.
func (p *page) inlineImage(node *html.Node) {
	source := attribute(node, "src")
	uri, err := p.image(source)
	if err == nil {
		node.Attr[slices.IndexFunc(node.Attr, func(a html.Attribute) bool { return a.Key == "src" })].Val = uri
		return
	}
	p.warn("the image %q is left out: %v", source, err)
	note := "[image: " + strings.TrimSpace(attribute(node, "alt")+" "+source) + "]"
	node.Data, node.DataAtom, node.Attr = "span", atom.Span, nil
	if address, err := url.Parse(source); err == nil && (address.Scheme == "http" || address.Scheme == "https") {
		node.Data, node.DataAtom, node.Attr = "a", atom.A, []html.Attribute{{Key: "href", Val: source}}
	}
	node.AppendChild(&html.Node{Type: html.TextNode, Data: note})
}

func attribute(node *html.Node, key string) string {
	for _, a := range node.Attr {
		if a.Key == key {
			return a.Val
		}
	}
	return ""
}

func textOf(node *html.Node) string {
	var text strings.Builder
	for child := range node.Descendants() {
		if child.Type == html.TextNode {
			text.WriteString(child.Data)
		}
	}
	return text.String()
}

func (p *page) typeset(f formula) string {
	xml, err := p.math.Convert(f.tex, f.block)
	if err != nil {
		p.warn("in the formula %.60q, %v", f.source, err)
	}
	return xml
}

var placeholder = regexp.MustCompile(openMark + `\d+` + closeMark)

func replaceMarks(text string, formulas []formula, with func(formula) string) string {
	if len(formulas) == 0 {
		return text
	}
	return placeholder.ReplaceAllStringFunc(text, func(mark string) string {
		i, err := strconv.Atoi(strings.Trim(mark, openMark+closeMark))
		if err != nil || i >= len(formulas) {
			return mark
		}
		return with(formulas[i])
	})
}

// restore puts formulas back as they were typed, where they turn out to be code or an address.
func restore(text string, formulas []formula) string {
	if len(formulas) > 0 {
		// goldmark escapes the marks in an address.
		text = strings.NewReplacer(url.PathEscape(openMark), openMark, url.PathEscape(closeMark), closeMark).Replace(text)
	}
	return replaceMarks(text, formulas, func(f formula) string { return f.source })
}
