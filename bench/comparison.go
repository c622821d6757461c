package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"
)

// comparison is some tasks, each done in two ways that must give the same answer.
type comparison struct {
	// headings name the task, the way that is measured, and its peer.
	headings [3]string
	pairs    []pair
}

type pair struct {
	name           string
	measured, peer outcome
}

func (c *comparison) add(name string, measured, peer outcome) {
	measured.holdTo(peer)
	c.pairs = append(c.pairs, pair{name, measured, peer})
}

// worst is met only if every task has a ratio.
func (c comparison) worst(what string, goal float64) []target {
	if len(c.pairs) == 0 {
		return nil
	}
	worst := target{what: what, measured: "no ratio", goal: "at most " + rounded(goal, 2)}
	var most float64
	var failed []string
	for _, p := range c.pairs {
		if share, ok := p.measured.over(p.peer); !ok {
			failed = append(failed, p.name)
		} else if share > most {
			most, worst = share, atMost(what, share, goal, " ("+p.name+")")
		}
	}
	if len(failed) > 0 {
		worst.measured, worst.met = worst.measured+"; none for "+strings.Join(failed, ", "), false
	}
	return []target{worst}
}

func (c comparison) write(out io.Writer) {
	if len(c.pairs) == 0 {
		return
	}
	writeHeading(out, c.headings[0], "rows", c.headings[1], c.headings[2], "ratio")
	for _, p := range c.pairs {
		writeRow(out, p.name, strconv.Itoa(len(p.peer.answer)), p.measured.String(), p.peer.String(), p.measured.ratioCell(p.peer))
	}
	fmt.Fprintln(out)
	for _, p := range c.pairs {
		p.measured.writeFailure(out, c.headings[1], p.name)
		p.peer.writeFailure(out, c.headings[2], p.name)
	}
}
