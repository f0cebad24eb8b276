package page_test

import (
	"context"
	"fmt"
	"log"
	"regexp"
	"strings"

	"mcfc/grammar"
	"mcfc/grammar/weights"
	"mcfc/pipeline/page"
)

func ExampleScores() {
	ctx := context.Background()
	word := []string{"a", "b"}
	g, err := grammar.Parse(ctx, "example", []byte(`S -> "a" S @ 1/4 | "b" @ 3/4`))
	if err != nil {
		log.Fatal(err)
	}
	scorer, err := weights.NewScorer(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	rows, err := scorer.Score(ctx, word)
	if err != nil {
		log.Fatal(err)
	}
	var html strings.Builder
	if err := page.Scores(&html, []page.Score{{Word: word, Rows: rows}}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(regexp.MustCompile("<h1>.*").FindString(html.String()))
	// Output: <h1>Surprisal and entropy of a b</h1>
}
