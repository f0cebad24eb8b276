//go:build unix

package main

import (
	"bufio"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"testing"

	"mcfc/internal/tools/testkit"
)

// startListing starts to list a language that is far too large, and returns once
// the first word has come.
func startListing(t *testing.T) (cmd *exec.Cmd, closePipe func() error, stderr *strings.Builder) {
	cmd = exec.CommandContext(t.Context(), "mcfc", "words",
		testkit.Path("testdata", "examples", "dyck.mcfg"), "-max", "999")
	stderr = &strings.Builder{}
	cmd.Stderr = stderr
	stdout, err := cmd.StdoutPipe()
	testkit.NoError(t, err)
	testkit.NoError(t, cmd.Start())
	first, err := bufio.NewReader(stdout).ReadString('\n')
	testkit.NoError(t, err)
	testkit.Equal(t, "the first word", first, "\"\"\n")
	return cmd, stdout.Close, stderr
}

func TestAClosedPipeEndsTheCommandQuietly(t *testing.T) {
	cmd, closePipe, stderr := startListing(t)
	testkit.NoError(t, closePipe())
	testkit.Fails(t, cmd.Wait(), "broken pipe")
	testkit.Equal(t, "standard error", stderr.String(), "")
}

func TestAnInterruptEndsTheCommandQuietly(t *testing.T) {
	for s, want := range map[os.Signal]string{os.Interrupt: "exit status 130", syscall.SIGHUP: "exit status 129"} {
		if s == syscall.SIGHUP && signal.Ignored(s) {
			continue
		}
		cmd, _, stderr := startListing(t)
		testkit.NoError(t, cmd.Process.Signal(s))
		testkit.Fails(t, cmd.Wait(), want)
		testkit.Equal(t, "standard error", stderr.String(), "")
	}
}

func TestAFullDiskIsReported(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip("this system has no /dev/full")
	}
	file := testkit.Path("testdata", "examples", "abc.mcfg")
	for _, args := range [][]string{
		{"compile"}, {"parse", "abc"}, {"words"}, {"equiv", file}, {"run", "abc"}, {"info"}, {"fmt"},
	} {
		cmd := exec.CommandContext(t.Context(), "mcfc", append([]string{args[0], file}, args[1:]...)...)
		stderr := &strings.Builder{}
		cmd.Stdout = full
		cmd.Stderr = stderr
		testkit.Fails(t, cmd.Run(), "exit status 2")
		if !strings.Contains(stderr.String(), "no space left") {
			t.Errorf("%s: %q", args[0], stderr)
		}
	}
	testkit.NoError(t, full.Close())
}
