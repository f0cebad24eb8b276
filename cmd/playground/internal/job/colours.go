package job

import (
	"context"
	"strings"
	"unicode/utf16"

	"mcfc/automaton"
	"mcfc/grammar"
	"mcfc/grammar/diagnostic"
	"mcfc/grammar/format"
)

// A Token is a piece of the editor's text. Its ends count in UTF-16, as the browser does.
type Token struct {
	Kind  diagnostic.TokenKind `json:"kind"`
	Start int                  `json:"start"`
	End   int                  `json:"end"`
}

// tokensOf returns the tokens of a grammar or an automaton in the native syntax, unless it is large.
func tokensOf(ctx context.Context, text string) []Token {
	const longest = 300_000
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text) // as a text area does
	var found []diagnostic.Token
	switch written := format.Detect([]byte(text)); {
	case len(text) > longest:
	case written == format.TSA:
		found = automaton.Tokens(ctx, []byte(text))
	case written == format.MCFG:
		if outline, err := grammar.ParseOutline(ctx, "", []byte(text)); err == nil {
			found = outline.Tokens
		}
	}
	var offset, units int
	advance := func(to int) int {
		to = max(offset, min(to, len(text)))
		for _, r := range text[offset:to] {
			units += utf16.RuneLen(r)
		}
		offset = to
		return units
	}
	tokens := []Token{}
	for _, t := range found {
		tokens = append(tokens, Token{t.Kind, advance(t.Range.Start), advance(t.Range.End)})
	}
	return tokens
}
