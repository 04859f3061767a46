// Package charset turns the bytes of a text file into clean UTF-8.
package charset

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A Text file is its text, and what had to be assumed to get it.
type Text struct {
	Text string
	// legacy holds the file's words that are not UTF-8, which text has as Windows-1252.
	legacy [][]byte
	line   int // of the first of them
}

// UTF-32LE comes before UTF-16LE, whose mark starts the same way.
var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)},
	{"\xfe\xff", utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)},
}

// Decode turns the bytes of a text file into clean UTF-8.
func Decode(in *input.Source, data string) (Text, error) {
	enc, err := encodingOf(in, data)
	if err != nil {
		return Text{}, err
	}
	if enc != nil || strings.Contains(data, "\r") || !lex.IsASCII(data) {
		in.Spend(2 * len(data)) // the text is then copied
	}
	var d Text
	switch {
	case enc != nil:
		if d.Text, err = enc.NewDecoder().String(data); err != nil {
			return d, err
		}
		if at := strings.IndexRune(d.Text, utf8.RuneError); at >= 0 {
			return d, input.ErrorAt(d.Text, at,
				"these bytes are not valid %v: the file is cut short, or needs another %s", enc, input.FixEncoding)
		}
	case utf8.ValidString(data):
		d.Text = data
	default:
		d = decodeLegacy(data)
	}
	d.Text = tidy(d.Text)
	if at := strings.IndexByte(d.Text, 0); at >= 0 {
		return d, input.ErrorAt(d.Text, at, "a NUL byte: this is not a text file, or is a damaged one")
	}
	if strings.TrimSpace(d.Text) == "" {
		return d, errEmpty
	}
	return d, nil
}

var errEmpty = errors.New("the input is empty")

// encodingOf returns nil for UTF-8, and for a file that gives no sign of anything else.
func encodingOf(in *input.Source, data string) (encoding.Encoding, error) {
	var named encoding.Encoding
	if in.Encoding != "" {
		if named = encodingNamed(in.Encoding); named == nil {
			return nil, fmt.Errorf("unknown encoding %s: try utf-8, utf-16, windows-1252, windows-1251, "+
				"shift_jis or gbk", wording.Quote(in.Encoding))
		}
	}
	for _, bom := range byteOrderMarks {
		if strings.HasPrefix(data, bom.mark) {
			return bom.encoding, nil
		}
	}
	if strings.HasPrefix(data, "\ufeff") {
		return nil, nil
	}
	if named != nil {
		return named, nil
	}
	// UTF-16 without a mark shows in the NUL half of each ASCII character.
	sample := data[:min(len(data), 4096)]
	var nul [2]int
	for i := range len(sample) {
		if sample[i] == 0 {
			nul[i%2]++
		}
	}
	switch {
	case nul[1] > len(sample)/4 && nul[0] <= nul[1]/8:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM), nil
	case nul[0] > len(sample)/4 && nul[1] <= nul[0]/8:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM), nil
	}
	return nil, nil
}

// Python's names for code pages, which the registries of the web lack.
var encodingAliases = map[string]string{
	"latin-1": "latin1", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
	"mac-roman": "macintosh", "mac_roman": "macintosh", "utf-8-sig": "utf-8",
}

func encodingNamed(name string) encoding.Encoding {
	if alias, ok := encodingAliases[strings.ToLower(name)]; ok {
		name = alias
	}
	if enc, err := htmlindex.Get(name); err == nil {
		return enc
	}
	enc, _ := ianaindex.IANA.Encoding(name) // nil if it is unknown here too
	return enc
}

// decodeLegacy reads each word that is not UTF-8 as Windows-1252. Digits and
// separators are the same in every code page, so only names can come out wrong.
func decodeLegacy(data string) Text {
	const mostKept = 1000
	var d Text
	var text strings.Builder
	text.Grow(len(data))
	for start := 0; start < len(data); {
		end := start
		for end < len(data) && (data[end] >= utf8.RuneSelf || lex.IsLetter(data[end])) {
			end++
		}
		word := data[start:max(end, start+1)]
		if utf8.ValidString(word) {
			text.WriteString(word)
		} else {
			if d.line == 0 {
				d.line = input.LineAt(data, start)
			}
			if len(d.legacy) < mostKept {
				d.legacy = append(d.legacy, []byte(word))
			}
			writeWindows1252(&text, word)
		}
		start += len(word)
	}
	d.Text = text.String()
	return d
}

