//go:build unix

package main

import (
	"fmt"
	"strings"
)

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func heading(cells ...string) {
	fmt.Println()
	row(cells...)
	fmt.Println(strings.Repeat("|---", len(cells)) + "|")
}

func ratio(theirs, ours measurement) string {
	return fmt.Sprintf("%.1f", theirs.time.Seconds()/ours.time.Seconds())
}

// A job is a row of a table. Its rival is what the second binary runs, or nil for nothing.
type job struct {
	name  string
	ours  process
	rival *process
}

// both returns a job that the second binary runs too.
func both(name string, p process) job { return job{name, p, &p} }

// alone returns a job that is too slow for the releases that it might be compared with.
func alone(name string, p process) job { return job{name, p, nil} }

// table measures some jobs. If showsSize is set, they must be compilations with -v.
func (b bench) table(showsSize bool, jobs ...job) {
	titles := []string{"Job"}
	if showsSize {
		titles = append(titles, "Rules (fan-out)")
	}
	titles = append(titles, "Time", "Peak")
	if b.other != "" {
		titles = append(titles, "Second binary", "Ratio")
	}
	heading(titles...)
	for _, j := range jobs {
		ours, comparison := b.compare(j)
		cells := []string{j.name}
		if showsSize {
			cells = append(cells, ours.size())
		}
		cells = append(cells, ours.duration(), ours.memory())
		row(append(cells, comparison...)...)
	}
}

// compare measures a job, and also returns the cells for the second binary.
func (b bench) compare(j job) (measurement, []string) {
	switch {
	case b.other == "":
		return measure(j.ours), nil
	case j.rival == nil:
		return measure(j.ours), []string{"", ""}
	}
	rival := *j.rival
	rival.path = b.other
	ours, theirs := measureInTurn([]process{j.ours}, []process{rival})
	return ours, []string{theirs.duration() + ", " + theirs.memory(), ratio(theirs, ours)}
}
