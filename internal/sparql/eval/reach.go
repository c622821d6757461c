package eval

// Reach answers "does this path lead to a node that passes a test?" within an
// EXISTS. It searches breadth first and remembers what each search proves: on
// failure, that no node it saw leads to one; on success, that the nodes on the
// way do. Later searches stop at those nodes, so asking of every record in a
// hierarchy costs about one step for each.

import (
	"github.com/ricograph/ricograph/internal/sparql/plan"
)

// verdict is what is known of a node: whether it, or any node it leads to, passes.
type verdict uint8

const (
	undecided verdict = iota
	queued
	leadsToPass
	leadsToNone
)

// visit is a node in the search's queue.
type visit struct {
	// entry is the node's number in the memo, and parent its predecessor's place in the queue, or -1.
	entry, parent int32
}

type reach struct {
	machine *machine
	node    *plan.Reach
	step    walker
	// fails runs the test at the row's To.
	fails step
	// entries numbers each key, which is a node followed by the context.
	entries  *tupleSet
	key      []id
	verdicts []verdict
	queue    []visit
	found    []id
}

func (m *machine) compileReach(node *plan.Reach, next step) step {
	r := &reach{
		machine: m, node: node, step: m.compileWalker(node.Path.Parts[0], node.Graphs), fails: m.compile(node.Test, stop),
		entries: m.newTupleSet(1 + len(node.Context)), key: make([]id, 1+len(node.Context)),
	}
	return func() bool { return !r.holds() || next() }
}

func (r *reach) holds() bool {
	m := r.machine
	if outgrows(&m.memory, r.verdicts) {
		r.entries.reset()
		r.verdicts = r.verdicts[:0]
	}
	m.gather(r.key[1:], r.node.Context)
	if from := m.read(r.node.From); r.node.Path.Zero {
		r.found = append(r.found[:0], from)
	} else {
		r.found = r.step(from, r.found[:0])
	}
	r.queue = r.queue[:0]
	last, success := r.search()
	rest := leadsToNone
	if success {
		rest = undecided
	}
	for _, seen := range r.queue {
		r.verdicts[seen.entry] = rest
	}
	for ; success && last >= 0; last = r.queue[last].parent {
		r.verdicts[r.queue[last].entry] = leadsToPass
	}
	return success
}

// search starts from the nodes in found. On success it returns the last place in the queue that is on the way.
func (r *reach) search() (last int32, success bool) {
	for last = -1; ; {
		if r.enqueueFound(last) {
			return last, true
		}
		if last++; int(last) == len(r.queue) {
			return last, false
		}
		node := r.entries.tuple(int(r.queue[last].entry))[0]
		if r.passes(node) {
			return last, true
		}
		r.found = r.step(node, r.found[:0])
	}
}

// enqueueFound reports whether one of the nodes is already known to lead to a pass.
func (r *reach) enqueueFound(parent int32) bool {
	memory := &r.machine.memory
	for _, r.key[0] = range r.found {
		r.machine.tick()
		entry, added := r.entries.add(r.key)
		if added {
			r.verdicts = push(memory, r.verdicts, undecided)
		}
		switch r.verdicts[entry] {
		case leadsToPass:
			return true
		case undecided:
			r.verdicts[entry], r.queue = queued, push(memory, r.queue, visit{int32(entry), parent})
		}
	}
	return false
}

func (r *reach) passes(node id) bool {
	if to := r.node.To; to.Slot == plan.NoSlot {
		return node == to.ID && !r.fails()
	}
	cell := &r.machine.row[r.node.To.Slot]
	*cell = node
	passes := !r.fails()
	*cell = 0
	return passes
}
