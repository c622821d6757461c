package eval

// A memo evaluates an expression once for each distinct combination of the ids
// that it depends on. The planner asks for one wherever an expression decodes
// terms or holds an EXISTS. If the ids turn out hardly to repeat, the memo
// steps aside for a while, so it costs little where it cannot help.

import "github.com/ricograph/ricograph/internal/sparql/plan"

const (
	// memoTrial is how many misses pass between reviews of a memo's worth.
	memoTrial = 4096
	// memoGlance is how many pass before a review if there has been no hit at all.
	memoGlance = 256
	// missesPerHit is the worst rate at which it stays in use.
	missesPerHit = 4
	// restsPerMiss is how many evaluations bypass it after a bad review.
	restsPerMiss = 16
)

// memoised remembers the results of evaluate, or only those that keeps approves.
func memoised[T any](m *machine, slots []plan.Slot, evaluate func() T, keeps func(T) bool) func() T {
	keys, key := m.newTupleSet(len(slots)), make([]id, len(slots))
	var known []T
	var hits, misses, resting int
	return func() T {
		if resting > 0 {
			resting--
			return evaluate()
		}
		for i, slot := range slots {
			if key[i] = m.row[slot]; isScratch(key[i]) {
				return evaluate()
			}
		}
		if number := keys.find(key); number >= 0 {
			hits++
			return known[number]
		}
		result := evaluate()
		if (keeps == nil || keeps(result)) && m.memory.canSpare(0) {
			keys.add(key)
			known = push(&m.memory, known, result)
		}
		if misses++; misses == memoTrial || misses == memoGlance && hits == 0 {
			if hits*missesPerHit < misses {
				resting = restsPerMiss * misses
			}
			hits, misses = 0, 0
		}
		return result
	}
}
