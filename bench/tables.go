package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
)

func writeRow(out io.Writer, cells ...string) {
	fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
}

func writeHeading(out io.Writer, cells ...string) {
	fmt.Fprintln(out)
	writeRow(out, cells...)
	fmt.Fprintln(out, strings.Repeat("|---", len(cells))+"|")
}

// rounded keeps so many significant digits.
func rounded(number float64, digits int) string {
	number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', digits, 64), 64)
	return strconv.FormatFloat(number, 'f', -1, 64)
}

func shortTime(d time.Duration) string {
	if d >= time.Second {
		return rounded(d.Seconds(), 3) + " s"
	}
	return rounded(1000*d.Seconds(), 3) + " ms"
}

func ratio(a, b time.Duration) float64 { return a.Seconds() / b.Seconds() }

// write prints a dataset's figures. Those of earlier datasets serve for comparison.
func (f *figures) write(out io.Writer, earlier []*figures) {
	title := "Finding aids"
	if f.dataset.generated() {
		title = "Generated AtoM export"
	}
	fmt.Fprintf(out, "### %s: %d records, %d triples\n", title, f.records, f.triples)
	writeTargets(out, f.targets(earlier))
	if len(f.queries) > 0 {
		f.writeQueries(out)
	}
	fmt.Fprintln(out)
	for _, t := range append([]trial{f.own}, f.peers...) {
		if t.failure != nil {
			fmt.Fprintf(out, "- %s has no figures: %v\n", t.name, t.failure)
		}
		for i, result := range t.outcomes {
			result.writeFailure(out, t.name, f.queries[i].name)
		}
	}
	for _, c := range []comparison{f.wordings, f.wordSearch, f.remote} {
		c.write(out)
	}
	fmt.Fprintln(out)
}

func writeTargets(out io.Writer, targets []target) {
	writeHeading(out, "what", "measured", "target", "met")
	for _, t := range targets {
		writeRow(out, t.what, t.measured, t.goal, map[bool]string{true: "yes", false: "**no**"}[t.met])
	}
}

func (f *figures) writeQueries(out io.Writer) {
	heading, load := []string{"query", "rows", f.own.name}, []string{"(load)", "", shortTime(f.own.load)}
	for _, t := range f.workingPeers() {
		heading, load = append(heading, t.name, "ratio"), append(load, shortTime(t.load), rounded(ratio(f.own.load, t.load), 2))
	}
	writeHeading(out, heading...)
	for i, q := range f.queries {
		own := f.own.outcomes[i]
		cells := []string{q.name, strconv.Itoa(len(own.answer)), own.String()}
		for _, t := range f.workingPeers() {
			cells = append(cells, t.outcomes[i].String(), own.ratioCell(t.outcomes[i]))
		}
		writeRow(out, cells...)
	}
	writeRow(out, load...)
}

func (f *figures) workingPeers() (working []trial) {
	for _, t := range f.peers {
		if t.failure == nil {
			working = append(working, t)
		}
	}
	return working
}

func (o outcome) ratioCell(other outcome) string {
	if share, ok := o.over(other); ok {
		return rounded(share, 2)
	}
	return ""
}

func (o outcome) writeFailure(out io.Writer, who, task string) {
	if o.failure != nil && !o.timedOut() {
		fmt.Fprintf(out, "- %s, %s: %v\n", who, task, o.failure)
	}
}

func (o outcome) timedOut() bool { return errors.Is(o.failure, errTooSlow) }

func (o outcome) String() string {
	switch {
	case o.failure == nil:
		return shortTime(o.median)
	case o.timedOut():
		return o.failure.Error()
	case errors.Is(o.failure, errDiffers):
		return "differs"
	}
	return "failed"
}
