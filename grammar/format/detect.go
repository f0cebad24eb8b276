package format

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"mcfc/internal/text"
)

// A signature is a line that only one format has.
type signature struct {
	format Format
	line   *regexp.Regexp
}

var signatures = sync.OnceValue(func() []signature {
	return []signature{
		{JSON, regexp.MustCompile(`^\{`)},
		{Guillaumin, regexp.MustCompile(`^(\(\*|(\d+\s*/\s*\d+\s+)?[^\s"'(#\x60][^\s"(]*\s*-->)`)},
		{Rustomata, regexp.MustCompile(`^(%|initial\s*:\s*\[|("[^"]*"|[^\s"(#\x60]+)\s*(→|->|=>)\s*\[)`)},
		{TSA, regexp.MustCompile(`^(restriction\s+[\w-]+\s*(#.*)?$|[^\s(#]+\s+"[^"]*"\s+\S+\s+(id|set|push|up|down)\s.*->)`)},
		{EBNF, regexp.MustCompile(`^(//|/\*|[\pL\pN_]+\s*=($|[^>]))`)},
		{DiscoDOP, regexp.MustCompile(`^[^\s"#]+(\t[^\s"]+){1,2}\t[01][01,]*\t[0-9][0-9a-fA-Fxp./+-]*$`)},
	}
})

var clauseSet = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^\s*(G\s*=\s*<|P\s*=\s*\{\s*(\}|[^\s"(){}]+\s*\([^"()]*\)\s*(->|→)))`)
})

// Detect tells the format of a file from its first statements. It is MCFG if no
// other fits.
func Detect(data []byte) Format {
	const statements = 4 // an automaton may open with its start and final lines
	f, err := text.Decode("", data)
	if err != nil {
		return MCFG
	}
	seen := 0
	for line := range strings.Lines(f.Text) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		for _, s := range signatures() {
			switch {
			case seen > 0 && s.format != TSA || !s.line.MatchString(line):
			case s.format == DiscoDOP && slices.Contains([]string{"->", "<-", ":-", "→", "←"}, strings.Fields(line)[1]):
			case s.format == EBNF && clauseSet().MatchString(f.Text):
				return SRCG
			default:
				return s.format
			}
		}
		if seen++; seen == statements {
			break
		}
	}
	return MCFG
}
