package eval

// A tupleSet numbers distinct tuples of ids in order of arrival, for GROUP BY,
// DISTINCT, hash joins and memos. It is an open-addressed table with no
// pointers. A set of single ids that grows large becomes an array indexed by
// id, which needs no hashing and follows the locality of its input.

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
	// buckets and byID hold a tuple's number plus one.
	buckets []uint32
	byID    []uint32
	dense   bool
}

func (m *machine) newTupleSet(width int) *tupleSet { return &tupleSet{machine: m, width: width} }

func (s *tupleSet) tuple(number int) []id { return s.tuples[number*s.width : (number+1)*s.width] }

// find returns a tuple's number, or -1.
func (s *tupleSet) find(tuple []id) int {
	switch {
	case s.count == 0:
		return -1
	case !s.dense:
		return int(*s.bucket(tuple)) - 1
	case int(tuple[0]) < len(s.byID):
		return int(s.byID[tuple[0]]) - 1
	}
	return -1
}

// add returns a tuple's number, and whether it is new.
func (s *tupleSet) add(tuple []id) (number int, added bool) {
	if !s.dense && s.count*2 >= len(s.buckets) {
		s.grow()
	}
	var entry *uint32
	if s.dense {
		if int(tuple[0]) >= len(s.byID) {
			s.byID = extended(&s.machine.memory, s.byID, int(tuple[0])+1)
		}
		entry = &s.byID[tuple[0]]
	} else {
		entry = s.bucket(tuple)
	}
	if *entry != 0 {
		return int(*entry) - 1, false
	}
	s.tuples = reserve(&s.machine.memory, s.tuples, s.width)
	for _, term := range tuple {
		s.tuples = append(s.tuples, term)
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
probing:
	for place := hash >> 32 * size >> 32; ; place = (place + 1) & (size - 1) {
		entry := &s.buckets[place]
		if *entry == 0 {
			return entry
		}
		start := int(*entry-1) * s.width
		for column, term := range tuple {
			if s.tuples[start+column] != term {
				continue probing
			}
		}
		return entry
	}
}

func (s *tupleSet) grow() {
	memory, ids := &s.machine.memory, int(s.machine.terms.lastStored)+1
	if s.width == 1 && s.count*denseShare >= ids && memory.canSpare(4*ids) {
		s.dense, s.byID = true, zeroed(memory, s.byID, ids)
		for number, term := range s.tuples {
			s.byID = extended(memory, s.byID, int(term)+1)
			s.byID[term] = uint32(number + 1)
		}
		return
	}
	s.buckets = zeroed(memory, s.buckets, max(initialBuckets, 2*len(s.buckets)))
	for number := range s.count {
		s.machine.tick()
		*s.bucket(s.tuple(number)) = uint32(number + 1)
	}
}

// reset empties the set, in time proportional to what it held.
func (s *tupleSet) reset() {
	if s.dense {
		for _, term := range s.tuples {
			s.byID[term] = 0
		}
	}
	s.count, s.tuples, s.buckets = 0, s.tuples[:0], s.buckets[:0]
}

// reshape empties the set, for tuples of another width.
func (s *tupleSet) reshape(width int) {
	s.reset()
	s.width, s.dense = width, s.dense && width == 1
}

// bitset is a set of ids that grows to hold the highest.
type bitset []uint64

func (b bitset) has(term id) bool {
	word := int(term >> 6)
	return word < len(b) && b[word]&(1<<(term&63)) != 0
}

func (b *bitset) add(memory *budget, term id) {
	word := int(term >> 6)
	if word >= len(*b) {
		*b = extended(memory, *b, word+1)
	}
	(*b)[word] |= 1 << (term & 63)
}

func (b bitset) remove(term id) { b[term>>6] &^= 1 << (term & 63) }
