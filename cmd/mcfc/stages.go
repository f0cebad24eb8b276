package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/urfave/cli/v3"

	"mcfc/pipeline"
)

// A stageKind is the flag of a stage.
type stageKind struct {
	name, usage string
	make        func(argument string, files fileReader) (pipeline.Stage, error)
}

// A fileReader reads the files that stages name.
type fileReader struct {
	load func(path string) (pipeline.Input, error)
}

var stageKinds = []stageKind{
	{"perm", "cut each word into `N` factors, and put them in any order", permStage},
	{"union", "add the words of another `FILE`", onFile(pipeline.Union)},
	{"intersect", "keep the words that match an `EXPRESSION`, such as 'the story .*'", onText(pipeline.Intersect)},
	{"hom", "apply a `MAP`, such as 'a -> x y, b -> \"\"'", onText(pipeline.Hom)},
	{"invhom", "apply the inverse of a `MAP`; an entry * keeps the other terminals", onText(pipeline.InvHom)},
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
	*v.all = append(*v.all, stageFlag{v.kind, argument})
	return nil
}

// languageFlags adds to a command's own flags those that say which language it
// works on.
func (a *app) languageFlags(own ...cli.Flag) []cli.Flag {
	const category = "Stages, which repeat and apply in the order written:"
	for _, kind := range stageKinds {
		own = append(own, &cli.GenericFlag{Name: kind.name, Usage: kind.usage, Category: category, Value: stageValue{kind, &a.stages}, HideDefault: true})
	}
	routes := []pipeline.Route{pipeline.RouteAuto, pipeline.RouteAutomaton, pipeline.RouteDirect, pipeline.RouteTight}
	own = append(own,
		choiceFlag("route", pipeline.RouteAuto, routes, "the `ROUTE` by which -perm is built"),
		&cli.BoolFlag{Name: "v", Usage: "print a line for each stage: size, fan-out against its bound, time"})
	return append(own, inputFlags()...)
}

// endsWith reports whether the last stage has a name.
func (a *app) endsWith(name string) bool {
	return len(a.stages) > 0 && a.stages[len(a.stages)-1].name == name
}
