package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/urfave/cli/v3"

	"mcfc/automaton"
	"mcfc/grammar"
	"mcfc/pipeline"
)

// A stageFlag is one stage as it was typed.
type stageFlag struct {
	name, argument string
}

// A stageValue adds to a list that all stage flags share, which keeps their order.
type stageValue struct {
	name string
	all  *[]stageFlag
}

func (v stageValue) String() string { return "" }
func (v stageValue) Get() any       { return *v.all }

func (v stageValue) Set(argument string) error {
	*v.all = append(*v.all, stageFlag{v.name, argument})
	return nil
}

// languageFlags adds to a command's own flags those that say which language it
// works on.
func (a *app) languageFlags(own ...cli.Flag) []cli.Flag {
	const category = "Stages, which repeat and apply in the order written:"
	for _, f := range []struct{ name, usage string }{
		{"perm", "cut each word into `N` factors, and put them in any order"},
		{"union", "add the words of another `FILE`"},
		{"intersect", "keep the words that match an `EXPRESSION`, such as 'the story .*'"},
		{"hom", "apply a `MAP`, such as 'a -> x y, b -> \"\"'"},
		{"invhom", "apply the inverse of a `MAP`; an entry * keeps the other terminals"},
	} {
		own = append(own, &cli.GenericFlag{Name: f.name, Usage: f.usage, Category: category, Value: stageValue{f.name, &a.stages}, HideDefault: true})
	}
	routes := []pipeline.Route{pipeline.RouteAuto, pipeline.RouteAutomaton, pipeline.RouteDirect, pipeline.RouteTight}
	own = append(own,
		choiceFlag("route", pipeline.RouteAuto, routes, "the `ROUTE` by which -perm is built"),
		&cli.BoolFlag{Name: "v", Usage: "print a line for each stage: size, fan-out against its bound, time"})
	return append(own, inputFlags()...)
}

// A job is an input, and what to do with it.
type job struct {
	in      pipeline.Input
	options pipeline.Options
	verbose bool
}

// loadJob reads the command's first argument, and the files of its stages.
func (a *app) loadJob(ctx context.Context, c *cli.Command) (job, error) {
	if !c.Args().Present() {
		return job{}, fmt.Errorf("%s needs a file; usage: %s", c.Name, c.UsageText)
	}
	j := job{options: pipeline.Options{Route: pipeline.Route(c.String("route"))}, verbose: c.Bool("v")}
	for _, flag := range a.stages {
		stage, err := a.stage(ctx, c, flag)
		if err != nil {
			return job{}, err
		}
		j.options.Stages = append(j.options.Stages, stage)
	}
	main, err := a.loadArgument(ctx, c, c.Args().First())
	j.in = main.Input
	return j, err
}

func (a *app) stage(ctx context.Context, c *cli.Command, flag stageFlag) (pipeline.Stage, error) {
	switch flag.name {
	case "union":
		other, err := a.load(ctx, c, flag.argument, "")
		return pipeline.Union(other.Input), err
	case "intersect":
		return pipeline.Intersect(flag.argument), nil
	case "hom":
		return pipeline.Hom(flag.argument), nil
	case "invhom":
		return pipeline.InvHom(flag.argument), nil
	}
	n, err := flag.factors()
	return pipeline.Perm(n), err
}

// factors returns the N of -perm. One too great for an int is left to the limit on N.
func (f stageFlag) factors() (int, error) {
	n, err := strconv.Atoi(f.argument)
	if err != nil && !errors.Is(err, strconv.ErrRange) || n < 1 {
		return 0, fmt.Errorf("-perm %s: the number of factors must be a whole number from 1 up", f.argument)
	}
	return n, nil
}

func (a *app) compile(ctx context.Context, j job) (*grammar.Grammar, error) {
	result, err := pipeline.Compile(ctx, j.in, j.options)
	if err != nil {
		return nil, err
	}
	a.report(j, result.Report)
	return result.Grammar, nil
}

// grammarOf is compile, but leaves a grammar without stages as the user wrote it.
func (a *app) grammarOf(ctx context.Context, j job) (*grammar.Grammar, error) {
	if j.in.Grammar != nil && len(j.options.Stages) == 0 {
		return j.in.Grammar, nil
	}
	return a.compile(ctx, j)
}

// loadGrammar is loadJob and grammarOf, for a command that takes one file.
func (a *app) loadGrammar(ctx context.Context, c *cli.Command) (*grammar.Grammar, error) {
	if err := wantFiles(c, 1); err != nil {
		return nil, err
	}
	j, err := a.loadJob(ctx, c)
	if err != nil {
		return nil, err
	}
	return a.grammarOf(ctx, j)
}

func (a *app) automatonOf(ctx context.Context, j job) (automaton.Automaton, error) {
	m, report, err := pipeline.Automaton(ctx, j.in, j.options)
	a.report(j, report)
	return m, err
}

func (a *app) report(j job, report pipeline.Report) {
	a.console.warn(report.Warnings)
	for _, s := range report.Steps {
		if s.Route == pipeline.RouteDirect && j.options.Route == pipeline.RouteAuto {
			a.console.printf("mcfc: %s takes the direct route, as the automaton would be too large", s.Name)
		}
		if s.Route != "" {
			s.Name += " (" + string(s.Route) + ")"
		}
		if j.verbose {
			a.console.printf("%s: %d rules (%d raw), fan-out %d (bound %d), %v",
				s.Name, s.Rules, s.RawRules, s.FanOut, s.Bound, s.Time.Round(10*time.Microsecond))
		}
	}
}
