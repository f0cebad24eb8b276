package format

import (
	"iter"
	"slices"
	"strings"

	"mcfc/grammar/format/internal/reading"
	"mcfc/internal/text"
)

// Detection goes down the list in signatures.go, and yields each format whose signature the
// text has. A signature need not be certain, since Parse tries the next format after an
// error of syntax.

// linesSeen is how many lines most signatures look at, without the "#" comments.
const linesSeen = 1000

// A sample is a text whose format is to be told.
type sample struct {
	whole      string
	lines      []string // the first ones, without their outer spaces
	joined     string   // the same lines
	hasLexicon bool
}

// A test tells whether a sample has some trait.
type test func(*sample) bool

// amongLines tests whether one of so many first lines matches an expression. Only lines that
// contain the clue are tried.
func amongLines(count int, clue, expression string) test {
	compiled := reading.Pattern(expression)
	matches := func(line string) bool { return strings.Contains(line, clue) && compiled().MatchString(line) }
	return func(s *sample) bool {
		return strings.Contains(s.joined, clue) && slices.ContainsFunc(s.lines[:min(len(s.lines), count)], matches)
	}
}

func firstLine(clue, expression string) test { return amongLines(1, clue, expression) }
func anyLine(clue, expression string) test   { return amongLines(linesSeen, clue, expression) }

// opening tests the text that follows any comments in the style of C, as firstLine does a line.
func opening(clue, expression string) test {
	compiled := reading.Pattern(expression)
	return func(s *sample) bool {
		code := reading.AfterCComments(s.whole)
		code = code[:min(len(code), reading.LineLength)]
		return strings.Contains(code, clue) && compiled().MatchString(code)
	}
}

func allOf(tests ...test) test {
	return func(s *sample) bool {
		return !slices.ContainsFunc(tests, func(t test) bool { return !t(s) })
	}
}

func not(t test) test { return func(s *sample) bool { return !t(s) } }

func firstLines(source string) (lines []string) {
	for line := range strings.Lines(source) {
		line = strings.TrimSpace(line)
		if line != "" && line[0] != '#' {
			lines = append(lines, line[:min(len(line), reading.LineLength)])
		}
		if len(lines) == linesSeen {
			break
		}
	}
	return lines
}

// likelyFormats yields the formats that a text looks like, the likeliest first. It looks for
// each only when that is asked for.
func likelyFormats(source string, hasLexicon bool) iter.Seq[Format] {
	lines := firstLines(source)
	if len(lines) == 0 {
		return slices.Values([]Format{MCFG})
	}
	s := &sample{whole: source, lines: lines, joined: strings.Join(lines, "\n"), hasLexicon: hasLexicon}
	return func(yield func(Format) bool) {
		tried := map[Format]bool{}
		for _, signature := range signatures {
			if tried[signature.format] || !signature.fits(s) {
				continue
			}
			tried[signature.format] = true
			if !yield(signature.format) {
				return
			}
		}
	}
}

// Detect tells the likeliest format of a file from its first statements. It is MCFG if
// no other fits.
func Detect(data []byte) Format {
	const enough = 4 // an automaton may open with its start and final lines
	for size := 1 << 16; ; size *= 64 {
		head, whole := text.Head(data, size)
		if whole || size >= text.MaxSize || len(firstLines(head)) > enough {
			for likeliest := range likelyFormats(head, false) {
				return likeliest
			}
		}
	}
}
