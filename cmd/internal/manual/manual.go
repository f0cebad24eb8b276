// Package manual has the short references that the command and the playground show.
package manual

import _ "embed" // for the texts

// Syntax shows a grammar and an automaton.
//
//go:embed syntax.txt
var Syntax string

// Formats lists the file formats.
//
//go:embed formats.txt
var Formats string
