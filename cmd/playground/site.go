package main

import (
	"bytes"
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"mcfc/cmd/internal/manual"
)

//go:embed assets
var assets embed.FS

// A site has the contents of each file, by its name. It has no folders.
type site map[string][]byte

func buildSite() (site, error) {
	s := site{"syntax.txt": []byte(manual.Syntax)}
	for _, add := range []func() error{s.addAssets, s.addExamples, s.addCompiler} {
		if err := add(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s site) addAssets() error {
	files, err := assets.ReadDir("assets")
	if err != nil {
		return err
	}
	for _, file := range files {
		s[file.Name()], err = assets.ReadFile("assets/" + file.Name())
		if err != nil {
			return err
		}
	}
	return nil
}

// An example is a file in testdata, with a sentence that is in its closure C^3.
type example struct {
	folder   string
	Name     string `json:"name"`
	Title    string `json:"title"`
	Sentence string `json:"sentence"`
	Text     string `json:"text"`
}

func (s site) addExamples() error {
	root, err := goCommand(nil, "list", "-m", "-f", "{{.Dir}}", "mcfc")
	if err != nil {
		return err
	}
	examples := []example{
		{folder: "examples", Name: "cross.mcfg", Title: "Crossing pairs, aⁿbᵐcⁿdᵐ", Sentence: "c c a a b d"},
		{folder: "examples", Name: "anbncn.mcfg", Title: "Three counts, aⁿbⁿcⁿ", Sentence: "c c b b a a"},
		{folder: "examples", Name: "copy.mcfg", Title: "The copy language, ww", Sentence: "a a b b b b"},
		{folder: "examples", Name: "dyck.mcfg", Title: "Balanced brackets", Sentence: ") ) ( ( ) ("},
		{folder: "examples", Name: "dutch.mcfg", Title: "Dutch verb clusters", Sentence: "zag zwemmen hem dat ik"},
		{folder: "examples", Name: "pseudoknot.mcfg", Title: "An RNA pseudoknot", Sentence: "u g a a c"},
		{folder: "examples", Name: "paper.tsa", Title: "The paper’s automaton", Sentence: "c a b d"},
		{folder: "formats", Name: "questions.mg", Title: "A Minimalist Grammar", Sentence: "see Ann will Ann"},
		{folder: "examples", Name: "calc.y", Title: "A yacc grammar", Sentence: "; + NAME NUMBER"},
	}
	for i, e := range examples {
		text, err := os.ReadFile(filepath.Join(root, "testdata", e.folder, e.Name))
		if err != nil {
			return err
		}
		examples[i].Text = string(text)
	}
	s["examples.json"], err = json.Marshal(examples)
	return err
}

// addCompiler adds mcfc itself, and the script with which Go runs in a browser.
func (s site) addCompiler() error {
	scratch, err := os.MkdirTemp("", "playground")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // at worst a temporary file stays
	binary := filepath.Join(scratch, "mcfc.wasm")
	_, err = goCommand([]string{"GOOS=js", "GOARCH=wasm"},
		"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", binary, "mcfc/cmd/playground/internal/worker")
	if err != nil {
		return err
	}
	s["mcfc.wasm"], err = os.ReadFile(binary)
	if err != nil {
		return err
	}
	goRoot, err := goCommand(nil, "env", "GOROOT")
	if err != nil {
		return err
	}
	s["wasm_exec.js"], err = os.ReadFile(filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js"))
	return err
}

// goCommand runs the go tool with some more variables in its environment, and returns what it prints.
func goCommand(environment []string, args ...string) (string, error) {
	var complaints bytes.Buffer
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), environment...)
	cmd.Stderr = &complaints
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%sThis command must run inside a clone of mcfc", args[0], err, &complaints)
	}
	return strings.TrimSpace(string(output)), nil
}

func (s site) writeTo(folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for name, content := range s {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func (s site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), "index.html")
	content, found := s[name]
	if !found {
		http.NotFound(w, r)
		return
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
}
