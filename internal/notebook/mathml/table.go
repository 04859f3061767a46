package mathml

import (
	"regexp"
	"strings"
)

// A layout describes an environment.
type layout struct {
	left, right string
	columns     string // as for "array", and repeated as often as needed
	aligned     bool   // pairs of columns touch
	display     bool   // cells are in display style
	bordered    bool   // the first row and column are labels, outside brackets round the rest
}

var layouts = map[string]layout{
	"matrix":      {},
	"smallmatrix": {},
	"array":       {},
	"pmatrix":     {left: "(", right: ")"},
	"bmatrix":     {left: "[", right: "]"},
	"Bmatrix":     {left: "{", right: "}"},
	"vmatrix":     {left: "|", right: "|"},
	"Vmatrix":     {left: "‖", right: "‖"},
	"cases":       {left: "{", columns: "l"},
	"equation":    {display: true},
	"gather":      {display: true},
	"gathered":    {display: true},
	"multline":    {display: true},
	"eqnarray":    {columns: "rcl", display: true},
	"align":       {columns: "rl", aligned: true, display: true},
	"aligned":     {columns: "rl", aligned: true, display: true},
	"alignat":     {columns: "rl", aligned: true, display: true},
	"alignedat":   {columns: "rl", aligned: true, display: true},
	"split":       {columns: "rl", aligned: true, display: true},
}

var (
	repeatedColumns = regexp.MustCompile(`\*\{(\d{1,3})\}\{([lcr|]{1,9})\}`)
	notAColumn      = regexp.MustCompile(`\{[^}]*\}|[^lcr|]`)
)

func (p *parser) environment() string {
	name := p.verbatim()
	shape, known := layouts[strings.TrimSuffix(name, "*")]
	warning := ""
	switch {
	case !known:
		warning = p.fail(name, "the environment %s is not known", name).xml
	case name == "array":
		p.optional()
		shape.columns = columnsOf(p.verbatim())
	case strings.HasSuffix(name, "matrix*"):
		shape.columns = columnsOf(p.optional())
	case strings.Contains(name, "alignat"), name == "alignedat":
		p.verbatim()
	}
	body := p.table(shape, `\end`)
	if !p.accept(`\end`) || p.verbatim() != name {
		warning = p.fail(`\end{`+name+"}", `\begin{%s} has no \end{%[1]s}`, name).xml
	}
	return element("mrow", fenced(shape.left, body, shape.right), warning)
}

func columnsOf(spec string) string {
	spec = repeatedColumns.ReplaceAllStringFunc(spec, func(match string) string {
		parts, n := repeatedColumns.FindStringSubmatch(match), 0
		for _, digit := range parts[1] {
			n = 10*n + int(digit-'0')
		}
		return strings.Repeat(parts[2], n)
	})
	return strings.TrimRight(notAColumn.ReplaceAllString(spec, ""), "|")
}

// classes returns the CSS classes of each column.
func (l layout) classes() []string {
	var classes []string
	bar := ""
	for _, c := range l.columns {
		if c == '|' {
			bar = " bar"
		} else {
			classes, bar = append(classes, string(c)+bar), ""
		}
	}
	if classes == nil {
		return []string{"c"}
	}
	return classes
}

// table parses rows and cells up to the token end or the end of the input. A
// single cell outside any environment is returned bare.
func (p *parser) table(shape layout, end string) string {
	classes := shape.classes()
	var rows, cells []string
	content, rowTag := "", "mtr"
	for {
		for p.accept(`\hline`) {
			rowTag = `mtr class="rule"`
		}
		empty := endsRow(p.peek())
		content += p.row(shape.aligned && len(cells)%2 == 1)
		token := p.peek()
		last := token == "" || token == end
		if !last {
			p.next()
		}
		if !last && token != "&" && token != `\\` && token != `\cr` {
			content += p.fail(token, "%s has nothing to close", token).xml
			continue
		}
		if last && end == "" && rows == nil && cells == nil {
			return element("mrow", content)
		}
		if !last || !empty || cells != nil {
			cells = append(cells, element(`mtd class="`+classes[len(cells)%len(classes)]+`"`, content))
		}
		content = ""
		if token != "&" && cells != nil {
			rows, cells, rowTag = append(rows, element(rowTag, cells...)), nil, "mtr"
		}
		if last {
			break
		}
		if token != "&" && shape.display {
			p.tag, p.label = "", ""
		}
		if token == `\\` && len(p.input) > 0 && p.input[0] == '[' {
			p.optional()
		}
	}
	tag := "mtable"
	if shape.aligned {
		tag += ` class="aligned"`
	}
	if shape.bordered {
		tag += ` class="bordered"`
	}
	if shape.display {
		tag += ` displaystyle="true"`
	}
	return element(tag, rows...)
}