// writeWindows1252 leaves alone the UTF-8 characters of a word that has both kinds.
func writeWindows1252(text *strings.Builder, word string) {
	for len(word) > 0 {
		r, size := utf8.DecodeRuneInString(word)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(word[0])
		}
		text.WriteRune(r)
		word = word[size:]
	}
}

// CheckNames decides whether the names read from a file in an undeclared code
// page can be trusted.
func CheckNames(in *input.Source, d Text, names ...[]string) error {
	if len(d.legacy) == 0 || !slices.ContainsFunc(slices.Concat(names...),
		func(s string) bool { return !lex.IsASCII(s) }) {
		return nil
	}
	fix := "name the encoding with " + input.FixEncoding + ", or save the file as UTF-8"
	if at := slices.IndexFunc(d.legacy, func(word []byte) bool { return !looksWestern(word) }); at >= 0 {
		return input.ErrorOnLine(d.line,
			"the file is not UTF-8 and does not say which code page it is in: a name reads %s; %s",
			readings(d.legacy[at], "windows-1252", "windows-1250", "windows-1251", "windows-1253", "shift_jis", "gbk",
				"euc-kr"), fix)
	}
	for _, word := range d.legacy {
		// ä, é, ß and many more are the same in all the Latin code pages.
		if reading(word, "windows-1250") != reading(word, "windows-1252") {
			return in.Assume(d.line, "the file is not UTF-8: a name reads "+readings(word, "windows-1252",
				"windows-1250"), "took windows-1252", fix)
		}
	}
	return nil
}

// looksWestern reports whether a word could be in a Western European language,
// where accented letters come one or two at a time.
func looksWestern(word []byte) bool {
	var text strings.Builder
	writeWindows1252(&text, string(word))
	run, plain := 0, 0
	for _, r := range text.String() {
		switch {
		case r < utf8.RuneSelf:
			run, plain = 0, plain+1
		case unicode.IsLetter(r):
			run++
		case !strings.ContainsRune("\u00a0–—‘’“”°€×·", r):
			return false
		}
		if run > 2 {
			return false
		}
	}
	return plain > 0 || run < 2
}

func reading(word []byte, name string) string {
	text, _ := encodingNamed(name).NewDecoder().Bytes(word) // what is invalid becomes U+FFFD
	return string(text)
}

func readings(word []byte, names ...string) string {
	var list []string
	for i, name := range names {
		if text := reading(word, name); i == 0 || !strings.ContainsRune(text, utf8.RuneError) {
			list = append(list, wording.Quote(text)+" in "+name)
		}
	}
	return strings.Join(list, ", ")
}

var (
	lineEnds    = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
	colourCodes = input.Pattern("\x1b\\[[0-9;]*[A-Za-z]")
	codeFences  = input.Pattern("(?m)^[ \t]*```[A-Za-z0-9+-]*[ \t]*$")
	invisibles  = strings.NewReplacer("\ufeff", "", "\u200b", "", "\u200e", "", "\u200f", "", "\u2060", "", "\u2028",
		"\n", "\u2029", "\n")
)

// tidy removes what saving, copying and pasting add to text. Line numbers stay.
func tidy(text string) string {
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	if strings.Contains(text, "\x1b") {
		text = colourCodes().ReplaceAllString(text, "")
	}
	if strings.Contains(text, "```") {
		text = codeFences().ReplaceAllString(text, "")
	}
	if !lex.IsASCII(text) {
		text = norm.NFC.String(invisibles.Replace(text))
	}
	return strings.TrimRight(text, "\x1a") // the end-of-file mark of DOS
}

// Explain adds to an error that the file's encoding may be its real cause.
func (d Text) Explain(err error) error {
	placed := *input.AsFault(err)
	if len(d.legacy) > 0 && !lex.IsASCII(placed.Err.Error()) {
		placed.Err = fmt.Errorf("%w (the file is not UTF-8, and was read as windows-1252; "+
			"name another code page with %s)", placed.Err, input.FixEncoding)
	}
	return &placed
}
