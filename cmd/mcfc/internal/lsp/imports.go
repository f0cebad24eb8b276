package lsp

import (
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mcfc/grammar"
	"mcfc/grammar/diagnostic"
)

// readBeside returns a file in a document's folder. If the editor has it open, that text counts.
func (s *server) readBeside(d *document, name string) ([]byte, error) {
	uri := d.uri[:strings.LastIndexByte(d.uri, '/')+1] + url.PathEscape(name)
	if open := s.documents[uri]; open != nil {
		return []byte(open.text), nil
	}
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" {
		return nil, fs.ErrNotExist
	}
	file := parsed.Path
	if drive := strings.TrimPrefix(file, "/"); filepath.VolumeName(drive) != "" {
		file = drive
	}
	info, err := os.Stat(file)
	if err == nil && (!info.Mode().IsRegular() || info.Size() > maxDocument) {
		err = fmt.Errorf("%s is not a plain file of at most %d MiB", name, maxDocument>>20)
	}
	if err != nil {
		return nil, err
	}
	return os.ReadFile(file)
}

// placedIn moves each diagnostic about another file to the start of the document with a name.
func placedIn(name string, diagnostics []grammar.Diagnostic) []grammar.Diagnostic {
	diagnostics = slices.Clone(diagnostics)
	for i, found := range diagnostics {
		if found.Position.File != name && found.Position.File != "" {
			diagnostics[i].Message = found.Position.String() + ": " + found.Message
			diagnostics[i].Range = diagnostic.Range{}
		}
	}
	return diagnostics
}
