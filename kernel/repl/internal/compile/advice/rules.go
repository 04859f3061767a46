package advice

import (
	"regexp"
	"strings"
	"sync"
)

// A stage says which faults a rule is for.
type stage int

const (
	syntax    stage = iota // those of the parser
	meaning                // those of the type checker
	either                 // both
	elsewhere              // an error at run time, or of a command
)

// A rule knows one kind of mistake. It applies if the fault's message matches
// fault, and if some text that touches the fault's line matches code; an empty
// pattern matches always. In code, a space stands for any spaces or none, and
// NAME for a name.
type rule struct {
	stage       stage
	fault, code string
	above       bool                // code may also match on an earlier line
	write       string              // replaces the match; ${1} is its first group
	fix         func(*mistake) *fix // or this decides, and returns nil if the rule does not apply after all
	why         string              // unless fix has a sentence of its own
}

const (
	whyOperators = "⊕ is Add, ⊗ is Mul, ≤ is Leq and = is Equal. " + whyMath
	whyMath      = "A cell that starts with %%math takes formulas as on paper."
	whyMatrix    = "A matrix is read from text, in a semifield: " + `tropical.MaxPlus.MustParse("1 2; 3 4").`
	whyDefine    = "A new variable is made with :=, and = changes one that exists."
	whyLoop      = "A loop is for i := range 3 { … }, in which i is 0, 1, 2, or for i := 1; i <= 3; i++ { … }."
	whyEach      = "for _, x := range list { … } visits each element; a name in place of _ gets its index."
	whyFunction  = "A function names the types that it takes and returns: func twice(x int) int { return 2 * x }."
	whyComment   = "A comment starts with //."
	whyPackages  = "This notebook runs Go. tropical, display, sysfile and fmt are ready to use; %help lists the rest."
	whyLogic     = "and, or and not are written &&, || and !."
	whyHelp      = "Type %help for a guide, or a name with a question mark, as in tropical.Solve?"
	whyReset     = "%reset forgets what the cells have defined."
	whyRun       = "%run helpers.go brings in a file."
	whyProduct   = "A product needs its sign, *."
	whyLongText  = "Text of several lines stands between backquotes: `…`."
	whyBlock     = "A block stands between { and }."
	whyEqual     = "Equality is tested with ==."
	whyFormat    = `Values are put into text by fmt.Sprintf("n = %v", n), or printed by fmt.Println("n =", n).`
	whyStar      = "The Kleene star is A.Star(). " + whyMath
)

// indexed matches A[i, j] = x and its kin. The groups are A, the bracket, i, j and = x.
const indexed = `(NAME(?:\.NAME)*)(\[|\(|\.At\()([^,()\[\]\n]*)(?:(?:,|\]\[)([^,()\[\]\n]*))?[\])]( =[^=][^;}\n]*)?`

