package grammar

import (
	"context"

	"mcfc/internal/construct/normal"
	"mcfc/internal/construct/simplify"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// Simplify returns a grammar for the same language that is usually smaller, has
// no greater fan-out or rank, erases nothing, and has no weights.
func (g *Grammar) Simplify(ctx context.Context) (*Grammar, error) {
	return seal(simplify.Of(work.From(ctx, "simplifying"), mcfg.Open(g)))
}

// NonErasing returns a grammar in which every rule uses all components of its
// children. It has the same derivations as g, with the same weights.
func (g *Grammar) NonErasing(ctx context.Context) (*Grammar, error) {
	return g.padded(normal.NonErasing(work.From(ctx, "making the non-erasing form"), mcfg.Open(g)))
}

// Ordered is like NonErasing, and every rule also uses the components of each
// child from left to right.
func (g *Grammar) Ordered(ctx context.Context) (*Grammar, error) {
	return g.padded(normal.Ordered(work.From(ctx, "making the ordered form"), mcfg.Open(g)))
}

func (g *Grammar) padded(form *normal.Form, err error) (*Grammar, error) {
	if err != nil {
		return nil, err
	}
	return seal(form.Padded(mcfg.Open(g)), nil)
}
