package format

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"sync"

	"mcfc/grammar/diagnostic"
	"mcfc/internal/diag"
	"mcfc/internal/text"
)

// How much of a file is looked at, in lines that are no "#" comments, and in bytes of each.
const (
	linesSeen  = 1000
	lineLength = 1000
)

// A signature is a line that few other formats have. Its pattern is compiled and tried
// only if the text has its clue, which keeps the start of a small job short.
type signature struct {
	format Format
	clue   string
	within int // it must be among so many first lines
	line   func() *regexp.Regexp
}

func pattern(source string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}

// The signatures, from the most telling to the least.
var signatures = []signature{
	{JSON, "{", 1, pattern(`^\{`)},
	{Guillaumin, "-->", 1, pattern(`^(\(\*|(\d+\s*/\s*\d+\s+|\d[\d.eE+-]*\s+)?[^\s"'(#\x60][^\s"(]*\s*-->)`)},
	{TSA, "", 4, pattern(`^(restriction\s+[\w-]+\s*(#.*)?$|[^\s(#]+\s+"[^"]*"\s+\S+\s+(id|set|push|up|down)\s.*->)`)},
	{DiscoDOP, "\t", 1, pattern(`^[^\t ]+(\t[^\t ]+){1,2}\t[01][01,]*\t[0-9][0-9a-fA-Fxp./+-]*$`)},
	{Rustomata, "[", linesSeen, pattern(`^(initial\s*:\s*\[|("[^"]*"|[^\s"(#%\x60]+)\s*(→|->|=>)\s*\[\s*[\[\]])`)},
	{MG, "::", linesSeen, pattern(`^(\[[^\]]*\]\s*(::\s*\[|>>|<<)|startCategory\s*\(.*\)\s*\.\s*(%|$))`)},
	{BNF, "::=", linesSeen, pattern(`^(\[\w+\]\s*)?(<[^<>]+>|[\pL\pN_.-]*)\s*::=`)},
	{SRCG, "<", linesSeen, pattern(`^G\s*=\s*<`)},
	{SRCG, "{", linesSeen, pattern(`^P\s*=\s*\{\s*(\}|[^\s"(){}]+\s*\([^()]*\)\s*(->|→))`)},
	{NLTK, "%", linesSeen, pattern(`^%\s*start\s+\S+$`)},
	{NLTK, "->", linesSeen, pattern(`^([\pL\pN_]*[/^<>-][^\s"'(\x60]*\s+->|[^\s"'(\x60]+\s+->([^"'#@\x60“‘„]|"[^"]*"|'[^']*')*(\[[\d.]+\]|\\$|\pL[/^<>-]\pL))`)},
	{Bitpar, "\t", 1, pattern(`^\d[\d.eE+-]*(\t\S+){2,}$`)},
	{ISO, ";", linesSeen, pattern(`^\pL[\pL\pN_ -]*=([^"'/]|"[^"]*"|'[^']*')*;\s*(\(\*.*)?$`)},
	{EBNF, "", 1, pattern(`^(//|/\*|[\pL\pN_]+\s*=($|[^>]))`)},
	{SRCG, "{", 1, pattern(`^[NTVPS]\s*=`)},
	{ISO, ",", linesSeen, pattern(`^\pL[\pL\pN_\s-]*=([^"'/]|"[^"]*"|'[^']*')*,`)},
	{ISO, ";", linesSeen, pattern(`^([=|,]([^"'/]|"[^"]*"|'[^']*')*)?;$`)},
	{ISO, "(*", 1, pattern(`^\(\*`)},
	{Guillaumin, "(*", 1, pattern(`^\(\*`)},
	{Rustomata, "%", 1, pattern(`^%`)},
}

// firstLines returns the lines that are looked at, without their outer spaces.
func firstLines(source string) (lines []string) {
	for line := range strings.Lines(source) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			lines = append(lines, line[:min(len(line), lineLength)])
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
	first := strings.Fields(lines[0])
	hasArrow := len(first) > 1 && slices.Contains([]string{"->", "<-", ":-", "→", "←", "::=", "="}, first[1])
	seen, last := strings.Join(lines, "\n"), []Format{MCFG}
	if hasLexicon && !hasArrow {
		last = append(last, DiscoDOP, Bitpar)
	}
	if len(lines) == linesSeen && strings.Contains(seen, "->") { // what tells may come later
		last = append(last, NLTK)
	}
	return func(yield func(Format) bool) {
		tried := map[Format]bool{}
		for _, s := range signatures {
			if tried[s.format] || hasArrow && s.format.needsLexicon() || !strings.Contains(seen, s.clue) || !s.isAmong(lines) {
				continue
			}
			if tried[s.format] = true; !yield(s.format) {
				return
			}
		}
		slices.Values(slices.DeleteFunc(last, func(f Format) bool { return tried[f] }))(yield)
	}
}

func (s signature) isAmong(lines []string) bool {
	return slices.ContainsFunc(lines[:min(len(lines), s.within)], func(line string) bool {
		return (s.within == 1 || strings.Contains(line, s.clue)) && s.line().MatchString(line)
	})
}

func (f Format) needsLexicon() bool { return f == DiscoDOP || f == Bitpar }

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

// Notations that mcfc knows by a line, and does not read.
var strangers = []struct {
	name string
	line func() *regexp.Regexp
}{
	{"a yacc or Bison grammar", pattern(`^(%%$|%token\b|%\{|%union\b)`)},
	{"an ANTLR grammar", pattern(`^((lexer|parser)\s+)?grammar\s+\w+\s*;`)},
	{"an IRTG", pattern(`^interpretation\s+\w+\s*:`)},
	{"a context-free grammar of rustomata", pattern(`(→|->|=>)\s*\[\s*(T|Nt)\s`)},
	{"a feature grammar", pattern(`^[^\s"']+\[[^\]]*[=+?-].*->|->[^"']*\w\[[^\]]*=`)},
	{"ABNF", pattern(`^[A-Za-z][\w-]*\s*(=/|=([^"';]|"[^"]*")*(\s/\s|%[xdb][\dA-Fa-f]|\s\d*\*[\w("])([^"';]|"[^"]*")*([^.;\s]|"[^"]*"|\s;\s*\S.*)$)`)},
}

// refuseByName returns an error if a text that no reader takes is in a known notation.
func refuseByName(f *diag.File) error {
	for _, line := range firstLines(f.Text) {
		for _, s := range strangers {
			if s.line().MatchString(line) {
				return f.Errorf(strings.Index(f.Text, line), "this looks like %s, which mcfc does not read", s.name).
					WithHint("the notations for context-free grammars that it reads are bnf, ebnf, iso and nltk").WithCode(diagnostic.Unsupported).Err()
			}
		}
	}
	return nil
}
