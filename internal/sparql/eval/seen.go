package eval

// idsPerMember is how many ids a bitset may cover for each member that it has, since emptying it reads them all.
const idsPerMember = 2048

// seenSet only tells whether a tuple has come before. Single ids move to a bitset once
// there are many, which is a thirtieth of the array that a tupleSet would use.
type seenSet struct {
	*tupleSet
	marks  bitset
	marked bool
}

func (m *machine) newSeenSet(width int) *seenSet { return &seenSet{tupleSet: m.newTupleSet(width)} }

func (s *seenSet) isNew(tuple []id) bool {
	if s.marked {
		if s.marks.has(tuple[0]) {
			return false
		}
		s.marks.add(&s.machine.memory, tuple[0])
		return true
	}
	_, added := s.add(tuple)
	if ids := int(s.machine.terms.lastStored); s.width == 1 && s.count > fewNodes+ids/idsPerMember {
		s.marked, s.marks = true, zeroed(&s.machine.memory, s.marks, ids>>6+1)
		for _, term := range s.tuples {
			s.marks.add(&s.machine.memory, term)
		}
	}
	return added
}

func (s *seenSet) reset() {
	s.tupleSet.reset()
	s.marked = false
}
