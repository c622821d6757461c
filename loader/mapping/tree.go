package mapping

import (
	"fmt"

	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
)

// tree hands records on with parents before children, whatever order they come
// in. A record is held whole only while the one it depends on is still to come.
type tree struct {
	area   *spill.Area
	scopes map[scopeKey]*scope
	// held lists, in order of arrival, the records that had to wait and may still be waiting.
	held    []*heldRecord
	waiting int

	place func(record *loader.Record, parent, namesake *node) *node
	amend func(record *loader.Record, placed *node)
	warn  func(at loader.Position, message string)
}

// scopeKey has a file only if it has no name.
type scopeKey struct{ name, file string }

// scope is a set of records that name each other by id.
type scope struct {
	placed spill.Map[*node]
	// awaited maps an id to the records that wait for it.
	awaited map[string][]*heldRecord
}

// heldRecord has a nil record once it is mapped.
type heldRecord struct {
	record *loader.Record
	// needed is where to seek the record that this one needs.
	scope, needed *scope
}

func (t *tree) scopeOf(name, file string) *scope {
	key := scopeKey{name: name}
	if name == "" {
		key.file = file
	}
	if t.scopes[key] == nil {
		t.scopes[key] = &scope{placed: spill.NewMap[*node](t.area), awaited: map[string][]*heldRecord{}}
	}
	return t.scopes[key]
}

// needs returns the id that must be placed before the record, or "".
func needs(record *loader.Record) string {
	if record.Role == loader.Original {
		return record.Parent
	}
	return record.ID
}

func (t *tree) add(record *loader.Record) {
	held := &heldRecord{record: record, scope: t.scopeOf(record.Scope, record.Position.File)}
	if held.needed = held.scope; record.ParentFile != "" {
		held.needed = t.scopeOf("", record.ParentFile)
	}
	t.waiting++
	needed := needs(record)
	if above := held.needed.placed.Get(needed); needed == "" || above != nil {
		t.release(held, above)
		return
	}
	held.needed.awaited[needed] = append(held.needed.awaited[needed], held)
	t.held = append(t.held, held)
}

// release maps a record, then all that waited for it. It keeps a queue, since a chain may be any length.
func (t *tree) release(first *heldRecord, above *node) {
	type step struct {
		held  *heldRecord
		above *node
	}
	for queue := []step{{first, above}}; len(queue) > 0; queue = queue[1:] {
		held, above := queue[0].held, queue[0].above
		record := held.record
		if record == nil {
			continue
		}
		held.record = nil
		t.waiting--
		if record.Role != loader.Original {
			t.amend(record, above)
			continue
		}
		namesake := held.scope.placed.Get(record.ID)
		if namesake != nil {
			t.warn(record.Position, fmt.Sprintf("the id %q is used twice; both records are loaded and counted", record.ID))
		}
		placed := t.place(record, above, namesake)
		for _, id := range idsOf(record) {
			held.scope.placed.Set(id, placed)
			for _, dependent := range held.scope.awaited[id] {
				queue = append(queue, step{dependent, placed})
			}
			delete(held.scope.awaited, id)
		}
	}
	if t.waiting == 0 {
		t.held = nil
	}
}

func idsOf(record *loader.Record) []string {
	ids := []string{record.ID}
	for _, alias := range record.Aliases {
		if alias != "" {
			ids = append(ids, alias)
		}
	}
	return ids
}
