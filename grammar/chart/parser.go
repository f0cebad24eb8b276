// Package chart parses words with any multiple context-free grammar: with empty
// components, erasing and non-monotone rules, cycles, and any rank. It judges a
// word, says why one is rejected, predicts the next terminal, and counts and
// ranks derivations.
package chart

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"mcfc/grammar"
	"mcfc/grammar/internal/angelov"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// A Parser is a prepared grammar. It is safe for concurrent use.
type Parser struct {
	source  *mcfg.Grammar
	tables  *angelov.Tables
	symbols map[string]mcfg.Symbol
	charts  sync.Pool
}

// NewParser prepares a grammar.
func NewParser(ctx context.Context, g *grammar.Grammar) (*Parser, error) {
	p := &Parser{source: mcfg.Open(g), symbols: map[string]mcfg.Symbol{}}
	var err error
	if p.tables, err = angelov.Prepare(work.From(ctx, "preparing the parser"), p.source); err != nil {
		return nil, err
	}
	for i, terminal := range p.source.Terminals {
		p.symbols[terminal] = mcfg.Symbol(i)
	}
	return p, nil
}

// known returns the symbols of word, up to its first terminal that the grammar lacks.
func (p *Parser) known(word []string) []mcfg.Symbol {
	symbols := make([]mcfg.Symbol, 0, len(word))
	for _, terminal := range word {
		s, ok := p.symbols[text.Normal(terminal)]
		if !ok {
			break
		}
		symbols = append(symbols, s)
	}
	return symbols
}

// withChart calls f on an empty chart, and returns the meter's error.
func (p *Parser) withChart(ctx context.Context, f func(*angelov.Chart)) error {
	c, ok := p.charts.Get().(*angelov.Chart)
	if !ok {
		c = p.tables.NewChart()
	}
	meter := work.From(ctx, "parsing")
	meter.Enter("parsing", "use a shorter sentence or a grammar of lower fan-out")
	c.Reset(meter)
	f(c)
	if meter.Err() == nil {
		p.charts.Put(c)
	}
	return meter.Err()
}

// read feeds c as much of word as it can take, and returns how much that is. If
// it is the whole word, the last column is told to expect after.
func read(c *angelov.Chart, word []mcfg.Symbol, after mcfg.Symbol) (taken int) {
	for ; ; taken++ {
		next := after
		if taken < len(word) {
			next = word[taken]
		}
		if fill(c, word[:taken], next); taken == len(word) || !c.CanRead() {
			return taken
		}
	}
}

// fill adds the column for the end of prefix.
func fill(c *angelov.Chart, prefix []mcfg.Symbol, next mcfg.Symbol) {
	if len(prefix) == 0 {
		c.Begin(next)
	} else {
		c.Advance(prefix[len(prefix)-1], next)
	}
}

// ifAccepted calls f on the chart of word, if word is in the language.
func (p *Parser) ifAccepted(ctx context.Context, word []string, f func(*angelov.Chart)) error {
	symbols := p.known(word)
	if len(symbols) < len(word) {
		return ctx.Err()
	}
	return p.withChart(ctx, func(c *angelov.Chart) {
		c.Only(symbols)
		if read(c, symbols, angelov.End) == len(word) && c.Accepts() {
			f(c)
		}
	})
}

// Accepts reports whether a word is in the language.
func (p *Parser) Accepts(ctx context.Context, word []string) (bool, error) {
	accepted := false
	err := p.ifAccepted(ctx, word, func(*angelov.Chart) { accepted = true })
	return accepted && err == nil, err
}

// Parse returns the derivations of a word, or nil if it has none.
func (p *Parser) Parse(ctx context.Context, word []string) (*Forest, error) {
	var forest *Forest
	err := p.ifAccepted(ctx, word, func(c *angelov.Chart) {
		forest = &Forest{source: p.source, word: slices.Clone(word), nodes: c.Forest()}
	})
	if err != nil {
		return nil, err
	}
	return forest, nil
}

// A Prediction tells how far some terminals are the start of a word, and what
// can follow there.
type Prediction struct {
	// Viable counts the terminals that are the start of a word. The other fields
	// speak of the point after them.
	Viable int
	// Next has each terminal that leads on to a word, sorted.
	Next []string
	// Complete says that a word can end here.
	Complete bool
}

// Predict reads as much of prefix as is the start of some word.
func (p *Parser) Predict(ctx context.Context, prefix []string) (Prediction, error) {
	var result Prediction
	symbols := p.known(prefix)
	err := p.withChart(ctx, func(c *angelov.Chart) {
		if result.Viable = read(c, symbols, angelov.Anything); result.Viable < len(symbols) {
			c.Retreat()
			fill(c, symbols[:result.Viable], angelov.Anything)
		}
		for _, s := range c.Expected() {
			result.Next = append(result.Next, p.source.Terminals[s])
		}
		result.Complete = c.Accepts()
	})
	if err != nil {
		return Prediction{}, err
	}
	slices.Sort(result.Next)
	return result, nil
}

// Diagnose says in a sentence why a word is rejected. It returns "" if it is not.
func (p *Parser) Diagnose(ctx context.Context, word []string) (string, error) {
	if at := len(p.known(word)); at < len(word) {
		reason := fmt.Sprintf("word %d, %q, is not in the grammar", at+1, diag.Clip(word[at]))
		if near := diag.Nearest(word[at], p.source.Terminals); near != "" {
			reason += fmt.Sprintf("; did you mean %q?", near)
		}
		return reason, ctx.Err()
	}
	found, err := p.Predict(ctx, word)
	if err != nil || found.Viable == len(word) && found.Complete {
		return "", err
	}
	var expected []string
	if found.Complete {
		expected = append(expected, "the end")
	}
	for _, terminal := range found.Next {
		expected = append(expected, fmt.Sprintf("%q", terminal))
	}
	const shown = 12
	switch list := diag.Some(expected, shown); {
	case len(expected) == 0:
		return "the language is empty", nil
	case found.Viable == len(word):
		return fmt.Sprintf("the sentence ends too soon, after %s; expected %s", diag.Count(len(word), "word"), list), nil
	default:
		return fmt.Sprintf("word %d, %q, cannot stand there; expected %s", found.Viable+1, word[found.Viable], list), nil
	}
}
