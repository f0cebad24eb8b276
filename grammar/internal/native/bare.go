package native

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/container/table"
	"mcfc/internal/diag"
	"mcfc/internal/text"
	"mcfc/internal/text/syntax"
)

// bareNames tells terminals from other names in a file that quotes none.
type bareNames struct {
	file      *diag.File
	heads     table.Interner[int32, string]
	variables map[string]bool // bound by some rule
	// compact says that the file is spelled as in textbooks: in aSb, each character is a symbol.
	compact bool

	// What to warn of, once each.
	capitals, emptyWords, runs, operators []syntax.Token
	seen                                  map[string]bool
}

// findBareNames returns nil if the file quotes a terminal.
func findBareNames(d *draft.Draft) *bareNames {
	for l := range statementLines(*text.Whole(d.File), d.Meter, true, nil) {
		if l.has(syntax.Terminal) || d.Stopped() {
			return nil
		}
	}
	b := &bareNames{file: d.File, variables: map[string]bool{}, seen: map[string]bool{}, compact: true}
	var lone []syntax.Token // names that are a whole alternative, while the file may be compact
	failures := 0
	parser := newLineParser(d.File)
	for l := range statementLines(*text.Whole(d.File), d.Meter, true, nil) {
		if len(l.tokens) == 0 || d.Stopped() || failures > diag.MaxErrors {
			break
		}
		if head := l.tokens[0]; head.Type == syntax.Name {
			b.heads.ID(head.Value)
			b.compact = b.compact && isOneCharacter(head.Value)
		}
		for s, err := range parser.statements(l) {
			if err != nil { // the reading proper reports it
				failures++
				break
			}
			lone = b.survey(s, lone)
		}
	}
	// Without a head inside a name, as in S -> yes | no, nothing shows that it is no word.
	b.compact = b.compact && slices.ContainsFunc(lone, b.hidesHead)
	return b
}

func (b *bareNames) survey(s *statement, lone []syntax.Token) []syntax.Token {
	for _, c := range s.Body {
		for _, t := range c.Variables.tokens {
			b.variables[t.Value] = true
		}
	}
	b.compact = b.compact && s.Components.Open.Type == 0
	for _, a := range s.Alternatives {
		b.compact = b.compact && !b.hasSpacedNames(a.symbols)
		if b.compact {
			lone = append(lone, a.symbols...)
		}
	}
	return lone
}

// hasSpacedNames reports whether two symbols stand side by side with no operator between them.
func (b *bareNames) hasSpacedNames(symbols []syntax.Token) bool {
	for i := 1; i < len(symbols); i++ {
		if !b.isOperator(symbols[i-1]) && !b.isOperator(symbols[i]) {
			return true
		}
	}
	return false
}

func (b *bareNames) isOperator(t syntax.Token) bool {
	first, _ := utf8.DecodeRuneInString(b.file.Text[t.Pos.Offset:])
	return t.Type == syntax.Name && strings.ContainsRune(operators, first)
}

// checkBrackets refuses an alternative whose brackets do not pair up. They were probably meant
// to group alternatives, as in S -> (a | b) c.
func (b *bareNames) checkBrackets(d *draft.Draft, symbols []syntax.Token) {
	if b == nil {
		return
	}
	open, at := 0, 0
	for _, t := range symbols {
		switch {
		case !b.isOperator(t):
		case strings.ContainsAny(t.Value, "([{"):
			open++
			at = t.Pos.Offset
		case strings.ContainsAny(t.Value, ")]}"):
			open--
			at = t.Pos.Offset
		}
	}
	if open != 0 {
		const hint = "quote the terminals if it is one; to group symbols, use the bnf format"
		d.Errorf(at, hint, "this bracket has no partner in its alternative")
	}
}

func isOneCharacter(name string) bool { return text.OneCharacterEach([]string{name}) }

func (b *bareNames) isHead(name string) bool {
	_, hasRule := b.heads.Find(name)
	return hasRule
}

// isPlain reports whether a token is a name that has no rule and no backquotes.
func (b *bareNames) isPlain(t syntax.Token) bool {
	return t.Type == syntax.Name && !b.isHead(t.Value) && b.file.Text[t.Pos.Offset] != '`'
}

