package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"

	"mcfc/internal/diag"
	"mcfc/internal/text"
	"mcfc/pipeline"
)

// substituteStage reads an argument such as 'a -> one.mcfg, b -> two.mcfg'.
func substituteStage(argument string, files fileReader) (pipeline.Stage, error) {
	const arrow = `\s*("(?:[^"\\]|\\.)*"|\S+?)\s*(?:->|→)\s*`
	entry := regexp.MustCompile(`^` + arrow + `(.*\S)\s*$`)
	nextEntry := regexp.MustCompile(`,\s*(?:"(?:[^"\\]|\\.)*"|[^\s,]+?)\s*(?:->|→)`)
	var replacements []pipeline.Replacement
	for rest := argument; ; {
		var word []string
		parts := entry.FindStringSubmatch(rest)
		if parts != nil {
			word, _ = text.Word(&diag.File{Text: parts[1]}, false) // after an error there is no word
		}
		if len(word) != 1 {
			const message = "-substitute %s: give one terminal, an arrow and a file, as in 'a -> other.mcfg'"
			return pipeline.Stage{}, fmt.Errorf(message, diag.Clip(argument))
		}
		path := parts[2]
		rest = ""
		if comma := nextEntry.FindStringIndex(path); comma != nil && !exists(path) {
			rest = path[comma[0]+1:]
			path = strings.TrimSpace(path[:comma[0]])
		}
		language, err := files.load(path)
		replacements = append(replacements, pipeline.Replacement{Terminal: word[0], Language: language})
		if err != nil || rest == "" {
			return pipeline.SubstituteAll(replacements...), err
		}
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
