// Package chart parses words with any multiple context-free grammar: with empty
// components, erasing and non-monotone rules, cycles, and any rank. It judges a
// word, says why one is rejected, predicts the next terminal, and counts and
// ranks derivations.
package chart

import (
	"context"
	"slices"
	"sync"

	"mcfc/grammar"
	"mcfc/grammar/internal/engine"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// A Parser is a prepared grammar. It is safe for concurrent use.
type Parser struct {
	engines *engine.Engines
	speller func() *diag.Speller
}

// NewParser prepares a grammar.
func NewParser(ctx context.Context, g *grammar.Grammar) (*Parser, error) {
	engines, err := engine.New(work.From(ctx, "preparing the parser"), mcfg.Open(g))
	if err != nil {
		return nil, err
	}
	return &Parser{engines, sync.OnceValue(func() *diag.Speller {
		return diag.NewSpeller(engines.Source.Terminals)
	})}, nil
}

func parsing(ctx context.Context, length int) *work.Meter {
	meter := work.ForSentence(ctx, "parsing", length)
	meter.Enter("parsing", "use a shorter sentence or a grammar of lower fan-out")
	return meter
}

// Accepts reports whether a word is in the language.
func (p *Parser) Accepts(ctx context.Context, word []string) (bool, error) {
	meter := parsing(ctx, len(word))
	return p.engines.Accepts(meter, word), meter.Err()
}

// Cyclic reports whether it has found that a word has infinitely many derivations, because one of
// them has a nonterminal which can derive itself. That costs about as much as Accepts, which is
// far less than Forest.Count may. If it reports false, the count can still be infinite.
func (p *Parser) Cyclic(ctx context.Context, word []string) (bool, error) {
	meter := parsing(ctx, len(word))
	return p.engines.HasCyclicDerivation(meter, word), meter.Err()
}

// Parse returns the derivations of a word, or nil if it has none.
func (p *Parser) Parse(ctx context.Context, word []string) (*Forest, error) {
	meter := parsing(ctx, len(word))
	if parse := p.engines.Parse(meter, word); parse != nil {
		return &Forest{p.engines, slices.Clone(word), parse}, nil
	}
	return nil, meter.Err()
}