// hidesHead reports whether a name has a head of one character inside it, as aSb has.
func (b *bareNames) hidesHead(t syntax.Token) bool {
	if !b.isPlain(t) || isWordForEmpty(t.Value) {
		return false
	}
	return strings.ContainsFunc(t.Value, func(r rune) bool { return !unicode.IsLower(r) && b.isHead(string(r)) })
}

func isWordForEmpty(name string) bool {
	return slices.ContainsFunc([]string{"eps", "epsilon", "lambda", "λ"}, func(word string) bool {
		return strings.EqualFold(name, word)
	})
}

// meansEmpty reports whether a name that stands alone is a word for ε.
func (b *bareNames) meansEmpty(t syntax.Token) bool {
	if b == nil || !isWordForEmpty(t.Value) || !b.isPlain(t) || b.variables[t.Value] {
		return false
	}
	b.note(&b.emptyWords, t)
	return true
}

// spellOut returns the symbols that an alternative means.
func (b *bareNames) spellOut(symbols []syntax.Token) (meant []syntax.Token) {
	switch {
	case b == nil:
		return symbols
	case len(symbols) == 1 && b.meansEmpty(symbols[0]):
		return nil
	case !b.compact:
		return symbols
	}
	for _, symbol := range symbols {
		meant = append(meant, b.characters(symbol)...)
	}
	return meant
}

// characters splits a symbol of a compact file.
func (b *bareNames) characters(symbol syntax.Token) (split []syntax.Token) {
	if !b.isPlain(symbol) || isOneCharacter(symbol.Value) {
		return []syntax.Token{symbol}
	}
	b.note(&b.runs, symbol)
	at := symbol.Pos.Offset
	for _, character := range text.Characters(symbol.Value) {
		if !isEpsilon(character) {
			split = append(split, syntax.NewToken(syntax.Name, character, at))
		}
		at += len(character)
	}
	return split
}

func (b *bareNames) isShorthandTerminal(name syntax.Token) bool {
	if b == nil {
		return false
	}
	first, _ := utf8.DecodeRuneInString(name.Value)
	switch {
	case b.isOperator(name):
		b.note(&b.operators, name)
	case b.isHead(name.Value):
		return false
	case unicode.IsUpper(first):
		b.note(&b.capitals, name)
	case strings.ContainsFunc(name.Value, unicode.IsUpper) || b.hidesHead(name):
		b.noteIfRun(name)
	}
	return true
}

// noteIfRun notes a terminal that ends in a head, or has one of one character inside.
func (b *bareNames) noteIfRun(name syntax.Token) {
	isRun := b.hidesHead(name)
	for at, r := range name.Value[:min(len(name.Value), longestRun)] {
		isRun = isRun || unicode.IsUpper(r) && b.isHead(name.Value[at:])
	}
	if isRun {
		b.note(&b.runs, name)
	}
}

func (b *bareNames) note(list *[]syntax.Token, t syntax.Token) {
	if !b.seen[t.Value] {
		*list = append(*list, t)
		b.seen[t.Value] = true
	}
}

// warn says how the doubtful names were read.
func (b *bareNames) warn(d *draft.Draft) {
	if b == nil {
		return
	}
	say := func(tokens []syntax.Token, how, hint string) {
		names := make([]string, len(tokens))
		for i, t := range tokens {
			names[i] = t.Value
		}
		if len(tokens) > 0 {
			d.Warn(d.File.Warningf(tokens[0].Pos.Offset, "%s: %s", how, diag.Some(names, 5)).WithHint(hint))
		}
	}
	if len(b.capitals) > 0 {
		say(b.capitals, "capitalised but without a rule, so read as a terminal",
			diag.DidYouMean(b.capitals[0].Value, b.heads.Keys()))
	}
	say(b.emptyWords, "read as the empty word", "write ε to say so, or quote the terminals")
	if b.compact {
		say(b.runs, "read as a symbol for each character", "put spaces between them to say so, or quote the terminals")
	} else {
		say(b.runs, "read as one terminal, though it has a nonterminal's name in it",
			"symbols need spaces between them")
	}
	say(b.operators, "read as a symbol for each character", "quote the terminals to say so")
}
