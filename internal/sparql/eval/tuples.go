package eval

// A tupleSet numbers distinct tuples of ids in order of arrival, for GROUP BY,
// DISTINCT, hash joins and memos. It is an open-addressed table with no
// pointers. A set that grows large also gets an array indexed by id, for the
// first tuple that starts with each. That needs no hashing, and follows the
// locality of its input.

const (
	initialBuckets = 16
	// denseShare is when an array pays: once the set holds one id in this many.
	denseShare = 128
)

type tupleSet struct {
	machine *machine
	width   int
	count   int
	tuples  []id
	// buckets and byID hold a tuple's number plus one. hashed counts the buckets in use.
	buckets []uint32
	hashed  int
	byID    []uint32
	dense   bool
}

func (m *machine) newTupleSet(width int) *tupleSet { return &tupleSet{machine: m, width: width} }

func (s *tupleSet) tuple(number int) []id { return s.tuples[number*s.width : (number+1)*s.width] }

func (s *tupleSet) holds(entry uint32, tuple []id) bool {
	stored := s.tuples[int(entry-1)*len(tuple):][:len(tuple)]
	for column, term := range tuple {
		if stored[column] != term {
			return false
		}
	}
	return true
}

// find returns a tuple's number, or -1.
func (s *tupleSet) find(tuple []id) int {
	if s.dense {
		if int(tuple[0]) >= len(s.byID) {
			return -1
		}
		if entry := s.byID[tuple[0]]; entry == 0 || len(tuple) == 1 || s.holds(entry, tuple) {
			return int(entry) - 1
		}
	}
	if s.hashed == 0 {
		return -1
	}
	return int(*s.bucket(tuple)) - 1
}

// entry returns the cell that holds a tuple's number, or an empty one that the caller must fill.
func (s *tupleSet) entry(tuple []id) *uint32 {
	if s.dense {
		if int(tuple[0]) >= len(s.byID) {
			s.byID = extended(&s.machine.memory, s.byID, int(tuple[0])+1)
		}
		if entry := &s.byID[tuple[0]]; *entry == 0 || len(tuple) == 1 || s.holds(*entry, tuple) {
			return entry
		}
	}
	if 2*s.hashed >= len(s.buckets) {
		s.grow()
		return s.entry(tuple)
	}
	entry := s.bucket(tuple)
	if *entry == 0 {
		s.hashed++
	}
	return entry
}

// add returns a tuple's number, and whether it is new.
func (s *tupleSet) add(tuple []id) (number int, added bool) {
	entry := s.entry(tuple)
	if *entry != 0 {
		return int(*entry) - 1, false
	}
	for _, term := range tuple {
		s.tuples = push(&s.machine.memory, s.tuples, term)
	}
	s.count++
	*entry = uint32(s.count)
	return s.count - 1, true
}

// bucket returns the bucket that holds a tuple, or the empty one that would.
func (s *tupleSet) bucket(tuple []id) *uint32 {
	const goldenRatio = 0x9E3779B97F4A7C15
	var hash uint64
	for _, term := range tuple {
		hash = (hash ^ hash>>32 ^ uint64(term)) * goldenRatio
	}
	size := uint64(len(s.buckets))
	for place := hash >> 32 * size >> 32; ; place = (place + 1) & (size - 1) {
		if entry := &s.buckets[place]; *entry == 0 || s.holds(*entry, tuple) {
			return entry
		}
	}
}

// grow doubles the buckets, or else starts the array.
func (s *tupleSet) grow() {
	memory, ids := &s.machine.memory, int(s.machine.terms.lastStored)+1
	size := max(initialBuckets, 2*len(s.buckets))
	if s.dense {
		old := s.buckets
		s.buckets = zeroed(memory, []uint32(nil), size)
		memory.refund(4 * cap(old))
		for _, entry := range old {
			if s.machine.tick(); entry != 0 {
				*s.bucket(s.tuple(int(entry - 1))) = entry
			}
		}
		return
	}
	if s.width > 0 && s.count*denseShare >= ids && memory.canSpare(4*ids) {
		s.dense, s.byID, size = true, zeroed(memory, s.byID, ids), initialBuckets
	}
	s.buckets, s.hashed = zeroed(memory, s.buckets, size), 0
	for number := range s.count {
		s.machine.tick()
		*s.entry(s.tuple(number)) = uint32(number + 1)
	}
}

// reset empties the set, in time proportional to what it held.
func (s *tupleSet) reset() {
	for start := 0; s.dense && start < len(s.tuples); start += s.width {
		s.byID[s.tuples[start]] = 0
	}
	s.count, s.hashed, s.tuples, s.buckets = 0, 0, s.tuples[:0], s.buckets[:0]
}

// reshape empties the set, for tuples of another width, which is not zero.
func (s *tupleSet) reshape(width int) {
	s.reset()
	s.width = width
}

// bitset is a set of ids that grows to hold the highest.
type bitset []uint64

func (b bitset) has(term id) bool {
	word := int(term >> 6)
	return word < len(b) && b[word]&(1<<(term&63)) != 0
}

func (b *bitset) add(memory *allowance, term id) {
	word := int(term >> 6)
	if word >= len(*b) {
		*b = extended(memory, *b, word+1)
	}
	(*b)[word] |= 1 << (term & 63)
}

func (b bitset) remove(term id) { b[term>>6] &^= 1 << (term & 63) }
