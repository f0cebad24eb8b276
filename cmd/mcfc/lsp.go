package main

import (
	"context"
	"errors"

	"github.com/urfave/cli/v3"

	"mcfc/cmd/mcfc/internal/lsp"
)

func (a *app) lspCommand() *cli.Command {
	return &cli.Command{
		Name:        "lsp",
		Usage:       "serve an editor, by the Language Server Protocol",
		UsageText:   "mcfc lsp",
		Description: "It speaks on standard input and output, for .mcfg and .tsa files.",
		Flags:       []cli.Flag{&cli.BoolFlag{Name: "stdio", Usage: "has no effect; some editors pass it"}},
		Action: func(ctx context.Context, c *cli.Command) error {
			if err := wantFiles(c, 0); err != nil {
				return err
			}
			err := lsp.Serve(ctx, a.stdin, a.stdout)
			if errors.Is(err, lsp.ErrNoShutdown) { // the protocol asks for this code
				return exitCode(exitNo)
			}
			return err
		},
	}
}
