package text_test

import (
	"slices"
	"strings"
	"testing"

	"mcfc/internal/diag"
	"mcfc/internal/text"
	"mcfc/internal/tools/testkit"
)

func TestLinesDecodesAsDecodeDoes(t *testing.T) {
	for _, data := range []string{"a\ne\u0301\n", "\ufeffa\r\né\r\n", "a\ré", "\xff\xfea\x00\r\x00\n\x00\xe9\x00"} {
		var lines []string
		for line, err := range text.Lines("test", strings.NewReader(data)) {
			testkit.NoError(t, err)
			lines = append(lines, line.Text)
		}
		testkit.Equal(t, data, lines, []string{"a", "é"})
	}
}

func TestDOTLabelKeepsTextAsText(t *testing.T) {
	testkit.Equal(t, "label", text.DOTLabel(`"]; \N &lt;`, "a\nb"), `"\"]; \\N &amp;lt;\na\\nb"`)
}

func TestDistinct(t *testing.T) {
	testkit.Equal(t, "names", text.Distinct([]string{"S", "A", "A", "A_1", "S"}, 0),
		[]string{"S", "A_2", "A_3", "A_1", "S_1"})
}

// FuzzWord reads any line as a sentence, which must then print and read back.
func FuzzWord(f *testing.F) {
	f.Add([]byte(`a "b c" “d” "" "\n\"" e`))
	f.Fuzz(func(t *testing.T, data []byte) {
		line, err := text.Decode("fuzz", data)
		if err != nil {
			return
		}
		word, err := text.Word(line, false)
		if err != nil {
			return
		}
		back, err := text.Word(&diag.File{Text: text.FormatWord(word)}, false)
		if err != nil || !slices.Equal(back, word) {
			t.Fatalf("%q reads back as %q, %v", word, back, err)
		}
	})
}
