package lsp

import (
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"mcfc/automaton"
	"mcfc/grammar/diagnostic"
)

// tokenKinds and tokenTypes pair each kind of token with the protocol's name for it.
var (
	tokenKinds = []diagnostic.TokenKind{
		diagnostic.Keyword, diagnostic.Nonterminal, diagnostic.Variable,
		diagnostic.Terminal, diagnostic.Weight, diagnostic.Comment,
	}
	tokenTypes = []string{"keyword", "function", "variable", "string", "number", "comment"}
)

// semanticTokens gives each token five numbers. Its place counts from that of the token before.
func (s *server) semanticTokens(p protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
	d, err := s.document(p.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	tokens := d.outline.Tokens
	if d.isAutomaton {
		tokens = automaton.Tokens(s.ctx, []byte(d.text))
	}
	data := []protocol.UInteger{}
	var last protocol.Position
	for _, t := range tokens {
		at := d.rangeOf(t.Range)
		if at.End.Line != at.Start.Line { // a quote that is never closed
			continue
		}
		if at.Start.Line != last.Line {
			last.Character = 0
		}
		kind := protocol.UInteger(slices.Index(tokenKinds, t.Kind))
		data = append(data, at.Start.Line-last.Line, at.Start.Character-last.Character, at.End.Character-at.Start.Character, kind, 0)
		last = at.Start
	}
	return &protocol.SemanticTokens{Data: data}, nil
}
