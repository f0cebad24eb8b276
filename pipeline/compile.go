package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"mcfc/automaton"
	"mcfc/grammar"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/simplify"
	"mcfc/internal/work"
	"mcfc/translate"
)

// Options say what to build, and how.
type Options struct {
	Stages []Stage // applied in order
	Route  Route
	// Raw leaves the last grammar unsimplified, and makes RouteAuto mean
	// RouteAutomaton.
	Raw bool
}

// A Report tells what was done.
type Report struct {
	Steps    []Step
	Warnings []grammar.Diagnostic
}

// A Step tells how one grammar was built.
type Step struct {
	Name     string // of the stage, or "simplify" or "translate" where there is none
	Route    Route  // of a Perm; never RouteAuto
	RawRules int    // before simplifying
	Rules    int
	FanOut   int
	Bound    int // on the fan-out, which has been checked
	Time     time.Duration
}

// A Result is a grammar, and how it was built.
type Result struct {
	Grammar *grammar.Grammar
	Report
}

// Compile returns a grammar for the language of the input after the stages. Equal
// arguments give equal grammars. Stages drop weights, with a warning; with no
// stage, a weighted grammar is returned as it is and any other is simplified.
func Compile(ctx context.Context, in Input, options Options) (*Result, error) {
	c, stages, err := newCompiler(ctx, in, options)
	if err != nil {
		return nil, err
	}
	switch {
	case len(stages) > 0:
	case options.Raw:
		err = c.translate(true)
	case !in.weighted():
		err = c.simplify()
	}
	for i := 0; i < len(stages) && err == nil; i++ {
		err = c.apply(stages[i], options.Raw && i == len(stages)-1)
	}
	if err != nil {
		return nil, err
	}
	return &Result{c.current.Grammar, c.report}, nil
}

// A compiler carries a language through the stages.
type compiler struct {
	ctx     context.Context
	meter   *work.Meter
	route   Route
	current Input
	wrapped bool // current is the lazy automaton of a stage
	report  Report
}

func newCompiler(ctx context.Context, in Input, options Options) (*compiler, []resolved, error) {
	c := &compiler{route: options.Route, current: in}
	c.ctx, c.meter = work.Share(ctx, "compiling")
	if c.route == "" {
		c.route = RouteAuto
	}
	if c.route == RouteAuto && options.Raw {
		c.route = RouteAutomaton
	}
	stages, warnings, err := resolve(in, options.Stages)
	if err := errors.Join(options.Route.check(), err, ctx.Err()); err != nil {
		return nil, nil, err
	}
	weighted := in.weighted() || slices.ContainsFunc(stages, func(s resolved) bool { return s.other.weighted() })
	if weighted && (len(stages) > 0 || options.Raw) {
		warnings = append(warnings, diag.Warningf("the weights are dropped: closure stages work on languages"))
	}
	c.report.Warnings = warnings
	return c, stages, nil
}

func (c *compiler) automatonOf(in Input) (automaton.Automaton, error) {
	if in.Automaton != nil {
		return in.Automaton, nil
	}
	return translate.ToAutomaton(c.ctx, in.Grammar)
}

// build makes the current grammar with construct, simplifies it unless raw is set,
// and checks its fan-out.
func (c *compiler) build(step Step, raw bool, construct func() (*grammar.Grammar, error)) error {
	started := time.Now()
	g, err := construct()
	if err != nil {
		return err
	}
	if step.RawRules = g.Len(); !raw {
		if err := simplify.InPlace(c.meter, mcfg.Open(g)); err != nil {
			return err
		}
	}
	step.Rules, step.FanOut, step.Time = g.Len(), g.FanOut(), time.Since(started)
	c.current, c.report.Steps = Input{Grammar: g}, append(c.report.Steps, step)
	return checkBound(step.Name, step.FanOut, step.Bound)
}

func checkBound(stage string, fanOut, bound int) error {
	if fanOut > bound {
		return fmt.Errorf("%s: the fan-out is %d, over its bound of %d; this is a fault in mcfc", stage, fanOut, bound)
	}
	return nil
}

// simplify makes the current language a simplified grammar.
func (c *compiler) simplify() error {
	if c.current.Automaton != nil {
		return c.translate(false)
	}
	c.meter.Enter("simplifying", "")
	return c.build(Step{Name: "simplify", Bound: c.current.fanOut()}, false, func() (*grammar.Grammar, error) {
		form, err := mcfg.Open(c.current.Grammar).NonErasing(c.meter)
		if err != nil {
			return nil, err
		}
		return mcfg.Seal[grammar.Grammar](form.Grammar), nil
	})
}

// translate back-translates the current language.
func (c *compiler) translate(raw bool) error {
	c.meter.Enter("translating to a grammar", "lower the restriction")
	return c.build(Step{Name: "translate", Bound: c.current.fanOut()}, raw, func() (*grammar.Grammar, error) {
		m, err := c.automatonOf(c.current)
		if err != nil {
			return nil, err
		}
		return translate.ToGrammar(c.ctx, m)
	})
}
