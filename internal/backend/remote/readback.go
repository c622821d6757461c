package remote

// A store can answer an update with success and not apply it, so each change is read back.

import (
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"slices"
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
)

// testText goes with each batch. A store that reads the wrong charset, or expands escapes twice, gives back another.
const testText = `é€ \u0041`

var tallySeed = maphash.MakeSeed()

// tally counts the distinct triples that were sent, by their hashes. A store may take two
// spellings of a number or a date for one value, so its count can only be held between bounds.
type tally struct {
	// A triple with a typed literal is in typed, and without its object in merged. Any other is in exact.
	exact, typed, merged []uint64
}

func (t *tally) add(triple rdf.Triple) {
	if triple.Object.Datatype == "" {
		t.exact = append(t.exact, maphash.Comparable(tallySeed, triple))
		return
	}
	t.typed = append(t.typed, maphash.Comparable(tallySeed, triple))
	triple.Object = rdf.Term{}
	t.merged = append(t.merged, maphash.Comparable(tallySeed, triple))
}

func (t *tally) bounds() (least, most int) {
	for _, hashes := range []*[]uint64{&t.exact, &t.typed, &t.merged} {
		slices.Sort(*hashes)
		*hashes = slices.Compact(*hashes)
	}
	return len(t.exact) + len(t.merged), len(t.exact) + len(t.typed)
}

// checkWhole finds whether the stage has every batch, and has its text unharmed.
func (s *stage) checkWhole(ctx context.Context) error {
	store := s.writer.store
	found, err := store.lookUp(ctx, fmt.Sprintf(
		"SELECT ?text (COUNT(*) AS ?batches) WHERE { GRAPH %[1]s { %[1]s own:batch ?batch ; own:text ?text } } GROUP BY ?text", s.name), loadPatience)
	switch {
	case err != nil:
		return err
	case len(found) == 0 || found[0].value("batches") != strconv.Itoa(s.batches):
		return store.queries.failure(0, "does not hold all that was sent: it did not apply an update, another load of this source has taken over, "+
			"or updates go to another store than queries")
	case len(found) > 1 || found[0].value("text") != testText:
		return store.queries.failure(0, "garbles text: %q came back as %q; have it read requests as UTF-8", testText, found[0].value("text"))
	}
	return nil
}

// holding is what a store has of one source.
type holding struct {
	triples   int
	entries   []string
	edited    bool
	unsettled bool
}

func (b *Backend) holding(ctx context.Context, graph rdf.Term) (held holding, err error) {
	rows, err := b.lookUp(ctx, fmt.Sprintf(`SELECT ?triples ?property ?value WHERE {
  { SELECT (COUNT(*) AS ?triples) WHERE { GRAPH %[1]s { ?s ?p ?o } } } UNION { GRAPH own:catalogue { %[1]s ?property ?value } }
}`, graph), loadPatience)
	for _, row := range rows {
		switch row.value("property") {
		case "":
			held.triples, _ = strconv.Atoi(row.value("triples")) // Some stores leave a count of nothing unbound.
		case ownNamespace + "entry":
			held.entries = append(held.entries, row.value("value"))
		case ownNamespace + "edited":
			held.edited = true
		case ownNamespace + "unsettled":
			held.unsettled = true
		}
	}
	return held, err
}

// readBack finds whether the source's graph and entry are those that were sent.
func (s *stage) readBack(ctx context.Context, entry rdf.Term) error {
	store := s.writer.store
	held, err := store.holding(ctx, s.graph)
	switch least, most := s.tally.bounds(); {
	case err != nil:
		return err
	case held.unsettled || held.edited || !slices.Equal(held.entries, []string{entry.Value}):
		return store.queries.failure(0, "took the replacement but does not hold it: it did not apply the update, or another load has taken over")
	case held.triples < least || held.triples > most:
		// The mark keeps the graph out of totals, and the next load from taking it for unchanged.
		var mark script
		mark.record("%s own:unsettled %s", s.graph, entry)
		mark.revise()
		return errors.Join(store.queries.failure(0, "holds %d triples of it, where %d were sent", held.triples, most), s.writer.change(ctx, mark))
	}
	return nil
}

// runAndConfirm runs a script that revises the catalogue, and fails if the revision stays.
func (b *Backend) runAndConfirm(ctx context.Context, operations script) error {
	before, err := b.state(ctx, queryPatience)
	if err != nil {
		return err
	}
	if err := b.run(ctx, operations); err != nil {
		return err
	}
	after, err := b.state(ctx, queryPatience)
	if err == nil && after.revision == before.revision {
		return b.queries.failure(0, "answers updates with success but does not apply them, or updates go to another store than queries")
	}
	return err
}
