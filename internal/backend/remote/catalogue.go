package remote

// The catalogue is a graph in the store that says what has been loaded:
//
//	own:catalogue  own:base "…" ; own:revision "…" .   # the revision changes with every write
//	<graph>        own:entry "JSON" ; own:edited true .
//	<graph>        own:unsettled "JSON" .              # only while the graph is being replaced or dropped
//	<graph>        own:expects 1234 .                  # with that, if it is to get so many triples in one upload
//	<stage>        own:stageFor <graph> ; own:begun 1700000000 .

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
)

const (
	ownNamespace = "urn:ricograph:"
	prologue     = "PREFIX own: <" + ownNamespace + ">\nPREFIX rico: <" + rdf.RiCO + ">\n"
)

// state is what a read needs of the catalogue.
type state struct {
	base, revision string
	// unsettled names a source whose graph is not whole, if there is one.
	unsettled string
}

func (b *Backend) state(ctx context.Context, limits patience) (state, error) {
	rows, err := b.lookUp(ctx, `SELECT ?storeBase ?storeRevision ?unsettledEntry ?graph ?expected WHERE { GRAPH own:catalogue {
  { own:catalogue own:base ?storeBase } UNION { own:catalogue own:revision ?storeRevision } UNION
  { ?graph own:unsettled ?unsettledEntry OPTIONAL { ?graph own:expects ?expected } }
} } ORDER BY ?storeBase ?storeRevision ?graph`, limits)
	var current state
	for _, row := range rows {
		// Writers that overlap may leave a revision each.
		current.revision += row.value("storeRevision")
		if base := row.value("storeBase"); base != "" {
			current.base = base
		}
		if expected := row.value("expected"); expected != "" {
			held, err := b.holding(ctx, rdf.IRI(row.value("graph")))
			if err != nil {
				return state{}, err
			}
			if count := strconv.Itoa(held.triples); held.triples == 0 || count == expected {
				current.revision += " " + count
				continue
			}
		}
		if text := row.value("unsettledEntry"); text != "" {
			source, err := b.decodeEntry(text)
			if err != nil {
				return state{}, err
			}
			current.unsettled = source.Name
		}
	}
	return current, err
}

// entry is a source as the catalogue has it.
type entry struct {
	backend.Source
	// gone is set when something else has emptied the graph.
	gone bool
}

func (b *Backend) entries(ctx context.Context, limits patience) ([]entry, error) {
	rows, err := b.lookUp(ctx, `SELECT ?entryText ?unsettledEntry ?edited ?held WHERE {
  {
    GRAPH own:catalogue { ?graph own:entry ?entryText OPTIONAL { ?graph own:edited ?edited } }
    # Virtuoso finds one predicate in a graph much sooner than any triple.
    BIND (IF(EXISTS { GRAPH ?graph { ?file <`+rdf.Ricograph+`sourceName> ?name } }, "yes",
      IF(EXISTS { GRAPH ?graph { ?s ?p ?o } }, "yes", "no")) AS ?held)
  } UNION {
    GRAPH own:catalogue { ?graph own:unsettled ?unsettledEntry FILTER NOT EXISTS { ?graph own:expects ?count } }
  } UNION {
    GRAPH own:catalogue { ?graph own:unsettled ?unsettledEntry ; own:expects ?count }
    FILTER EXISTS { GRAPH ?graph { ?s ?p ?o } }
  }
}`, limits)
	if err != nil {
		return nil, err
	}
	byGraph := map[string]entry{}
	for _, row := range rows {
		unsettled := row.value("unsettledEntry")
		text := row.value("entryText") + unsettled
		if text == "" {
			continue
		}
		source, err := b.decodeEntry(text)
		if err != nil {
			return nil, err
		}
		if source.Edited = row.value("edited") != ""; unsettled != "" {
			source.Settings = "" // So that no load takes it for unchanged.
		}
		if _, met := byGraph[source.Graph]; !met || unsettled != "" {
			byGraph[source.Graph] = entry{Source: source, gone: row.value("held") == "no"}
		}
	}
	return slices.SortedFunc(maps.Values(byGraph), func(a, b entry) int { return strings.Compare(a.Name, b.Name) }), nil
}

func sourcesOf(entries []entry) (sources []backend.Source) {
	for _, entry := range entries {
		if !entry.gone {
			sources = append(sources, entry.Source)
		}
	}
	return sources
}

func (b *Backend) decodeEntry(text string) (source backend.Source, err error) {
	if json.Unmarshal([]byte(text), &source) != nil || source.Graph == "" {
		return source, b.queries.failure(0, "has an entry in <%scatalogue> that cannot be read: %.80q", ownNamespace, text)
	}
	return source, nil
}

func encodeEntry(source backend.Source) (rdf.Term, error) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(source)
	return rdf.String(strings.TrimSpace(text.String())), err
}

// script is an update of several operations, which is safe to send again.
type script []string

func (s *script) add(format string, args ...any) { *s = append(*s, fmt.Sprintf(format, args...)) }

// record and erase take triples and a pattern of the catalogue.
func (s *script) record(format string, args ...any) {
	s.add("INSERT DATA { GRAPH own:catalogue { "+format+" } }", args...)
}

func (s *script) erase(format string, args ...any) {
	s.add("DELETE WHERE { GRAPH own:catalogue { "+format+" } }", args...)
}

func (s *script) revise() {
	s.erase("own:catalogue own:revision ?revision")
	s.record("own:catalogue own:revision %s", rdf.String(rand.Text()))
}

// run sends a script as one request, which most stores make one transaction.
func (b *Backend) run(ctx context.Context, operations script) error {
	// Virtuoso 7.2.5 can damage its indexes if one request is rolled back, or commits row by row, beside another.
	b.writing.Lock()
	defer b.writing.Unlock()
	send := func(text string) error {
		return b.retry(ctx, loadPatience, func() error { return b.update(ctx, backend.Request{Text: text}) })
	}
	text := prologue + strings.Join(operations, " ;\n")
	err := send(text)
	if exceedsTransactionLog(err) {
		return send(rowByRow + text)
	}
	return err
}
