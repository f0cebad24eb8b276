//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"mcfc/internal/text"
)

// sentences returns those of a file that has one field before each.
func sentences(path string) (all []string) {
	data, err := os.ReadFile(path)
	check(err)
	for line := range strings.Lines(string(data)) {
		all = append(all, text.FormatWord(strings.Fields(line)[1:]))
	}
	return all
}

// reading gives a process some sentences, which it may reject.
func (p process) reading(sentences ...string) process {
	p.stdin, p.code = strings.Join(sentences, "\n"), exitNo
	return p
}

type job struct {
	name string
	process
}

func table(jobs ...job) {
	heading("Job", "Time", "Peak")
	for _, j := range jobs {
		m := measure(j.process)
		row(j.name, m.duration(), m.memory())
	}
}

func (b bench) onAlpino(command string, flags ...string) process {
	folder := filepath.Join(b.real, "alpino")
	return b.mcfc(append([]string{command, filepath.Join(folder, "cdb.rules"), "-lexicon", filepath.Join(folder, "cdb.lex")}, flags...)...)
}

func (b bench) corpus() string { return filepath.Join(b.real, "ccpc", "larsonian1.train") }

func (b bench) stages() {
	heading("Grammar", "Stages", "Rules (fan-out)", "Time", "Peak")
	for _, args := range [][]string{
		{b.large(), "-perm", "3", "-hom", "the -> a"}, {b.large(), "-perm", "3", "-intersect", "the story .*"},
		{b.small(), "-perm", "3", "-weights"}, {b.alice(), "-intersect", "Alice .*"},
	} {
		m := measure(b.mcfc(append([]string{"compile", "-v"}, args...)...))
		row(filepath.Base(args[0]), "`"+text.FormatWord(args[1:])+"`", m.size(), m.duration(), m.memory())
	}
}

func (b bench) parsing() {
	const upTo30Words = 32 // the first sentences
	closure, long := b.file("closure"), sentences(filepath.Join(b.real, "alpino", "long.tsv"))
	run(b.mcfc("compile", b.large(), "-perm", "3", "-o", closure))
	table(
		job{"judge the 84 sentences of larsonian1.mcfg, with reasons", b.mcfc("parse", b.large()).reading(sentences(b.large() + ".tsv")...)},
		job{"judge a^1000 with copy.wmcfg", b.mcfc("parse", filepath.Join(b.real, "ccpc", "copy.wmcfg")).reading(strings.Repeat("a ", 1000))},
		job{"judge 100,000 brackets with dyck.mcfg", b.mcfc("parse", dyck).reading(strings.Repeat("(()(()))", 12_500))},
		job{"load C^3 of larsonian1.mcfg", b.mcfc("parse", closure)},
		job{"load it, and judge the 54 shuffled sentences", b.mcfc("parse", closure).reading(sentences(b.small() + ".perm3.tsv")...)},
		job{"judge 10 brackets under C^12 of dyck.mcfg", b.mcfc("parse", dyck, "-perm", "12", "))(())(()(")},
		job{"the best trees of 32 Alpino sentences of 15 to 30 words", b.onAlpino("parse", "-tree").reading(long[:upTo30Words]...)},
		job{"those of 8 sentences of 40 words", b.onAlpino("parse", "-tree").reading(long[upTo30Words:]...)},
		job{"judge the 18 sentences of alice.mcfg", b.mcfc("parse", b.alice()).reading(sentences(b.alice() + ".tsv")...)},
		job{"draw 100 words of up to 25 terminals from alice.mcfg", b.mcfc("words", b.alice(), "-random", "100", "-max", "25")},
		job{"load alice.pl", b.mcfc("parse", filepath.Join(b.real, "alice", "alice.pl"))},
	)
}

func (b bench) scoring() process { return b.mcfc("score", b.small()).reading(sentences(b.corpus())...) }

func (b bench) weighing() {
	table(
		job{"score the 24 training sentences with larsonian1.wmcfg", b.scoring()},
		job{"train larsonian1.mcfg on them, for up to 10 rounds", b.mcfc("train", b.large(), b.corpus(), "-counts", "-rounds", "10")},
		job{"`info` on Alpino, with its total and entropy", b.onAlpino("info")},
	)
}

func (b bench) besideCCPC(folder string) {
	ccpc := func(tool string, args ...string) process {
		return process{path: filepath.Join(folder, tool), args: args}
	}
	var ours, theirs, prefixes []process
	for _, sentence := range sentences(b.corpus()) {
		ours, theirs = append(ours, b.mcfc("parse", b.large(), sentence)), append(theirs, ccpc("parse", "-g", b.large(), "-i", sentence))
		words := strings.Fields(sentence)
		for i := range words {
			prefixes = append(prefixes, ccpc("intersect", "-g", b.small(), "-prefix", strings.Join(words[:i+1], " ")))
		}
	}
	compare := func(name string, ours, theirs measurement) {
		row(name, ours.duration(), theirs.duration(), fmt.Sprintf("%.0f", theirs.time.Seconds()/ours.time.Seconds()))
	}
	heading("Job", "mcfc", "ccpc", "Ratio")
	compare("intersect larsonian1.mcfg with `the story .*`", measure(b.mcfc("compile", b.large(), "-intersect", "the story .*")),
		measure(ccpc("intersect", "-g", b.large(), "-prefix", "the story")))
	compare("parse 24 sentences with it, a process for each", measure(ours...), measure(theirs...))
	compare("score them with larsonian1.wmcfg; ccpc only intersects each prefix", measure(b.scoring()), measure(prefixes...))
}
