package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"mcfc/internal/diag"
)

// This file answers what newcomers try first.

// guessedFlags has the flags that other tools have taught people to type.
var guessedFlags = map[string]string{
	"-n":       "-perm",
	"-N":       "-perm",
	"-p":       "-perm",
	"-format":  "-to",
	"-output":  "-o",
	"-out":     "-o",
	"-verbose": "-v",
}

// suggestFlag returns a hint for an unknown flag, or "".
func suggestFlag(c *cli.Command, flag string) string {
	var names []string
	for _, f := range c.Flags {
		names = append(names, "-"+f.Names()[0])
	}
	if meant := guessedFlags[flag]; slices.Contains(names, meant) {
		return "did you mean " + meant + "?"
	}
	return diag.DidYouMean(flag, names)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// checkCommand refuses a file that stands in place of a command.
func checkCommand(root *cli.Command, args []string) error {
	if len(args) < 2 || root.Command(args[1]) != nil || args[1] == "help" || args[1] == "completion" || !isFile(args[1]) {
		return nil
	}
	return fmt.Errorf("a command must come before the file; did you mean \"mcfc compile %s\"?", strings.Join(args[1:], " "))
}

// formatsOfExtensions has the -to that the name of an output suggests.
var formatsOfExtensions = map[string]string{".json": asJSON, ".dot": asDOT, ".html": asHTML, ".tex": asLaTeX}

// warnOfExtension warns if the name of the output promises a format that was not asked for.
func (a *app) warnOfExtension(c *cli.Command, path string) {
	form := formatsOfExtensions[filepath.Ext(strings.TrimSuffix(path, ".gz"))]
	if form == "" || c.IsSet("to") || c.Bool("json") {
		return
	}
	advice := c.Name + " has no -to " + form
	for _, f := range c.Flags {
		if to, ok := f.(*cli.StringFlag); ok && to.Name == "to" && to.Validator(form) == nil {
			advice = "add -to " + form + " for that"
		}
	}
	a.console.printf("mcfc: warning: %s will not hold %s, as the name of a file does not choose its format; %s",
		path, form, advice)
}

// warnOfFileAsExpression warns of a stage that takes an expression, and was given the name of a file.
func (a *app) warnOfFileAsExpression(flag stageFlag) {
	if (flag.name == "intersect" || flag.name == "minus") && filepath.Ext(flag.argument) != "" && isFile(flag.argument) {
		a.console.printf("mcfc: warning: -%s takes an expression, and not the file %s; -fsa takes the file of a finite automaton",
			flag.name, flag.argument)
	}
}

// hintAtFileAsSentence follows the rejection of arguments, one of which names a file.
func (a *app) hintAtFileAsSentence(c *cli.Command) {
	if i := slices.IndexFunc(c.Args().Tail(), isFile); i >= 0 {
		a.console.printf("    hint: to read sentences from the file, write < %s", c.Args().Tail()[i])
	}
}
