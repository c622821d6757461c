package plan

import "github.com/ricograph/ricograph/internal/rdf/dataset"

// Costs, in units of handing one row from an operator to the next.
const (
	rowCost = 1.0
	// copyCost is for a key that goes into an adjacency table, and tableCost for a look-up there.
	copyCost  = 0.6
	tableCost = 1.0
	seekCost  = 15.0
	// storeCost is for a row that goes into a hash table, and probeCost for a look-up there.
	storeCost = 5.0
	probeCost = 3.0
	// functionCost is for an operator or function, with the decoding of its arguments.
	functionCost = 8.0
	sortCost     = 10.0
)

// Guesses, where the index has no figure.
const (
	filterSelectivity = 0.3
	typicalPredicates = 50.0
	typicalGraphs     = 100.0
	triplesPerSubject = 10.0
	triplesPerObject  = 3.0
	// pathDepth is how many steps a repeated path takes: the depth of a finding aid.
	pathDepth   = 4.0
	serviceRows = 1000.0
	// rowsPerGroup is for GROUP BY.
	rowsPerGroup = 10.0
	// hugeEstimate keeps products of estimates finite.
	hugeEstimate = 1e30
)

// sampledKeys bounds what a statistic reads.
const sampledKeys = 1024

// then is the estimate for giving each row of e to next.
func (e Estimate) then(next Estimate) Estimate {
	return Estimate{
		rows:  min(e.rows*next.rows, hugeEstimate),
		cost:  min(e.cost+e.rows*next.cost, hugeEstimate),
		setup: e.setup + next.setup,
	}
}

func (e Estimate) total(calls float64) float64 { return e.setup + calls*e.cost }

// untilFirst is the cost of finding one solution.
func (e Estimate) untilFirst() float64 { return rowCost + e.cost/max(e.rows, 1) }

// lookupCost is for following a predicate from one node, by a seek or, given enough calls, a table.
func lookupCost(keys, calls float64) float64 {
	return min(seekCost, tableCost+2*keys*copyCost/max(calls, 1))
}

// statistics answers from the index, and never by a pass over it.
type statistics struct {
	data       dataset.Dataset
	quads      float64
	predicates map[dataset.ID]dataset.PredicateStats
}

func newStatistics(data dataset.Dataset) *statistics {
	quads := float64(data.Estimate(dataset.SPOG, dataset.Key{}, 0))
	return &statistics{data: data, quads: quads, predicates: map[dataset.ID]dataset.PredicateStats{}}
}

func (s *statistics) predicate(predicate dataset.ID) dataset.PredicateStats {
	stats, known := s.predicates[predicate]
	if !known && predicate <= s.data.LastID() {
		stats = s.data.PredicateStats(predicate)
		s.predicates[predicate] = stats
	}
	return stats
}

// count is about how many quads have the non-zero ids of an SPOG key.
func (s *statistics) count(spog dataset.Key) float64 {
	if max(spog[0], spog[1], spog[2], spog[3]) > s.data.LastID() {
		return 0
	}
	best, longest := dataset.SPOG, 0
	for order := range dataset.OrderCount {
		key, length := order.Arrange(spog), 0
		for length < len(key) && key[length] != 0 {
			length++
		}
		if length > longest {
			best, longest = order, length
		}
	}
	return float64(s.data.Estimate(best, best.Arrange(spog), longest))
}

// copies is how many graphs hold each of a predicate's triples, going by its first few.
func (s *statistics) copies(predicate dataset.ID) float64 {
	if stats := s.predicate(predicate); stats.Quads <= 2*max(stats.Subjects, stats.Objects) {
		return 1
	}
	cursor := s.data.Cursor(dataset.PSOG)
	cursor.Seek(dataset.Key{predicate}, 1)
	run := cursor.Next()
	run = run[:min(len(run), sampledKeys)]
	triples := 1
	for i := 1; i < len(run); i++ {
		if run[i][1] != run[i-1][1] || run[i][2] != run[i-1][2] {
			triples++
		}
	}
	return max(float64(len(run))/float64(triples), 1)
}

func (s *statistics) graphCount(graphs *GraphSet) float64 {
	if graphs.Listed {
		return float64(len(graphs.IDs))
	}
	return typicalGraphs
}

// graphShare is the part of all quads that a pattern in these graphs can see.
func (s *statistics) graphShare(graphs *GraphSet, at situation) float64 {
	switch {
	case at.possible.has(graphs.Slot):
		return 1 / max(s.graphCount(graphs), 1)
	case len(graphs.IDs) == 1 && graphs.IDs[0] != 0:
		return s.count(dataset.Key{3: graphs.IDs[0]}) / max(s.quads, 1)
	}
	return 1
}
