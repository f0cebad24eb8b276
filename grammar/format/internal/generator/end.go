package generator

import (
	"slices"

	"mcfc/internal/construct/normal"
	"mcfc/internal/construct/rewrite"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/work"
)

// In yacc and ANTLR, the lexer gives one token again and again once the input has ended. So no
// other token can follow that one. A grammar may seem to allow that:
//
//	file : line+ EOF ;
//	line : ID (NL | EOF) ;      ID EOF ID EOF EOF is no sequence of tokens

// EndAt returns a grammar for those words of g in which only the terminal end follows end, with
// each end spelled as written. The rules stay as they are if g has no other words.
func EndAt(meter *work.Meter, g *mcfg.Grammar, end, written string) (*mcfg.Grammar, error) {
	symbol := mcfg.Symbol(slices.Index(g.Terminals, end))
	switch {
	case symbol < 0:
		return g, nil
	case canFollow(g, symbol):
		return withoutFollowers(meter, g, end, written)
	case written == "":
		erase(g, symbol)
	}
	return g, nil
}

// canFollow reports whether some word has another terminal after end.
func canFollow(g *mcfg.Grammar, end mcfg.Symbol) bool {
	const hasEnd, hasOther, hasOtherAfterEnd = 1, 2, 4
	has := make([]uint8, len(g.Names)) // in some word of each nonterminal
	linear := work.From(work.Unlimited(), "reading")
	analyse.FixedPoint(linear, g, analyse.ProductiveRules(g), g.ByChild(), func(r *mcfg.Rule) bool {
		var found uint8
		for _, s := range r.Yield[:len(r.Yield)-1] {
			var next uint8 = hasOther
			if s == end {
				next = hasEnd
			} else if s.IsVariable() {
				next = has[r.Body[s.Child()]]
			}
			if found&hasEnd != 0 && next&hasOther != 0 {
				found |= hasOtherAfterEnd
			}
			found |= next
		}
		before := has[r.Head]
		has[r.Head] |= found
		return has[r.Head] != before
	})
	return has[g.Start]&hasOtherAfterEnd != 0
}

// withoutFollowers is the product with an automaton whose second state says that the input has ended.
func withoutFollowers(meter *work.Meter, g *mcfg.Grammar, end, written string) (*mcfg.Grammar, error) {
	t := &rewrite.Transducer{States: 2, Finals: []rewrite.Final{{State: 0}, {State: 1}}}
	for _, terminal := range g.Terminals {
		if terminal == end {
			t.Arcs = append(t.Arcs, rewrite.Arc{From: 0, To: 1, Reads: end, Writes: written})
			t.Arcs = append(t.Arcs, rewrite.Arc{From: 1, To: 1, Reads: end, Writes: written})
		} else {
			t.Arcs = append(t.Arcs, rewrite.Arc{Reads: terminal, Writes: terminal})
		}
	}
	own := meter.Aside("reading the end of the input")
	operand, err := rewrite.Operand(own, g)
	if err != nil {
		return nil, err
	}
	ended := rewrite.Transduce(own, operand, t)
	if err := own.Err(); err != nil {
		return nil, err
	}
	normal.Finish(ended)
	ended.Stems = nil
	ended.Warnings = g.Warnings
	ended.Spellings = g.Spellings
	return ended, nil
}

// erase takes a terminal out of g.
func erase(g *mcfg.Grammar, terminal mcfg.Symbol) {
	for i := range g.Rules {
		r := &g.Rules[i]
		r.Yield = slices.DeleteFunc(r.Yield, func(s mcfg.Symbol) bool { return s == terminal })
		for at, s := range r.Yield {
			if s > terminal {
				r.Yield[at]--
			}
		}
	}
	g.Terminals = slices.Delete(slices.Clone(g.Terminals), int(terminal), int(terminal)+1)
}
