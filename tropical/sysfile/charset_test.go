package sysfile

import (
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	data, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return data
}

func TestUnicodeEncodings(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		requireMatrices(t, "m.txt", map[string]string{encoded(t, e, "größe\tвремя\r\n𝟘\t−1\r\n"): ". -1 [] [größe время]"})
	}
	requireRefusals(t, "m.csv", map[string]string{"\xff\xfe1\x00,\x002": "cut short"})
}

func TestLegacyCodePages(t *testing.T) {
	var (
		german    = encoded(t, charmap.Windows1252, "größe;Zürich\n–1;2\u00a0000")
		french    = encoded(t, charmap.Windows1252, "Genève,Orléans\n1,2")
		russian   = encoded(t, charmap.Windows1251, "время,путь\n1,2")
		polish    = encoded(t, charmap.Windows1250, "Łódź,Gdańsk\n1,2")
		nihongo   = encoded(t, japanese.ShiftJIS, "東京,大阪\n1,2")
		onlyTitle = encoded(t, charmap.Windows1251, "Расписание\nx,y\n1,2")
	)
	requireMatrices(t, "m.csv", map[string]string{german: "-1 2000 [] [größe Zürich]", onlyTitle: "1 2 [] [x y]", "größe,Z\xfcrich\n1,2": "1 2 [] [größe Zürich]"})
	requireRefusals(t, "m.csv", map[string]string{
		french:  `"Genève" in windows-1252, "Genčve" in windows-1250; name the encoding with --encoding`,
		russian: `"время" in windows-1251`,
		polish:  `"Łódź" in windows-1250`,
		nihongo: `"東京" in shift_jis`,
	})
	requireMatrices(t, "m.csv", map[string]string{russian: "1 2 [] [время путь]"}, WithEncoding("cp1251"))
	requireMatrices(t, "m.csv", map[string]string{nihongo: "1 2 [] [東京 大阪]"}, WithEncoding("Shift_JIS"))
	requireRefusals(t, "m.csv", map[string]string{"1": "unknown encoding"}, WithEncoding("klingon"))

	var note string
	requireMatrices(t, "m.csv", map[string]string{french: "1 2 [] [Genève Orléans]"}, WithNotes(func(text string) { note = text }))
	require.Contains(t, note, "took windows-1252")
}
