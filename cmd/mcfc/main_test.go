package main

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"mcfc/internal/tools/testkit"
	"mcfc/pipeline"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"mcfc": main}) }

// TestScripts runs testdata/scripts. A script can use $EXAMPLES, $CASES and $FORMATS, and
// "exits CODE ARGUMENT...", which runs mcfc and checks its exit code.
func TestScripts(t *testing.T) {
	runScripts(t, testkit.Path("testdata", "scripts"), testkit.Updating())
}

// TestReleasedCommands runs command lines, and checks the exit codes and the languages that
// each release gave for them. These scripts are never rewritten.
func TestReleasedCommands(t *testing.T) {
	runScripts(t, testkit.Path("testdata", "released", "commands"), false)
}

func runScripts(t *testing.T, folder string, update bool) {
	testscript.Run(t, testscript.Params{
		Dir:           folder,
		UpdateScripts: update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", testkit.Path("testdata", "examples"))
			env.Setenv("FORMATS", testkit.Path("testdata", "formats"))
			env.Setenv("CASES", testkit.Path("testdata", "cases"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			code := 0
			err := ts.Exec("mcfc", args[1:]...)
			if exit, ok := errors.AsType[*exec.ExitError](err); ok {
				code = exit.ExitCode()
				err = nil
			}
			ts.Check(err)
			if strconv.Itoa(code) != args[0] {
				ts.Fatalf("the exit code is %d", code)
			}
		}},
	})
}

func TestAFailedWriteLeavesTheFileUntouched(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	full := errors.New("no space left")
	testkit.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	err := new(replacer).replace(path, func(w io.Writer) error {
		_, err := io.WriteString(w, "half")
		return errors.Join(err, full)
	})
	testkit.Fails(t, err, full.Error())
	testkit.Equal(t, "contents", string(testkit.Read(t, path)), "old")
	testkit.Equal(t, "files", testkit.Glob(t, filepath.Join(filepath.Dir(path), "*")), []string{path})
}

func TestProgressShowsOnlyOnATerminalAndIsErased(t *testing.T) {
	const line = "parsing: 25% of the work budget"
	for isTerminal, want := range map[bool]string{
		false: "done\n",
		true:  "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\rdone\n",
	} {
		var b strings.Builder
		c := &console{w: &b, isTerminal: isTerminal, nextDraw: time.Now().Add(time.Hour)}
		p := pipeline.Progress{Stage: "parsing", Steps: 1, Limit: 4}
		c.progress(p)
		c.nextDraw = time.Time{}
		c.progress(p)
		c.printf("done")
		testkit.Equal(t, "standard error", b.String(), want)
	}
}
