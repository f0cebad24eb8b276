package pipeline

import (
	"context"
	"fmt"
	"slices"

	"mcfc/grammar"
	"mcfc/grammar/chart"
	"mcfc/internal/construct/cut"
	"mcfc/internal/construct/simplify"
	"mcfc/internal/derive/source"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
	"mcfc/internal/work/policy"
)

// A racingParser answers questions under a last Perm. It races the direct closure, the tight
// closure and, for a verdict, the search for a source.
type racingParser struct {
	factors  int
	source   *chart.Parser // of the operand; nil if the questions are about derivations
	known    map[string]bool
	closures []deferredClosure
}

type deferredClosure struct {
	*work.Deferred[*compiledParser]
	way Way
}

func (p *Parser) prepareRace(ctx context.Context, in Input, options Options) error {
	before, err := beforeLastStage(ctx, in, options)
	if err != nil {
		return err
	}
	meter := work.From(ctx, "simplifying")
	simple, err := simplify.Of(meter, mcfg.Open(before.Grammar))
	if err != nil {
		return err
	}
	r := &racingParser{factors: lastFactors(options.Stages), known: map[string]bool{}}
	p.racing = r
	p.Report = before.Report
	p.terminals = simple.Terminals
	if !p.questions.needDerivations() {
		in = Input{Grammar: mcfg.Seal[grammar.Grammar](simple)}
		options = Options{Stages: []Stage{Perm(r.factors)}}
		r.source, err = chart.NewParser(ctx, in.Grammar)
		for _, terminal := range simple.Terminals {
			r.known[terminal] = true
		}
	}
	add := func(route Route, way Way, steps float64) {
		options := options
		options.Route = route
		r.closures = append(r.closures, deferredClosure{
			way: way,
			Deferred: work.Defer(meter, steps, func(ctx context.Context) (*compiledParser, error) {
				result, err := Compile(ctx, in, options)
				if err != nil {
					return nil, err
				}
				return newCompiledParser(ctx, result.Grammar, p.questions)
			}),
		})
	}
	estimator := work.From(work.Unlimited(), "estimating")
	add(RouteDirect, ByDirectClosure, cut.DirectSteps(estimator, simple, r.factors))
	if r.factors <= cut.MaxTightFactors {
		add(RouteTight, ByTightClosure, cut.TightSteps(estimator, simple, r.factors))
	}
	return err
}

func (r *racingParser) parse(ctx context.Context, word []string, earlier int) (Answer, error) {
	isUnknown := func(terminal string) bool { return !r.known[text.Normal(terminal)] }
	if r.source != nil && slices.ContainsFunc(word, isUnknown) {
		reason, err := r.source.Diagnose(ctx, word)
		return Answer{Reason: reason, Way: BySearch}, err
	}
	var (
		ways     []work.Way[Answer]
		searched source.Result // as far as the search came, even if it lost
	)
	if r.source != nil {
		ways = append(ways, work.Way[Answer]{Run: func(m *work.Meter) Answer {
			searched = source.Search(m, r.source, word, r.factors)
			return Answer{Accepted: searched.Exists, Way: BySearch}
		}})
	}
	for _, c := range r.closures {
		ways = append(ways, work.Way[Answer]{
			Run:   func(m *work.Meter) Answer { return c.parse(m, word, r.source != nil) },
			Delay: policy.ClosureDelay(c.Steps, earlier),
		})
	}
	meter := work.ForSentence(ctx, "parsing", len(word))
	meter.Enter("parsing", "use a shorter sentence or fewer factors")
	answer, _ := work.Race(meter, ways...)
	if r.source != nil && !answer.Accepted {
		answer.Reason = r.reason(word, searched.Factors)
	}
	return answer, meter.Err()
}

// parse leaves any error in the meter.
func (c deferredClosure) parse(m *work.Meter, word []string, onlyVerdict bool) (answer Answer) {
	closure, ok := c.Get(m)
	if !ok {
		return answer
	}
	var err error
	if onlyVerdict {
		answer.Accepted, err = closure.parser.Accepts(m.Context(), word)
	} else {
		answer, err = closure.parse(func(call func(context.Context) error) (err error) {
			m.Under(m.Budget(), func() { err = call(m.Context()) })
			return err
		}, word)
	}
	if err != nil {
		m.Fail(err)
	}
	answer.Way = c.way
	return answer
}

// reason says why a word is rejected, given the factors of the longest start of a source.
func (r *racingParser) reason(word []string, factors []chart.Span) string {
	reason := fmt.Sprintf("no order of at most %d factors of it is in the language", r.factors)
	var start []string
	for _, factor := range factors {
		start = append(start, word[factor.Start:factor.End]...)
	}
	if len(start) == 0 {
		return reason
	}
	return fmt.Sprintf("%s; the longest start of a sentence that was found has %d of its %s: %s",
		reason, len(start), diag.Count(len(word), "word"), diag.Clip(text.FormatWord(start)))
}
