//go:build unix

// Command measure prints the tables of docs/performance.md. Run it from the
// project's root. It builds mcfc, and times whole processes.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"mcfc/internal/tools/synthetic"
)

const (
	cross = "testdata/examples/cross.mcfg"
	dyck  = "testdata/examples/dyck.mcfg"

	exitNo, exitOverLimit = 1, 3
)

func main() {
	grammars := flag.String("real", "", "the `folder` with the real grammars, in its subfolders ccpc, alice and alpino")
	ccpc := flag.String("ccpc", "", "the `folder` with ccpc's parse and intersect, to time beside mcfc; needs -real")
	flag.Parse()
	scratch, err := os.MkdirTemp("", "measure")
	check(err)
	b := bench{scratch: scratch, real: *grammars}
	run(process{path: "go", args: []string{"build", "-o", b.file("mcfc"), "./cmd/mcfc"}})
	b.compiling()
	b.growth()
	b.fanOuts()
	b.scaling()
	if *grammars != "" {
		b.stages()
		b.parsing()
		b.weighing()
	}
	if *grammars != "" && *ccpc != "" {
		b.besideCCPC(*ccpc)
	}
	b.refusals()
	check(os.RemoveAll(scratch))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

type bench struct {
	scratch, real string
}

func (b bench) file(name string) string { return filepath.Join(b.scratch, name) }
func (b bench) small() string           { return filepath.Join(b.real, "ccpc", "larsonian1.wmcfg") }
func (b bench) large() string           { return filepath.Join(b.real, "ccpc", "larsonian1.mcfg") }
func (b bench) alice() string           { return filepath.Join(b.real, "alice", "alice.mcfg") }

func (b bench) write(name, contents string) string {
	check(os.WriteFile(b.file(name), []byte(contents), 0o600))
	return b.file(name)
}

func (b bench) mcfc(args ...string) process { return process{path: b.file("mcfc"), args: args} }

func (b bench) perm(path string, n int, route string) process {
	return b.mcfc("compile", path, "-v", "-perm", fmt.Sprint(n), "-route", route, "-limit", "4e9")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func heading(cells ...string) {
	fmt.Println()
	row(cells...)
	fmt.Println(strings.Repeat("|---", len(cells)) + "|")
}

func (b bench) compiling() {
	type job struct {
		path  string
		n     int
		route string
	}
	jobs := []job{{cross, 3, "auto"}, {cross, 12, "auto"}, {b.write("treebank", synthetic.Treebank(1500)), 3, "auto"}}
	if small, large := b.small(), b.large(); b.real != "" {
		jobs = append(jobs, job{small, 3, "automaton"}, job{small, 4, "automaton"}, job{small, 3, "direct"}, job{small, 3, "tight"},
			job{large, 2, "automaton"}, job{large, 3, "direct"}, job{large, 2, "tight"}, job{large, 3, "tight"},
			job{large, 3, "automaton"}, job{b.alice(), 3, "direct"})
	}
	heading("Grammar", "N", "Route", "Rules (fan-out)", "Time", "Peak")
	for _, j := range jobs {
		m := measure(b.perm(j.path, j.n, j.route))
		row(filepath.Base(j.path), fmt.Sprint(j.n), m.route(), m.size(), m.duration(), m.memory())
	}
}

var routes = []string{"automaton", "direct", "tight"}

func (b bench) growth() {
	most := map[string]int{"automaton": 6, "direct": 24, "tight": 8}
	heading(append([]string{"N"}, routes...)...)
	for _, n := range []int{2, 3, 4, 5, 6, 8, 12, 24} {
		cells := []string{fmt.Sprint(n), "", "", ""}
		for i, route := range routes {
			if n <= most[route] {
				m := measure(b.perm(cross, n, route))
				cells[i+1] = m.size() + ", " + m.duration()
			}
		}
		row(cells...)
	}
}

func (b bench) scaling() {
	small, large := b.write("small", synthetic.Family(100, 1000)), b.write("large", synthetic.Family(1000, 10_000))
	heading("Route", "1,700 rules", "17,000 rules", "Time ratio", "Peak ratio")
	for _, route := range routes {
		one, ten := measure(b.perm(small, 3, route)), measure(b.perm(large, 3, route))
		row(route, one.duration()+", "+one.memory(), ten.duration()+", "+ten.memory(),
			fmt.Sprintf("%.1f", ten.time.Seconds()/one.time.Seconds()), fmt.Sprintf("%.1f", float64(ten.peak)/float64(one.peak)))
	}
}

func (b bench) fanOuts() {
	const n, k = 8, 2
	heading("F", "Rules (fan-out)", "Time")
	for fanOut := k + n/2; fanOut < k+n; fanOut++ {
		m := measure(b.mcfc("compile", cross, "-v", "-perm", fmt.Sprint(n), "-fanout", fmt.Sprint(fanOut)))
		row(fmt.Sprint(fanOut), m.size(), m.duration())
	}
}

// refusals runs, once each, some jobs that the default budget does not cover.
func (b bench) refusals() {
	jobs := [][]string{
		{"compile", cross, "-perm", "8", "-route", "automaton"},
		{"compile", cross, "-perm", "13", "-route", "tight"},
		{"compile", dyck, "-verify", "99"},
		{"parse", dyck, "-perm", "12", "-count", "))(())(()("},
	}
	if b.real != "" {
		jobs = append(jobs, []string{"compile", b.large(), "-perm", "3", "-route", "automaton"},
			[]string{"compile", b.large(), "-perm", "6", "-route", "automaton"})
	}
	heading("Refused job", "Time", "Peak")
	for _, args := range jobs {
		p := b.mcfc(args...)
		p.code = exitOverLimit
		m := run(p)
		if !strings.Contains(m.stderr, "over the limit") {
			log.Fatalf("%v was not refused", args)
		}
		row(fmt.Sprintf("`%s %s %s`", args[0], filepath.Base(args[1]), strings.Join(args[2:], " ")), m.duration(), m.memory())
	}
}
