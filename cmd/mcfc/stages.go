package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/urfave/cli/v3"

	"mcfc/internal/diag"
	"mcfc/internal/text"
	"mcfc/pipeline"
	"mcfc/pipeline/fsa"
)

// A stageKind is the flag of a stage.
type stageKind struct {
	name, usage string
	make        func(argument string, files fileReader) (pipeline.Stage, error)
}

// A fileReader reads the files that stages name.
type fileReader struct {
	load    func(path string) (pipeline.Input, error)
	loadFSA func(path string) (*fsa.Automaton, error)
}

var stageKinds = []stageKind{
	{"perm", "cut each word into `N` factors, and put them in any order", permStage},
	{"union", "add the words of another `FILE`", onFile(pipeline.Union)},
	{"concat", "put a word of another `FILE` behind each word", onFile(pipeline.Concat)},
	{"star", "take any number of words in a row", alone(pipeline.Star)},
	{"reverse", "write each word backwards", alone(pipeline.Reverse)},
	{"intersect", "keep the words that match an `EXPRESSION`, such as 'the story .*'", onText(pipeline.Intersect)},
	{"minus", "keep the words that do not match an `EXPRESSION`", onText(pipeline.Minus)},
	{"fsa", "keep the words of a finite automaton, from a `FILE` in OpenFst's text format", fsaStage},
	{"hom", "apply a `MAP`, such as 'a -> x y, b -> \"\"'", onText(pipeline.Hom)},
	{"invhom", "apply the inverse of a `MAP`; an entry * keeps the other terminals", onText(pipeline.InvHom)},
	{"substitute", "replace a terminal by the words of a file, as in `'a -> FILE'`", substituteStage},
	{"normal", "give the grammar a normal `FORM`: binary or ordered", onText(func(form string) pipeline.Stage { return pipeline.Normal(pipeline.NormalForm(form)) })},
	{"normalise", "make each head's weights sum to 1; implies -weights", alone(pipeline.Normalise)},
}

// takesArgument reports whether the usage names one.
func (k stageKind) takesArgument() bool { return strings.Contains(k.usage, "`") }

func alone(stage func() pipeline.Stage) func(string, fileReader) (pipeline.Stage, error) {
	return func(string, fileReader) (pipeline.Stage, error) { return stage(), nil }
}

func fsaStage(path string, files fileReader) (pipeline.Stage, error) {
	a, err := files.loadFSA(path)
	return pipeline.IntersectFSA(a), err
}

var substitution = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*("(?:[^"\\]|\\.)*"|\S+?)\s*(?:->|→)\s*(.*\S)\s*$`)
})

func substituteStage(argument string, files fileReader) (pipeline.Stage, error) {
	var word []string
	parts := substitution().FindStringSubmatch(argument)
	if parts != nil {
		word, _ = text.Word(&diag.File{Text: parts[1]}, false) // after an error there is no word
	}
	if len(word) != 1 {
		return pipeline.Stage{}, fmt.Errorf("-substitute %s: give one terminal, an arrow and a file, as in 'a -> other.mcfg'", diag.Clip(argument))
	}
	other, err := files.load(parts[2])
	return pipeline.Substitute(word[0], other), err
}

func onText(stage func(string) pipeline.Stage) func(string, fileReader) (pipeline.Stage, error) {
	return func(argument string, _ fileReader) (pipeline.Stage, error) { return stage(argument), nil }
}

func onFile(stage func(pipeline.Input) pipeline.Stage) func(string, fileReader) (pipeline.Stage, error) {
	return func(path string, files fileReader) (pipeline.Stage, error) {
		other, err := files.load(path)
		return stage(other), err
	}
}

func permStage(argument string, _ fileReader) (pipeline.Stage, error) {
	n, err := factors(argument)
	return pipeline.Perm(n), err
}

// factors returns the N of -perm. One too great for an int is left to the limit on N.
func factors(argument string) (int, error) {
	n, err := strconv.Atoi(argument)
	if err != nil && !errors.Is(err, strconv.ErrRange) || n < 1 {
		return 0, fmt.Errorf("-perm %s: the number of factors must be a whole number from 1 up", argument)
	}
	return n, nil
}

// A stageFlag is one stage as it was typed.
type stageFlag struct {
	stageKind
	argument string
}

// A stageValue adds to a list that all stage flags share, which keeps their order.
type stageValue struct {
	kind stageKind
	all  *[]stageFlag
}

func (v stageValue) String() string { return "" }
func (v stageValue) Get() any       { return *v.all }

func (v stageValue) Set(argument string) error {
	if !v.kind.takesArgument() && argument != "true" {
		return errors.New("it takes no argument")
	}
	*v.all = append(*v.all, stageFlag{v.kind, argument})
	return nil
}

// A bareStageFlag is the flag of a stage that takes no argument.
type bareStageFlag struct {
	*cli.GenericFlag
}

func (bareStageFlag) TakesValue() bool { return false }
func (bareStageFlag) IsBoolFlag() bool { return true }
func (f bareStageFlag) String() string { return cli.FlagStringer(f) }

// languageFlags adds to a command's own flags those that say which language it
// works on.
func (a *app) languageFlags(own ...cli.Flag) []cli.Flag {
	const category = "Stages, which repeat and apply in the order written:"
	for _, kind := range stageKinds {
		flag := &cli.GenericFlag{Name: kind.name, Usage: kind.usage, Category: category, Value: stageValue{kind, &a.stages}, HideDefault: true}
		if kind.name == "normalise" {
			flag.Aliases = []string{"normalize"}
		}
		if kind.takesArgument() {
			own = append(own, flag)
		} else {
			own = append(own, bareStageFlag{flag})
		}
	}
	routes := []pipeline.Route{pipeline.RouteAuto, pipeline.RouteAutomaton, pipeline.RouteDirect, pipeline.RouteTight}
	own = append(own,
		choiceFlag("route", pipeline.RouteAuto, routes, "the `ROUTE` by which stages are built"),
		countFlag("fanout", 0, 1, "build -perm with a fan-out of at most `F`"),
		&cli.BoolFlag{Name: "weights", Usage: "keep derivations and their weights through the stages"},
		&cli.BoolFlag{Name: "v", Usage: "print a line for each stage: size, fan-out against its bound, time"})
	return append(own, inputFlags()...)
}

// endsWith reports whether the last stage has a name.
func (a *app) endsWith(name string) bool {
	return len(a.stages) > 0 && a.stages[len(a.stages)-1].name == name
}

func (a *app) hasStage(name string) bool {
	return slices.ContainsFunc(a.stages, func(s stageFlag) bool { return s.name == name })
}
