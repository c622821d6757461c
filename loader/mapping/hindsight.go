package mapping

import "errors"

// ErrReadAgain comes from Finish when a late record changed how an earlier one should
// have been mapped, as when a record's last row says that it is a draft. The triples
// so far must be thrown away, and the same records given to the Mapper that Again returns.
var ErrReadAgain = errors.New("a later record changes an earlier one, so the source must be read again")

// hindsight is what a whole reading shows, and a record's own turn comes too early to know.
type hindsight struct {
	// internal has the serial numbers of the records that a later row calls internal.
	internal map[int32]bool
	// sharedNames has the names that several authority records bear.
	sharedNames map[string]bool
	// withheldAgents has the names and ids of the authority records that PublicOnly leaves out.
	withheldAgents map[string]bool
}

func (h hindsight) size() int { return len(h.internal) + len(h.sharedNames) + len(h.withheldAgents) }

// Again returns a Mapper for the same source that knows what this one learnt too late.
func (m *Mapper) Again() *Mapper {
	again := New(m.options)
	again.hindsight, again.foreseen = m.hindsight, m.hindsight.size()
	return again
}
