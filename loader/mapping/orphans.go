package mapping

import (
	"fmt"

	"github.com/ricograph/ricograph/loader"
)

// leftovers are the records still held at the end of a source. Each waits for
// a record in another scope, a missing one, or one that waits in turn.
type leftovers struct {
	*tree
	byID    map[*scope]map[string]*heldRecord
	overlap map[[2]*scope]bool
	// missing has the parents already warned of.
	missing map[string]bool
}

func (t *tree) finish() {
	rest := leftovers{
		tree:    t,
		byID:    map[*scope]map[string]*heldRecord{},
		overlap: map[[2]*scope]bool{},
		missing: map[string]bool{},
	}
	held := t.held
	for _, role := range []loader.Role{loader.Original, loader.Translation, loader.Supplement} {
		for _, one := range held {
			if one.record != nil && one.record.Role == role {
				rest.index(one)
			}
		}
	}
	for _, one := range held {
		for one.record != nil {
			rest.settleHeadOf(one)
		}
	}
}

// index files a held record under its ids. An amendment to nothing becomes a record of its own.
func (l leftovers) index(held *heldRecord) {
	if l.byID[held.scope] == nil {
		l.byID[held.scope] = map[string]*heldRecord{}
	}
	byID := l.byID[held.scope]
	if byID[held.record.ID] == nil {
		held.record.Role = loader.Original
		for _, id := range idsOf(held.record) {
			byID[id] = held
		}
	}
}

// settleHeadOf climbs from a held record to the first that waits for no other held record, and maps that.
func (l leftovers) settleHeadOf(held *heldRecord) {
	climbed := map[*heldRecord]bool{}
	for !climbed[held] {
		climbed[held] = true
		needed := needs(held.record)
		home := l.scopeWith(needed, held.needed)
		switch {
		case needed == "":
			l.release(held, nil)
			return
		case home == nil:
			l.warnOfMissing(held.record)
			l.release(held, nil)
			return
		case home.placed.Has(needed):
			l.release(held, home.placed.Get(needed))
			return
		}
		held = l.byID[home][needed]
	}
	l.warn(held.record.Position, fmt.Sprintf(
		"its parent %q leads back to it in a cycle; the record is loaded at the top", held.record.Parent))
	l.release(held, nil)
}

func (l leftovers) warnOfMissing(record *loader.Record) {
	if key := record.Position.File + "\x00" + record.Parent; !l.missing[key] {
		l.missing[key] = true
		l.warn(record.Position, fmt.Sprintf(
			"parent %q is not in this source; its children are loaded at the top, and count beside it if it is in another", record.Parent))
	}
}

func (l leftovers) has(within *scope, id string) bool {
	return within.placed.Has(id) || l.byID[within][id] != nil
}

// scopeWith finds the scope that holds an id: the record's own, or else the only related one.
func (l leftovers) scopeWith(id string, own *scope) *scope {
	if l.has(own, id) {
		return own
	}
	var found *scope
	for _, other := range l.scopes {
		if l.has(other, id) && !l.numberedAlike(own, other) {
			if found != nil {
				return nil
			}
			found = other
		}
	}
	return found
}

// numberedAlike reports whether two scopes share an id, which shows that they come from different catalogues.
func (l leftovers) numberedAlike(own, other *scope) bool {
	pair := [2]*scope{own, other}
	alike, known := l.overlap[pair]
	if known {
		return alike
	}
	for id := range own.placed.All() {
		alike = alike || l.has(other, id)
	}
	for id := range l.byID[own] {
		alike = alike || l.has(other, id)
	}
	l.overlap[pair] = alike
	return alike
}
