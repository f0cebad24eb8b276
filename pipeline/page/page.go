// Package page draws runs, derivations and scores as web pages. Each is one file, which needs
// no server and no network.
package page

import (
	"cmp"
	"embed"
	"errors"
	"html/template"
	"io"

	"mcfc/internal/diag"
	"mcfc/internal/text"
)

//go:embed assets/*.html assets/*.css assets/*.js
var assets embed.FS

// write fills the template of a kind of page. Its data is for that kind's script, whose
// JSDoc types are the same as the Go types that it is made from.
func write[Data runData | []parseData | []scoreData](w io.Writer, kind, title string, data Data) error {
	t, err := template.ParseFS(assets, "assets/page.html", "assets/"+kind+".html")
	style, styleErr := assets.ReadFile("assets/page.css")
	common, commonErr := assets.ReadFile("assets/common.js")
	script, scriptErr := assets.ReadFile("assets/" + kind + ".js")
	if err := errors.Join(err, styleErr, commonErr, scriptErr); err != nil {
		return err
	}
	out := text.NewWriter(w)
	err = t.Execute(out, struct {
		Title  string
		Style  template.CSS
		Script template.JS
		Data   Data
	}{title, template.CSS(style), template.JS(string(common) + string(script)), data})
	return cmp.Or(err, out.Flush())
}

func titleOf(what string, word []string) string { return what + " " + diag.Clip(text.FormatWord(word)) }

// list returns s, made to be [] in JSON where it is nil.
func list[T any](s []T) []T { return append([]T{}, s...) }
