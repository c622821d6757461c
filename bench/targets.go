package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// memoryGrowth is how many times an earlier or smaller peak a later one may be, for memory to count as flat.
const memoryGrowth = 1.5

// target is one aim, and how this run did against it.
type target struct {
	what, measured, goal string
	met                  bool
}

func atMost(what string, measured, goal float64, detail string) target {
	return target{what, rounded(measured, 2) + detail, "at most " + rounded(goal, 2), measured <= goal}
}

func timeRatio(what string, a, b time.Duration, goal float64) target {
	return atMost(what, ratio(a, b), goal, fmt.Sprintf(" (%s / %s)", shortTime(a), shortTime(b)))
}

func (f *figures) targets(earlier []*figures) []target {
	all := slices.Concat(f.wordings.worst("Worst other wording of a join / the plain one", 5), f.wordSearch.worst("Word search / CONTAINS", 0.1))
	for _, t := range f.workingPeers() {
		if len(f.queries) > 0 {
			all = append(all, f.meanShare(t))
		}
		if t.name == virtuosoName {
			all = append(all, f.virtuosoTargets(t)...)
		}
	}
	if f.remoteLoad > 0 {
		all = append(all, timeRatio("Load into Virtuoso / the embedded load", f.remoteLoad, f.own.load, 5))
	}
	all = append(all, f.remote.worst("Worst report on Virtuoso / the embedded one", 10)...)
	if allowed := 2*f.warmReport + 50*time.Millisecond; f.coldReport > 0 {
		all = append(all, target{"`report linear-metres` as a new process", shortTime(f.coldReport), "twice the warm " + shortTime(f.warmReport) + " plus 50 ms", f.coldReport <= allowed})
	}
	if f.reloads.unchanged.took > 0 {
		all = append(all, timeRatio("Reload with nothing changed / first load", f.reloads.unchanged.took, f.own.load, 0.05))
	}
	if r := f.reloads; r.oneAlone.took > 0 {
		all = append(all, timeRatio("Reload with one file changed / unchanged reload plus that file alone", r.oneChanged.took, r.unchanged.took+r.oneAlone.took, 2))
	}
	for _, smaller := range earlier {
		if f.dataset.generated() && f.records == 10*smaller.records {
			all = append(all, timeRatio("First load / that of a tenth of the records", f.own.load, smaller.own.load, 15))
		}
	}
	all = append(all, target{"Peak memory of the first load", megabytes(f.peakMemory) + " MB", "under " + megabytes(memoryGoal) + " MB", f.peakMemory < memoryGoal})
	if f.crowd.loads > 0 {
		all = append(all, f.crowd.target())
	}
	return all
}

// queryGoals are the shares of Virtuoso's time that some queries aim for.
var queryGoals = map[string]float64{sumByType: 0.15, linearMetres: 0.5}

func (f *figures) virtuosoTargets(t trial) (all []target) {
	worst, worstName := 0.0, ""
	for i, q := range f.queries {
		share, ok := f.own.outcomes[i].over(t.outcomes[i])
		if ok && share > worst {
			worst, worstName = share, q.name
		}
		if what, goal := "`"+q.name+"` / "+t.name, queryGoals[q.name]; goal > 0 && ok {
			all = append(all, timeRatio(what, f.own.outcomes[i].median, t.outcomes[i].median, goal))
		} else if goal > 0 {
			all = append(all, target{what, "no ratio: see below", "at most " + rounded(goal, 2), false})
		}
	}
	if worstName != "" {
		all = slices.Insert(all, 0, atMost("Worst query / "+t.name, worst, 1, " ("+worstName+")"))
	}
	return append(all, timeRatio("First load / "+t.name+"'s bulk load", f.own.load, t.load, 1))
}

// meanShare leaves out what the peer failed, and is not met if ricograph failed anything.
func (f *figures) meanShare(t trial) target {
	logarithms, compared := 0.0, 0
	for i := range f.queries {
		if share, ok := f.own.outcomes[i].over(t.outcomes[i]); ok {
			logarithms, compared = logarithms+math.Log(share), compared+1
		}
	}
	mean := atMost("Query mix / "+t.name+", geometric mean", math.Exp(logarithms/float64(compared)), 0.1, fmt.Sprintf(" (%d of %d queries)", compared, len(f.queries)))
	if slices.ContainsFunc(f.own.outcomes, func(o outcome) bool { return o.failure != nil }) {
		mean.measured, mean.met = mean.measured+", but ricograph did not answer all", false
	}
	return mean
}

func (c crowdFigures) target() target {
	var peaks []string
	for _, peak := range c.peakMemory {
		peaks = append(peaks, megabytes(peak))
	}
	return target{
		what:     fmt.Sprintf("%d clients during %d loads", crowdSize, c.loads),
		measured: fmt.Sprintf("%d right, %d errors, %d torn; peak MB by quarter %s", c.answers, c.errors, c.torn, strings.Join(peaks, ", ")),
		goal:     "no errors, none torn, flat memory",
		met:      c.answers > 0 && c.errors+c.torn == 0 && float64(c.peakMemory[memoryPeriods-1]) <= memoryGrowth*float64(c.peakMemory[0]),
	}
}

func megabytes(bytes int64) string { return fmt.Sprint(bytes / 1e6) }