// table has every hint. The first rule that applies wins.
func table() []rule {
	return []rule{
		// Text that is not meant as code, or is another language's from end to end.
		{code: `^ \?+ $`, why: whyHelp},
		{code: `#`, write: "//", why: whyComment},
		{code: `(^|; )%+([ \t])`, write: "${1}//${2}", why: whyComment},
		{code: `%( NAME[ \t]+NAME.*)$`, write: "//${1}", why: whyComment},
		{stage: either, code: `^ ! (pip|conda|ls|cd|cat|pwd)\b`, why: "Cells run no shell commands. " + whyPackages},
		{code: `^ import[ \t]+([a-z/]+) $`, fix: quoteImport,
			why: `An import has its path in quotes: import "math".`},
		{code: `^ (import|from|using|pkg)[ \t]+NAME`, why: whyPackages},
		{code: `^ \pL[\pL,]*([ \t]+[\pL\d,]+){3,}[.:?!]? $`, fix: prose},

		// Quotes, and signs that Go lacks.
		{code: `"""`, fix: longString, why: whyLongText},
		{fault: "not terminated", code: `"`, fix: longString, why: whyLongText},
		{fault: "escape sequence", code: `"(\x00*)"`, write: "`${1}`",
			why: "Between backquotes a backslash is itself, as in a Windows path."},
		{code: `Parse(?:Scalar)?\(([-\d.\[{][^()"\x60']*)\)`, fix: unquoted, why: "Parse reads text, in quotes."},
		{code: `[“”„‘]([^“”’\n]*)[“”’]`, write: `"${1}"`, why: `Text stands between straight double quotes: "…".`},
		{code: `\bf["']`,
			why: whyFormat},
		{code: `(^|[^\pL\d)\]'.])'(\x00{2,}|)'`, write: `${1}"${2}"`, why: `Text stands between double quotes: "…".`},
		{stage: either, code: `([\pL\d)\]])(\.?['’′]|ᵀ|\^ T\b|\^\{T\})`, fix: postfix("T"),
			why: "The transpose is A.T()."},
		{code: `([\pL)\]])(⁻¹?|\^\{-\}|\^-)($|[^\d\n])`, fix: postfix("Conj"),
			why: "The conjugate A⁻ is A.Conj(). " + whyMath},
		{code: `([\pL)\]])(\^\{\*\}|\^\*)`, fix: postfix("Star"), why: whyStar},
		{code: `([\pL)\]])(\*) ($|\))`, fix: starOfMatrix, why: whyStar},
		{code: `[₀-₉]+`, fix: subscript, why: "A name has plain digits."},
		{code: `[⁰¹²³⁴-⁹]+`, fix: superscript},
		{code: `\^\{([^{}\n]+)\}`, write: "^(${1})"},
		{code: `⊕|\\oplus\b`, write: "+", why: whyOperators},
		{code: `⊗|⊙|\\otimes\b|@|%\*%|\.\*`, write: "*", why: whyOperators},
		{code: `[×·⋅∗]|\\cdot\b|\\times\b`, write: "*", why: "A product is written with *."},
		{code: `≤|⩽|=<|\\leq?\b`, write: "<=", why: "≤ is written <=."},
		{code: `≥|⩾|\\geq?\b`, write: ">=", why: "≥ is written >=."},
		{code: `≠|~=|<>`, write: "!=", why: "≠ is written !=."},
		{code: `[−–]`, write: "-", why: "A minus is the keyboard's hyphen, -."},
		{code: `\x{a0}`, write: " ", why: "The line has a no-break space, which pasted text often has."},
		{code: `%%`, write: "%", why: "A remainder is written with one %."},
		{code: `([\pL\d)])(\$|::)(\pL)`, write: "${1}.${3}", why: "A part of a value or of a package follows a dot."},
		{code: `(NAME) \\ (NAME)`, write: "tropical.SolveLeq(${1}, ${2})",
			why: "SolveLeq solves A⊗x ≤ b, and SolveEq A⊗x = b."},

		// Loops, conditions and functions.
		{code: `\[[^\]\n]*\bfor\b.*\bin\b`, why: "A list is built in a loop: " +
			"var squares []int; for i := range 3 { squares = append(squares, i*i) }"},
		{code: `\bfor \((NAME[ \t]+in\b.*)\)( \{| $)`, write: "for ${1}${2}", why: whyLoop},
		{code: `\bfor \((?:int |let |var )?(NAME) :?= (.*;.*;.*)\)( \{| $)`, write: "for ${1} := ${2}${3}",
			why: whyLoop},
		{code: `\bfor (NAME)[ \t]+in range\(((?:[^()\n]|\([^()\n]*\))*)\)`, fix: countingLoop, why: whyLoop},
		{code: `\bfor (NAME)(?: =|[ \t]+in\b| ∈) ([^:\n;{]+):(?:(-?\d+):)?([^:=,\n{]*[^:=,\s{])`, fix: inclusiveLoop,
			why: whyLoop},
		{code: `\bfor (NAME, NAME)[ \t]+in (?:enumerate\((.*)\)|(.*)\.items\(\))`, write: "for ${1} := range ${2}${3}",
			why: whyEach},
		{code: `\bfor (NAME)[ \t]+in\b`, write: "for _, ${1} := range", why: whyEach},
		{code: `^([ \t]*)while\b`, write: "${1}for", why: "Go spells while as for: for x < 10 { … }."},
		{code: `\b(elif|elseif)\b`, write: "else if", why: "A further case is } else if … {."},
		{code: `\} \n\s*else\b`, write: "} else", why: "else stands on the line of the } before it."},
		{code: `([^\s{;,])[ \t]*\n[ \t]*\{ $`, write: "${1} {", why: "A { ends the line that it belongs to."},
		{code: `^( (?:if|for)\b.*\S)[ \t]+(?:then|do) $`, write: "${1}", why: whyBlock},
		{code: `^ for\b.*\bto\b`, why: whyLoop},
		{code: `^ (def[ \t]+(NAME)\(([^()\n]*)\))`, fix: defineFunction, why: whyFunction},
		{code: `\b(function|lambda|def)\b|\) (->|=>)|NAME (->|=>)`, why: whyFunction},
		{code: `\bis[ \t]+not\b`, write: "!=", why: "Equality is tested with ==, and its opposite with !=."},
		{code: `([ \t])and([ \t])`, write: "${1}&&${2}", why: whyLogic},
		{code: `([ \t])or([ \t])`, write: "${1}||${2}", why: whyLogic},
		{code: `\bnot[ \t]+([\pL\d_.]+(?:\([^()\n]*\))?)( (?:[:{&|)]|$))`, write: "!${1}${2}", why: whyLogic},
		{code: `\bnot[ \t]+([^:{&|\n]*[^:{&|\s])`, write: "!(${1})", why: whyLogic},
		{fault: "found assignment", code: `\b((?:if|for)\b[^=\n]*[^=!<>:\n])=([^=])`, write: "${1}==${2}",
			why: whyEqual},
		{code: `^([ \t]*)(?:\} )?(?:for|if|else|func)\b[^\n]*$`, above: true, fix: braces, why: whyBlock},
		{code: `\bis\b`, write: "==", why: whyEqual},
		{code: `([\pL\d_.]+)[ \t]+%?in\b%? (NAME)`, write: "slices.Contains(${2}, ${1})",
			why: "slices.Contains searches a list."},
		{code: `^([ \t]*)assert[ \t]+(.*\S)`, write: `${1}if !(${2}) { panic("assertion failed") }`,
			why: "Go has no assert."},
		{stage: either, code: `^ (try|except|catch)\b.*:`, above: true,
			why: "Go has no try. A function returns its error: if err != nil { … }"},
		{code: `^ (class|struct)[ \t]+NAME`, why: "A record is a type with fields: type Point struct { X, Y int }"},
		{code: `\b((?:const|var)[ \t]+NAME ):=`, write: "${1}=", why: "After var or const comes =, not :=."},
		{code: `\S[ \t]+if\b.*\belse\b|\?.*:`,
			why: "A choice between values takes a statement: y := b; if x > 0 { y = a }"},
		{code: `^([ \t]*)(?:int|double|float|let|auto)[ \t]+(NAME) =`, write: "${1}${2} :=", why: whyDefine},
		{code: `^([ \t]*)(print|disp)[ \t]+(.*\S)`, write: "${1}fmt.Println(${3})",
			why: "fmt.Println(…) prints values."},

		{code: `\btype\((.*)\)`, write: `fmt.Sprintf("%T", ${1})`, why: "%T gives the type of a value."},
		{code: `^ (clear|close)[ \t]+NAME $`, why: whyReset},

		// Entries, matrices and lists.
		{stage: either, code: indexed, fix: entry},
		{code: `(?:^|[=(,*+]|\brange|<-) (\[)[^\]]*`, fix: bracketed},
		{code: `^(?: (?:[-\d./]+|-inf)[ \t,;]*)+(?:\n(?: (?:[-\d./]+|-inf)[ \t,;]*)+)*$`, fix: bareRows,
			why: whyMatrix},
		{code: `(NAME\()\(([^()\n]*,[^()\n]*)\)\)`, write: "${1}${2})",
			why: "Go has no tuples; give the values one by one."},
		{code: `= \{ (["'\d].*:|\})`, why: `A dictionary is a map, with its types: m := map[string]int{"a": 1}.`},
		{code: `[(,] NAME =[^=]`,
			why: "Arguments have no names, and go in order. Shift-Tab shows what a function takes."},
		{code: `= \w+:\w+`, why: "Go has no ranges such as 1:5. " + whyLoop},

		// Lines broken where Go cannot follow, and products without a sign.
		{code: `[ \t]*\n([ \t]*)(\.|\*|\+|&&|\|\|)([ \t]*[\pL(])`, write: "${2}\n${1}${3}",
			why: "A line goes on only if it ends with the dot or sign."},
		{fault: "missing ',' before newline", code: `(\S) $`, write: "${1},",
			why: "In a list of several lines, the last line too ends with a comma."},
		{code: `\b(\d+)([a-df-zA-DF-Z]\w*)|(NAME\b|\d\b|\)) (NAME)`, fix: juxtaposed, why: whyProduct},

		// Names.
		{stage: meaning, code: `^ [^:\n]*?([<>=]?=)`, fix: inequality},
		{stage: meaning, code: `^ ((NAME)\(((?:NAME|,| )*)\) =([^=].*))$`, fix: defineByFormula, why: whyFunction},
		{stage: meaning, code: `^([ \t]*)(NAME) <- `, fix: arrow, why: whyDefine},
		{stage: meaning, fault: `^undefined: [^.]*$`, fix: undeclared, why: whyDefine},
		{stage: meaning, fault: `^undefined: [^.]*$`, fix: untypedParameter, why: whyFunction},
		{stage: meaning, fault: `^undefined: `, code: `(Read\w+\()([\w/]+\.\w+)\)`, fix: fileName,
			why: "A file's name stands in quotes."},
		{stage: meaning, fault: `^undefined: [^.]*$`, fix: libraryName},
		{stage: meaning, fault: `^undefined: [^.]*$`, fix: foreignName},
		{stage: meaning, fault: `^undefined: [^.]*$`, fix: runTogether, why: whyOperators},
		{stage: meaning, fault: `^undefined: [^.]*$`, fix: unknownName},
		{stage: meaning, fault: `^undefined: \S+\.`, fix: misplacedMember},
		{stage: meaning, fault: `has no field or method|cannot refer to unexported`, fix: unknownMember},
		{stage: meaning, fault: `^use of package display`, code: `\bdisplay\(`, write: "display.Show(",
			why: "display.Show(…) shows values."},
		{stage: meaning, fault: `^package "(numpy|scipy|sympy|pandas|matplotlib)`, why: whyPackages},

		// Calls and their results.
		{stage: meaning, fault: `^assignment mismatch: .* returns`, fix: resultCount},
		{stage: meaning, fault: `^assignment mismatch`, code: `(= -?\d+),(\d+) $`, write: "${1}.${2}",
			why: "A decimal has a point, not a comma."},
		{stage: meaning, fault: `^multiple-value |^too many arguments|of interface type error\) as `,
			fix: severalResults},
		{stage: meaning, fault: `\(value of type func\(`, fix: uncalled},
		{stage: meaning, fault: `cannot call `, fix: notAFunction},
		{stage: meaning, fault: `is not used$`, fix: notShown},
		{stage: meaning, fault: `^too many return values(?s:.*)want \(\)`, fix: strayReturn},
		{stage: meaning, fault: `as tropical\.Option value|^(not enough|too many) arguments`, fix: arguments},

		// Operators, and values of the wrong type.
		{stage: meaning, fault: `invalid operation|cannot be ordered|truncated`, fix: power},
		{stage: meaning, fault: `invalid operation|cannot be ordered`, fix: operator, why: whyOperators},
		{stage: meaning, fault: `tropical\.Scalar\) (to type|as) (float64|int)\b`, fix: fromScalar},
		{stage: meaning, fault: `as tropical\.Scalar value`, fix: toScalar},
		{stage: meaning, fault: `(as|to type) tropical\.Matrix`, fix: toMatrix, why: whyMatrix},
		{stage: meaning, fault: `as \[\]\[\]\w+ value in argument to \S+\.From`,
			why: "It takes a list of rows, such as [][]int{{1, 2}, {3, 4}}. " + whyMatrix},
		{stage: meaning, fault: `tropical\.Matrix\) for built-in len|cannot range over .*tropical\.Matrix`,
			fix: dimensions},
		{stage: meaning, fault: `mismatched types untyped bool`, fix: chain,
			why: "Comparisons do not chain; join them with &&."},
		{stage: meaning, fault: `mismatched types|truncated|as (float64|int) value`, fix: conversion},
		{stage: meaning, fault: `^invalid operation: ".*" % `, why: whyFormat},
		{stage: meaning, fault: `operator [&|] not defined on .* bool\)`, code: `([^&|])([&|])([^&|])`,
			write: "${1}${2}${2}${3}", why: whyLogic},
		{stage: meaning, fault: `operator . not defined on .* type \[\]|slice can only be compared`,
			why: "Lists have no operators: append(xs, ys...) joins two, and slices.Equal(xs, ys) compares them."},
		{stage: meaning, fault: `^cannot index .* \*?tropical\.`, fix: indexedResult},
		{stage: meaning, fault: `^non-boolean condition`, why: "A condition is a comparison, such as n != 0."},
		{stage: meaning, fault: `must not be negative`, code: `(NAME)\[-(\d+)`, write: "${1}[len(${1})-${2}",
			why: "The last element is xs[len(xs)-1]."},
		{stage: meaning, fix: likelyCause},

		{stage: elsewhere, fault: `^runtime error: index out of range \[\d+\] with length [1-9]`,
			why: "Go counts from 0, so the last index is the length less one."},
		{stage: elsewhere, fault: `nil pointer dereference`,
			why: "Something here is nil, as a result is when it comes with an error. Look at err, if there is one."},
		{stage: elsewhere, fault: `^unknown command %+[; ]`, why: whyComment},
		{stage: elsewhere, fault: `^unknown command %+(pip|conda|matplotlib|pylab|load_ext)\b`, why: whyPackages},
		{stage: elsewhere, fault: `^unknown command %+(load|include|source)\b`, why: whyRun},
		{stage: elsewhere, fault: `^unknown command %+(latex|markdown|html)\b`,
			why: "Use a Markdown cell, or display.LaTeX, display.Markdown or display.HTML."},
	}
}

