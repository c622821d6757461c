package eval

// A scan matches one triple pattern. It is an index nested-loop join: for each
// row it seeks the keys that agree with whatever the row binds, with a cursor
// that it keeps, so sorted input makes it a merge join. A pattern that is
// sought often moves to an adjacency table. Every triple pattern is a scan.

import (
	"math"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/plan"
)

// Places in an SPOG key.
const (
	subject = iota
	predicate
	object
	graph
)

// seekTicks is the work of a seek, about as the planner costs it.
const seekTicks = 12

// A shape has a bit for each place that is known.
type shape uint8

func (s shape) knows(place int) bool { return s&(1<<place) != 0 }

// placeIf is the shape of one place, which is known if it has a term.
func placeIf(term id, place int) shape { return shape((uint64(term)+math.MaxUint32)>>32) << place }

type scan struct {
	machine *machine
	node    *plan.Scan
	next    step
	// A place has a constant or a slot. The other is zero, and slot zero is never bound.
	constants dataset.Key
	slots     [4]plan.Slot
	// cells are the row's cells for the slots, and fixed the places that have constants.
	cells   [4]*id
	fixed   shape
	byShape [16]step
	// table, once it is built, leads from source to target. It serves any row that binds just the first.
	table          *adjacency
	source, target *id
}

func (m *machine) compileScan(node *plan.Scan, next step) step {
	s := &scan{machine: m, node: node, next: next}
	for place, operand := range node.Triple {
		if operand.ID > m.terms.lastStored {
			return func() bool { return true }
		}
		s.constants[place], s.slots[place] = operand.ID, operand.Slot
	}
	s.slots[graph] = node.Graphs.Slot
	if node.Graphs.Slot == plan.NoSlot && len(node.Graphs.IDs) == 1 {
		s.constants[graph] = node.Graphs.IDs[0]
	}
	for place, slot := range s.slots {
		s.cells[place], s.fixed = &m.row[slot], s.fixed|placeIf(s.constants[place], place)
	}
	return s.run
}

func (s *scan) at(place int) id { return s.constants[place] | *s.cells[place] }

func (s *scan) run() bool {
	s.machine.tick()
	if target := s.target; s.table != nil && *s.source != 0 && *target == 0 {
		more := true
		for i, targets := 0, s.table.from(*s.source); more && i < len(targets); i++ {
			*target = targets[i]
			if more = s.next(); i > 0 {
				s.machine.tick()
			}
		}
		*target = 0
		return more
	}
	known := (s.fixed | placeIf(*s.cells[0], 0) | placeIf(*s.cells[1], 1) | placeIf(*s.cells[2], 2) | placeIf(*s.cells[3], 3)) & 15
	if s.byShape[known] == nil {
		s.byShape[known] = s.prepare(known)
	}
	return s.byShape[known]()
}

// prepare chooses how to read the pattern when these places are known.
func (s *scan) prepare(known shape) step {
	reader := s.newReader(s.orderFor(known), known)
	seek := reader.run
	if known.knows(graph) && !known.knows(subject) {
		seek = smallerOf(reader, s.newReader(dataset.GSPO, known))
	}
	if s.constants[predicate] == 0 || s.slots[graph] != plan.NoSlot {
		return seek
	}
	switch {
	case known.knows(subject) && s.slots[subject] != plan.NoSlot:
		return s.throughAdjacency(subject, object, known, seek)
	case known.knows(object) && s.slots[object] != plan.NoSlot:
		return s.throughAdjacency(object, subject, known, seek)
	}
	return seek
}

func (s *scan) orderFor(known shape) dataset.Order {
	switch {
	case known.knows(predicate) && known.knows(subject):
		// A subject's keys lie together here, so the patterns of a star share their cache lines.
		return dataset.SPOG
	case known.knows(predicate) && known.knows(object):
		return dataset.POSG
	case known.knows(predicate):
		return dataset.PSOG
	case known.knows(object):
		return dataset.OSPG
	}
	return dataset.SPOG
}

// smallerOf reads whichever range is shorter for the row at hand.
func smallerOf(first, second *keyReader) step {
	return func() bool {
		if size := first.size(); size > keysPerSeek && second.size() < size {
			return second.run()
		}
		return first.run()
	}
}

// orderFrom gives the order that leads from a predicate through this place.
func orderFrom(place int) dataset.Order {
	if place == subject {
		return dataset.PSOG
	}
	return dataset.POSG
}

// tableFor is the adjacency table that follows a pattern's predicate from one end to the other.
func (m *machine) tableFor(node *plan.Scan, from, to int) *adjacency {
	keys := keyRange{orderFrom(from), dataset.Key{node.Triple[predicate].ID}, 1, node.Graphs}
	if end := node.Triple[to].ID; end != 0 {
		keys.order, keys.prefix[1], keys.length = orderFrom(to), end, 2
	}
	return m.adjacency(keys)
}

