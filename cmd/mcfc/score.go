package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/urfave/cli/v3"

	"mcfc/grammar/weights"
	"mcfc/internal/text"
	"mcfc/internal/work"
	"mcfc/pipeline/page"
)

func (a *app) scoreCommand() *cli.Command {
	return &cli.Command{
		Name:      "score",
		Usage:     "give the weight, surprisal and entropy after each word",
		UsageText: "mcfc score FILE [WORD...] [stages] [flags]",
		Description: `Sentences are taken as parse takes them. Stages keep the weights.

Examples:
  mcfc score grammar.mcfg the story be -s clever
  mcfc score grammar.mcfg < corpus.txt > surprisals.tsv`,
		Flags:  a.languageFlags(choiceFlag("to", asText, []string{asText, asJSON, asHTML}, "write this `FORMAT`"), outputFileFlag()),
		Action: a.withOutputFile(a.runScore),
	}
}

// A figure is a number of bits. It is NaN where it has no meaning.
type figure float64

func (f figure) String() string { return text.Figure(float64(f)) }

func (f figure) MarshalJSON() ([]byte, error) {
	switch x := float64(f); {
	case math.IsNaN(x):
		return json.Marshal(nil)
	case math.IsInf(x, 1):
		return json.Marshal("infinite")
	}
	return json.Marshal(json.Number(f.String()))
}

// A scored sentence is a table.
type scored struct {
	Sentence []string   `json:"sentence"`
	Rows     []scoreRow `json:"rows"`

	rows []weights.Row
	err  error
}

type scoreRow struct {
	Position  int            `json:"position"`
	Word      *string        `json:"word"` // nil before the first, and "" at the end
	Weight    weights.Number `json:"weight"`
	Surprisal figure         `json:"surprisal"`
	Entropy   figure         `json:"entropy"`
	Reduction figure         `json:"reduction"`
}

func score(ctx context.Context, scorer *weights.Scorer, s sentence) scored {
	if s.err != nil {
		return scored{err: s.err}
	}
	rows, err := scorer.Score(ctx, s.word)
	result, words := scored{Sentence: s.word, rows: rows, err: s.placed(err)}, append(slices.Clip(s.word), "")
	for i, row := range rows {
		result.Rows = append(result.Rows, scoreRow{i, nil, row.Weight, figure(row.Surprisal), figure(row.Entropy), figure(row.Reduction)})
		if i > 0 {
			result.Rows[i].Word = &words[i-1]
		}
	}
	return result
}

// writeText prints the rows of the sentence with a number.
func (s scored) writeText(w io.Writer, number int) error {
	var b bytes.Buffer
	for _, row := range s.Rows {
		word := ""
		if row.Word != nil {
			word = cmp.Or(text.FormatTerminal(*row.Word), text.FormatWord(nil))
		}
		fmt.Fprintf(&b, "%d\t%d\t%s\t%s\t%s\t%s\t%s\n", number, row.Position, word, row.Weight, row.Surprisal, row.Entropy, row.Reduction)
	}
	_, err := b.WriteTo(w)
	return err
}

func (a *app) runScore(ctx context.Context, c *cli.Command) error {
	g, _, err := a.loadWeighted(ctx, c)
	if err != nil {
		return err
	}
	sentences, err := a.sentences(c.Args().Tail(), g.Terminals())
	if err != nil {
		return err
	}
	scorer, err := weights.NewScorer(ctx, g)
	if err == nil {
		_, err = scorer.Score(ctx, nil) // a total that diverges is reported once
	}
	form := c.String("to")
	if err == nil && form == asText {
		_, err = fmt.Fprintln(a.stdout, "sentence\tposition\tword\tweight\tsurprisal\tentropy\treduction")
	}
	if err != nil {
		return err
	}
	var drawn []page.Score
	worst, number := exitYes, 0
	task := func(ctx context.Context, s sentence, emit func(scored)) error {
		emit(score(ctx, scorer, s))
		return nil
	}
	for outcome := range work.InOrder(ctx, sentences, task) {
		s := outcome.Value
		switch number++; {
		case s.err != nil:
			worst = max(worst, a.exitCode(s.err))
		case form == asHTML:
			drawn = append(drawn, page.Score{Word: s.Sentence, Rows: s.rows})
		case form == asJSON:
			err = json.NewEncoder(a.stdout).Encode(s)
		default:
			err = s.writeText(a.stdout, number)
		}
		if err != nil {
			return err
		}
	}
	if form == asHTML {
		err = page.Scores(a.stdout, drawn)
	}
	return cmp.Or(err, error(exitCode(worst)))
}
