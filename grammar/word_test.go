package grammar_test

import (
	"fmt"
	"log"

	"mcfc/grammar"
)

func ExampleParseWord() {
	word, err := grammar.ParseWord(`in "New York"`, []string{"in", "New York"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(word), grammar.FormatWord(word))
	// Output: 2 in "New York"
}
