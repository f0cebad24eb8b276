//go:build unix

package main

import (
	"cmp"
	"fmt"
	"log"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

type process struct {
	path  string
	args  []string
	stdin string
	code  int // the exit code that it may have, besides 0
}

type measurement struct {
	time   time.Duration
	peak   int // resident bytes
	stderr string
}

func run(p process) measurement {
	var stderr strings.Builder
	cmd := exec.Command(p.path, p.args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(p.stdin), &stderr
	started := time.Now()
	if err := cmd.Run(); err != nil && cmd.ProcessState.ExitCode() != p.code {
		log.Fatalf("%v: %v\n%s", cmd, err, &stderr)
	}
	m := measurement{time: time.Since(started), stderr: stderr.String()}
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		if m.peak = int(usage.Maxrss); runtime.GOOS != "darwin" {
			m.peak *= 1024
		}
	}
	return m
}

// measure runs some processes in turn, five times over, and returns the round of
// median time. A round that takes very long is the only one.
func measure(processes ...process) measurement {
	const veryLong = 20 * time.Second
	rounds := make([]measurement, 5)
	for i := range rounds {
		for _, p := range processes {
			m := run(p)
			rounds[i] = measurement{rounds[i].time + m.time, max(rounds[i].peak, m.peak), m.stderr}
		}
		if rounds[0].time > veryLong {
			return rounds[0]
		}
	}
	slices.SortFunc(rounds, func(a, b measurement) int { return cmp.Compare(a.time, b.time) })
	return rounds[len(rounds)/2]
}

func (m measurement) duration() string {
	if m.time < time.Second {
		return fmt.Sprintf("%d ms", m.time.Round(time.Millisecond).Milliseconds())
	}
	return fmt.Sprintf("%.1f s", m.time.Seconds())
}

func (m measurement) memory() string { return fmt.Sprintf("%d MB", m.peak/1e6) }

// stageLine matches what -v says of a stage.
var stageLine = regexp.MustCompile(`(?:\((\w+)\))?: (\d+) rules .* fan-out (\d+)`)

func (m measurement) lastStage() []string {
	all := stageLine.FindAllStringSubmatch(m.stderr, -1)
	return all[len(all)-1]
}

func (m measurement) route() string { return m.lastStage()[1] }

func (m measurement) size() string { return m.lastStage()[2] + " (" + m.lastStage()[3] + ")" }
