package main

import (
	"slices"
	"strings"
	"unicode"

	"github.com/urfave/cli/v3"
)

// arrange puts a command's flags first, then "--", then its other arguments. Left to
// itself, the flag parser takes all that follows a word such as -1 for words, and a file
// before -help for the name of a command.
func arrange(root *cli.Command, args []string) []string {
	const completing = "--generate-shell-completion"
	root.EnableShellCompletion = !slices.Contains(args, "--")
	isCompleting := root.EnableShellCompletion && args[len(args)-1] == completing
	if len(args) < 2 || root.Command(args[1]) == nil || isCompleting {
		return args
	}
	command := root.Command(args[1])
	flags := slices.Clone(args[:2])
	others := []string{"--"}
	for rest := args[2:]; len(rest) > 0; rest = rest[1:] {
		name := strings.TrimPrefix(strings.TrimPrefix(rest[0], "-"), "-")
		startsWithLetter := name != "" && name[0] <= unicode.MaxASCII && unicode.IsLetter(rune(name[0]))
		isFlag := name != rest[0] && startsWithLetter
		switch {
		case rest[0] == "--":
			return slices.Concat(flags, others, rest[1:])
		case !isFlag:
			others = append(others, rest[0])
		case name == "help" || name == "h":
			return []string{args[0], "help", args[1]}
		case !takesValue(command, name):
			flags = append(flags, rest[0])
		case len(rest) == 1: // the parser says that its value is missing
			return append(flags, rest[0])
		default:
			flags = append(flags, rest[:2]...)
			rest = rest[1:]
		}
	}
	return append(flags, others...)
}

func takesValue(c *cli.Command, name string) bool {
	return slices.ContainsFunc(c.Flags, func(f cli.Flag) bool {
		described, ok := f.(cli.DocGenerationFlag)
		return ok && described.TakesValue() && slices.Contains(f.Names(), name)
	})
}
