package cayley

import (
	"encoding/binary"
	"slices"
)

// likeliestLast moves the ids on either side of near to the end of a list of quad ids.
//
// To remove a quad, Cayley reads the log entry of each copy of its triple, from
// the end of the list, until the graph matches. A shared term's label has a copy
// in every source. A source's quads lie together in the log, so the right copy
// is nearly always next to the quad found last.
func likeliestLast(list []byte, near uint64) []byte {
	start, end := 0, 0
	for end < len(list) {
		id, width := binary.Uvarint(list[end:])
		if width <= 0 {
			return list // Cayley reports it.
		}
		if end += width; id > near {
			break
		}
		start = end - width
	}
	if end == len(list) {
		return list
	}
	return slices.Concat(list[:start], list[end:], list[start:end])
}
