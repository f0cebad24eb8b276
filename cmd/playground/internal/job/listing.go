package job

import (
	"cmp"
	"context"
	"strings"

	"mcfc/automaton"
	"mcfc/automaton/analysis"
	"mcfc/closure"
	"mcfc/grammar"
	"mcfc/pipeline"
	"mcfc/pipeline/latex"
	"mcfc/translate"
)

// A Listing is what one box of the pipeline counts.
type Listing struct {
	Text    string `json:"text"`
	LaTeX   string `json:"latex"`
	Warning string `json:"warning"` // about the LaTeX
}

// automatonSteps are the boxes that count automata, in order.
var automatonSteps = []string{"automaton", "marking", "closure"}

// automatonAt returns the automaton of one of those boxes. A visitor's own is taken as it is.
func (p *plan) automatonAt(ctx context.Context, step string, source *grammar.Grammar) (m automaton.Automaton, err error) {
	m = p.in.Automaton
	if m == nil || len(p.before) > 0 {
		m, err = translate.ToAutomaton(ctx, source)
	}
	switch {
	case err != nil:
		return nil, err
	case step == "marking":
		return closure.Mark(m, p.factors)
	case step == "closure":
		return closure.Permute(ctx, m, p.factors)
	}
	return m, nil
}

// tableOf lists the useful transitions of an automaton, or all of them if they are listed already.
func tableOf(ctx context.Context, m automaton.Automaton, naming analysis.Naming) (*automaton.Table, error) {
	if table, ok := m.(*automaton.Table); ok {
		return table, nil
	}
	return naming.Trim(pipeline.WithLimit(ctx, budget/2), m)
}

// list sends the listing of a box.
func (p *plan) list(ctx context.Context, step string, send func(Reply)) error {
	source, err := p.source(ctx)
	if err != nil {
		return err
	}
	var listing *Listing
	switch step {
	case "source":
		listing, err = listGrammar(source)
	case "output":
		var out *pipeline.Result
		if out, err = pipeline.Compile(ctx, p.in, p.options()); err == nil {
			listing, err = listGrammar(out.Grammar)
		}
	default:
		listing, err = p.listAutomaton(ctx, step, source)
	}
	if err == nil {
		send(Reply{Listing: listing})
	}
	return err
}

func listGrammar(g *grammar.Grammar) (*Listing, error) {
	var typeset strings.Builder
	warning, err := latex.Grammar(&typeset, g)
	return &Listing{g.String(), typeset.String(), warning}, err
}

func (p *plan) listAutomaton(ctx context.Context, step string, source *grammar.Grammar) (*Listing, error) {
	m, err := p.automatonAt(ctx, step, source)
	if err != nil {
		return nil, err
	}
	table, err := tableOf(ctx, m, analysis.ShortNames)
	if err != nil {
		return nil, err
	}
	var plain, typeset strings.Builder
	warning, err := latex.Automaton(&typeset, table)
	err = cmp.Or(err, table.Write(&plain))
	return &Listing{plain.String(), typeset.String(), warning}, err
}
