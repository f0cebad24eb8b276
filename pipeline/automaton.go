package pipeline

import (
	"context"

	"mcfc/automaton"
	"mcfc/internal/diag"
)

// Automaton is Compile, stopped before the back-translation. It returns a lazy
// automaton, which is not safe for concurrent use; package analysis lists its
// transitions and finds its runs. RouteAuto means RouteAutomaton here.
func Automaton(ctx context.Context, in Input, options Options) (automaton.Automaton, Report, error) {
	if options.Route == "" || options.Route == RouteAuto {
		options.Route = RouteAutomaton
	}
	options.Raw = false
	c, stages, err := newCompiler(ctx, in, options)
	if err != nil {
		return nil, Report{}, err
	}
	if len(stages) == 0 && in.weighted() {
		c.report.Warnings = append(c.report.Warnings, diag.Warningf("the weights are dropped: an automaton has none"))
	}
	for _, s := range stages {
		if err := c.applyLazily(s); err != nil {
			return nil, Report{}, err
		}
	}
	m, err := c.automatonOf(c.current)
	return m, c.report, err
}

// applyLazily makes the current language the automaton of a stage. The operand of a
// Perm goes through a grammar, which is far smaller than a stack of lazy stages.
func (c *compiler) applyLazily(s resolved) error {
	if s.kind == perm {
		if c.route != RouteAutomaton {
			return c.apply(s, false)
		}
		if _, err := c.routeFor(s); err != nil {
			return err
		}
	}
	m, err := c.wrap(s)
	c.current, c.wrapped = Input{Automaton: m}, true
	return err
}
