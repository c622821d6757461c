package plan

// A triple pattern's estimate starts from the index's count of the keys that
// match its constants. Each bound variable divides that by the number of
// values the variable takes, here or where it was bound, whichever is greater.

import "github.com/ricograph/ricograph/internal/rdf/dataset"

type triple struct {
	terms  [3]Operand
	graphs *GraphSet

	// count and distinct are filled in by measure.
	measured bool
	count    float64
	distinct [3]float64
}

func (t *translator) addTriple(g *group, subject, predicate, object Operand) {
	t.admit()
	v := binding(subject.Slot, predicate.Slot, object.Slot, t.graphs.Slot)
	v.resources = setOf(subject.Slot, predicate.Slot)
	g.add(&triple{terms: [3]Operand{subject, predicate, object}, graphs: t.graphs}, v, slotSet{})
}

func (t *triple) measure(s *statistics) {
	if t.measured {
		return
	}
	subject, predicate, object := t.terms[0].ID, t.terms[1].ID, t.terms[2].ID
	t.measured, t.count = true, s.count(dataset.Key{subject, predicate, object})
	t.distinct = [3]float64{t.count, min(t.count, typicalPredicates), t.count}
	switch {
	case subject != 0 || object != 0:
	case predicate != 0:
		stats := s.predicate(predicate)
		t.distinct[0], t.distinct[2] = float64(stats.Subjects), float64(stats.Objects)
		if t.graphs.Slot == NoSlot {
			t.count = max(t.count/s.copies(predicate), t.distinct[0], t.distinct[2])
		}
	default:
		t.distinct[0], t.distinct[2] = t.count/triplesPerSubject, t.count/triplesPerObject
	}
}

func (t *triple) plan(p *planner, at situation) Node {
	return &Scan{Estimate: t.estimate(p, at, nil), Triple: t.terms, Graphs: t.graphs, Calls: at.calls}
}

// estimate takes, by slot, how many values the bound variables are known to range over.
func (t *triple) estimate(p *planner, at situation, domains []float64) Estimate {
	t.measure(p.statistics)
	rows := t.count
	for place, term := range t.terms {
		if at.possible.has(term.Slot) {
			values := t.distinct[place]
			if domains != nil {
				values = max(values, domains[term.Slot])
			}
			rows /= max(values, 1)
		}
	}
	read := rows
	if share := p.graphShare(t.graphs, at); share < 1 && !at.knows(t.terms[0]) {
		rows, read = rows*share, min(rows, p.quads*share)
	}
	seek := seekCost
	if t.terms[1].ID != 0 && t.graphs.Slot == NoSlot {
		seek = lookupCost(t.count, at.calls)
	}
	return Estimate{rows: rows, cost: seek + read*rowCost}
}

// narrow records how many values the pattern leaves to each of its variables.
func (t *triple) narrow(domains []float64) {
	for place, term := range t.terms {
		if known := domains[term.Slot]; known == 0 || t.distinct[place] < known {
			domains[term.Slot] = t.distinct[place]
		}
	}
}
