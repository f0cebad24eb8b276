// Package page draws runs, derivations and scores as web pages. Each is one file, which needs
// no server and no network.
package page

import (
	"cmp"
	"embed"
	"encoding/json"
	"html"
	"io"
	"strings"
	"unicode/utf8"

	"mcfc/internal/diag"
	"mcfc/internal/text"
)

//go:embed assets/*.html assets/*.css assets/*.js
var assets embed.FS

// write fills the template of a kind of page. Its data is for that kind's script, whose
// JSDoc types are the same as the Go types that it is made from.
func write[Data runData | []parseData | []scoreData](w io.Writer, kind, title string, data Data) error {
	encoded, err := json.Marshal(data) // it escapes "<", so no text can end the script
	asset := func(name string) string {
		content, failure := assets.ReadFile("assets/" + name)
		err = cmp.Or(err, failure)
		return string(content)
	}
	// Package html/template would add a quarter to the size of the playground.
	page := strings.NewReplacer(
		"{{.Title}}", html.EscapeString(title),
		"{{.Style}}", asset("page.css"),
		"{{.Body}}", asset(kind+".html"),
		"{{.Data}}", string(encoded),
		"{{.Script}}", asset("common.js")+asset(kind+".js"),
	).Replace(asset("page.html"))
	if err != nil {
		return err
	}
	out := text.NewWriter(w)
	out.Print(page)
	return out.Flush()
}

// titleOf ends a title with a word, or with as many of its first terminals as fit.
func titleOf(what string, word []string) string {
	const room = 80 // characters
	if len(word) == 0 {
		return what + " " + text.FormatWord(word)
	}
	title, used := what, 0
	for _, terminal := range word {
		written := diag.Clip(text.FormatTerminal(terminal))
		used += 1 + utf8.RuneCountInString(written)
		if used > room && title != what {
			return title + " …"
		}
		title += " " + written
	}
	return title
}

// list returns s, made to be [] in JSON where it is nil.
func list[T any](s []T) []T { return append([]T{}, s...) }
