package fsa

import (
	"bytes"
	"regexp"
	"strings"

	"mcfc/grammar/diagnostic"
	"mcfc/internal/diag"
)

// isBinary reports whether data starts with the magic number of OpenFst's binary format.
func isBinary(data []byte) bool { return bytes.HasPrefix(data, []byte("\xd6\xfd\xb2\x7e")) }

func refusal(name, what, hint string) error {
	return diag.Diagnostic{
		Position: diag.Position{File: name},
		Code:     diagnostic.Unsupported,
		Message:  "this is " + what + ", which mcfc does not read",
		Hint:     hint,
	}.Err()
}

// otherLattice returns an error that names the format of a file, if it is a known one.
func otherLattice(f *diag.File) error {
	const headSize = 1 << 16
	head := f.Text[:min(len(f.Text), headSize)]
	htk := regexp.MustCompile(`(?m)^\s*(VERSION=|(N|NODES)=\d+\s+(L|LINKS)=\d+)`)
	kaldi := regexp.MustCompile(`(?m)^\s*\d+\s+\d+(\s+\S+){1,2}\s+[-+.\deE]+,[-+.\deE]+(,[\d_]*)?\s*$`)
	switch {
	case htk.MatchString(head):
		return refusal(f.Name, "a lattice in HTK's format", "convert it to the text format of OpenFst")
	case kaldi.MatchString(head):
		return refusal(f.Name, "a lattice in Kaldi's text format",
			"lattice-to-fst turns it into an automaton of OpenFst")
	}
	return nil
}

// warnOfNumberedLabels warns if the costs could as well be the numbers of output labels.
func (r *reader) warnOfNumberedLabels() {
	if r.twoLabels {
		return
	}
	first := -1
	for fields := range lines(r.file) {
		if len(fields) <= 2 {
			continue
		}
		if len(fields) == 3 || strings.Trim(fields[3].text, "0123456789") != "" {
			return
		}
		if first < 0 {
			first = fields[3].at
		}
	}
	if first >= 0 {
		warning := r.file.Warningf(first,
			"every fourth field is a whole number; these are read as costs, but they may be output labels")
		r.Warnings = append(r.Warnings,
			warning.WithHint("print the automaton with fstprint --acceptor, or with --osymbols"))
	}
}
