package main

import (
	"errors"
	"fmt"
	"io"
	"math"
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
	writeHeading(out, "what", "measured", "target", "met")
	for _, t := range f.targets(earlier) {
		writeRow(out, t.what, t.measured, t.goal, map[bool]string{true: "yes", false: "**no**"}[t.met])
	}
	f.writeQueries(out)
	fmt.Fprintln(out)
	for _, t := range append([]trial{f.own}, f.peers...) {
		if t.failure != nil {
			fmt.Fprintf(out, "- %s has no figures: %v\n", t.name, t.failure)
		}
		for i, result := range t.outcomes {
			if result.failure != nil && !result.timedOut() {
				fmt.Fprintf(out, "- %s, %s: %v\n", t.name, f.queries[i].name, result.failure)
			}
		}
	}
	fmt.Fprintln(out)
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
			cells = append(cells, t.outcomes[i].String(), "")
			if share, ok := f.share(t, i); ok {
				cells[len(cells)-1] = rounded(share, 2)
			}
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

// share is ricograph's time as a part of a peer's, if both gave the answer.
func (f *figures) share(t trial, query int) (float64, bool) {
	own, other := f.own.outcomes[query], t.outcomes[query]
	if own.failure != nil || other.failure != nil {
		return math.NaN(), false
	}
	return ratio(own.median, other.median), true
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
