package diagnostic

// A Token is a piece of a file that an editor colours.
type Token struct {
	Kind  TokenKind
	Range Range
}

// A TokenKind says what a token is.
type TokenKind string

// The kinds of token.
const (
	Keyword     TokenKind = "keyword"
	Nonterminal TokenKind = "nonterminal" // or a state of an automaton
	Variable    TokenKind = "variable"
	Terminal    TokenKind = "terminal"
	Weight      TokenKind = "weight"
	Comment     TokenKind = "comment"
)
