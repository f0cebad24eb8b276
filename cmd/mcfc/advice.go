package main

import (
	"errors"
	"strings"

	"mcfc/grammar"
	"mcfc/grammar/diagnostic"
	"mcfc/grammar/format"
	"mcfc/pipeline"
)

// withFlags returns the text of an error, with the flags that are a way on. The library
// knows of none.
func withFlags(err error) string {
	message := err.Error()
	if limit, ok := errors.AsType[*pipeline.LimitError](err); ok {
		named := strings.NewReplacer("raise the work budget", "raise the work budget with -limit", "use the direct route", "use -route direct")
		return strings.Replace(message, "; "+limit.Advice, "; "+named.Replace(limit.Advice), 1)
	}
	bad, isBadInput := errors.AsType[*grammar.InputError](err)
	switch {
	case errors.Is(err, format.ErrTerminal):
		return message + "; rename with -hom"
	case errors.Is(err, format.ErrNotNormalised):
		return message + "; use -normalise"
	case errors.Is(err, pipeline.ErrWeightsNeedGrammars):
		return message + "; -route automaton, -raw, -emit automaton and run take that route"
	case !isBadInput:
		return message
	}
	if bad.Guessed != "" {
		message += "; -from names another"
	}
	switch first := bad.Diagnostics[0]; {
	case first.Code == diagnostic.NoLexicon:
		message += "\ngive the lexicon with -lexicon FILE"
	case first.Code == diagnostic.BadStart && first.Position.Line == 0:
		message += "\n-start NAME chooses the start symbol"
	}
	return message
}