// A compiledRule is a rule with its patterns ready.
type compiledRule struct {
	rule
	message, text *regexp.Regexp
}

// rules is compiled at the first mistake, so that it costs nothing at start-up.
var rules = sync.OnceValue(func() (compiled []compiledRule) {
	shorthand := strings.NewReplacer(`[ \t`, `[ \t`, " ", `[ \t]*`, "NAME", `[\pL_][\pL\d_]*`)
	for _, r := range table() {
		text := regexp.MustCompile("(?m)" + shorthand.Replace(r.code))
		compiled = append(compiled, compiledRule{r, regexp.MustCompile(r.fault), text})
	}
	return compiled
})

// try returns what the rule makes of a mistake, or nil if it does not apply.
func (r compiledRule) try(m *mistake) *fix {
	if r.stage == elsewhere || r.stage != either && m.parsed != (r.stage == meaning) ||
		!r.message.MatchString(m.Message) {
		return nil
	}
	matches := [][]int{{m.offset, m.offset}}
	if r.code != "" {
		matches = r.text.FindAllStringSubmatchIndex(m.masked, -1)
	}
	for _, m.match = range matches {
		switch {
		case m.match[1] < m.lineStart && !r.above || m.match[0] > m.lineEnd:
		case r.write != "":
			return m.rewrite(0, "%s", r.text.ExpandString(nil, r.write, m.code, m.match))
		case r.fix == nil:
			return new(fix)
		default:
			if f := r.fix(m); f != nil {
				return f
			}
		}
	}
	return nil
}
