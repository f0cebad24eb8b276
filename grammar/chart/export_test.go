package chart

import (
	"mcfc/grammar/internal/engine"
)

// WithEngine returns p, made to use one engine alone.
func (p *Parser) WithEngine(choice engine.Choice) *Parser {
	p.engines.Choice = choice
	return p
}