// presence gives the table that a pattern may come to use, if being a source there
// is all that it takes to match, while the source is bound and the target is not.
func (m *machine) presence(pattern plan.Node) (table *adjacency, source, target *id) {
	node, ok := pattern.(*plan.Scan)
	if !ok || node.Triple[predicate].ID == 0 || node.Graphs.Slot != plan.NoSlot || m.counts != nil {
		return nil, nil, nil
	}
	return m.tableFor(node, subject, object), &m.row[node.Triple[subject].Slot], &m.row[node.Triple[object].Slot]
}

// throughAdjacency follows the predicate from one end to the other, by seek until a table pays.
func (s *scan) throughAdjacency(from, to int, known shape, seek step) step {
	m, next := s.machine, s.next
	source, target := &m.row[s.slots[from]], &m.row[s.slots[to]]
	table := m.tableFor(s.node, from, to)
	table.expected += s.node.Calls
	if known.knows(to) {
		return func() bool {
			if !table.ready() {
				return seek()
			}
			if table.length == 2 {
				return !table.has(*source) || next()
			}
			_, found := slices.BinarySearch(table.from(*source), *target)
			return !found || next()
		}
	}
	return func() bool {
		if !table.ready() {
			return seek()
		}
		s.table, s.source, s.target = table, source, target
		return s.run()
	}
}

// keyReader reads a pattern of one shape from one order of the index.
type keyReader struct {
	*scan
	order  dataset.Order
	places [4]int
	length int
	cursor dataset.Cursor
	// checked columns are known but come after the prefix.
	checked []int
	// repeated pairs of columns hold the same variable.
	repeated [][2]int
	// outputs has the row's cell for each column that the pattern binds, and a spare cell for the rest.
	outputs [4]*id
	spare   id
	// merges is whether a triple may come once for each of several graphs.
	merges bool
}

func (s *scan) newReader(order dataset.Order, known shape) *keyReader {
	r := &keyReader{scan: s, order: order, places: order.Positions(), cursor: s.machine.data.Cursor(order)}
	r.merges = s.slots[graph] == plan.NoSlot && !known.knows(graph)
	for column, place := range r.places {
		r.outputs[column] = &r.spare
		switch {
		case known.knows(place) && r.length == column:
			r.length++
		case known.knows(place):
			r.checked = append(r.checked, column)
		case s.slots[place] != plan.NoSlot:
			cell := &s.machine.row[s.slots[place]]
			if earlier := slices.Index(r.outputs[:column], cell); earlier >= 0 {
				r.repeated = append(r.repeated, [2]int{earlier, column})
			}
			r.outputs[column] = cell
		}
	}
	return r
}

func (r *keyReader) wanted() dataset.Key {
	return dataset.Key{r.at(r.places[0]), r.at(r.places[1]), r.at(r.places[2]), r.at(r.places[3])}
}

func (r *keyReader) size() int { return r.machine.data.Estimate(r.order, r.wanted(), r.length) }

func (r *keyReader) run() bool {
	wanted := r.wanted()
	if max(wanted[0], wanted[1], wanted[2], wanted[3]) > r.machine.terms.lastStored {
		return true
	}
	r.machine.spend(seekTicks)
	r.cursor.Seek(wanted, r.length)
	more := r.emit(&wanted)
	*r.outputs[0], *r.outputs[1], *r.outputs[2], *r.outputs[3] = 0, 0, 0, 0
	return more
}

func (r *keyReader) emit(wanted *dataset.Key) bool {
	m, graphs, graphColumn := r.machine, r.node.Graphs, 3
	if r.order == dataset.GSPO {
		graphColumn = 0
	}
	selective := len(r.checked)+len(r.repeated) > 0
	var last [3]id
	for run := r.cursor.Next(); len(run) > 0; run = r.cursor.Next() {
		for i := range run {
			m.tick()
			key := &run[i]
			if !graphs.Has(key[graphColumn]) || selective && !r.accepts(key, wanted) {
				continue
			}
			if r.merges && key[2] == last[2] && key[1] == last[1] && key[0] == last[0] {
				continue
			}
			last[0], last[1], last[2] = key[0], key[1], key[2]
			*r.outputs[0], *r.outputs[1], *r.outputs[2], *r.outputs[3] = key[0], key[1], key[2], key[3]
			if !r.next() {
				return false
			}
		}
	}
	return true
}

func (r *keyReader) accepts(key, wanted *dataset.Key) bool {
	for _, column := range r.checked {
		if key[column] != wanted[column] {
			return false
		}
	}
	for _, pair := range r.repeated {
		if key[pair[0]] != key[pair[1]] {
			return false
		}
	}
	return true
}
