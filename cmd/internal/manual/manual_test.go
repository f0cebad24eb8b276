package manual_test

import (
	"strings"
	"testing"

	"mcfc/cmd/internal/manual"
	"mcfc/grammar/format"
	"mcfc/internal/tools/testkit"
	"mcfc/pipeline"
)

func TestTheExamplesOfTheSyntaxAreRead(t *testing.T) {
	examples := 0
	for paragraph := range strings.SplitSeq(manual.Syntax, "\n\n") {
		if strings.HasPrefix(paragraph, "  ") {
			_, err := pipeline.Parse(t.Context(), "syntax", []byte(paragraph), format.Options{})
			testkit.NoError(t, err)
			examples++
		}
	}
	testkit.Equal(t, "examples", examples, 3)
}

func TestEveryFormatIsListed(t *testing.T) {
	for _, f := range format.Readable() {
		testkit.Equal(t, string(f), strings.Contains(manual.Formats, " "+string(f)+"  "), true)
	}
	for _, f := range format.Writable() {
		testkit.Equal(t, string(f), strings.Contains(manual.Formats, "* "+string(f)+"  "), true)
	}
}
