package correct

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/ontology"
)

// graphName follows the store's base in the IRI of the graph of corrections.
const graphName = "corrections"

// perOperation keeps one operation of an update well within the 5,000 triples that Virtuoso can parse.
const perOperation = 50

func own(name string) rdf.Term { return rdf.IRI(rdf.Ricograph + name) }

// links put a correction in force.
var links = map[report.Action]rdf.Term{report.Replace: own("replacedBy"), report.Exclude: own("excludedBy"), report.Confirm: own("confirmedBy")}

// change is an update in the making. A correction is never edited: its IRI depends on all that it says, and a new one takes its place.
type change struct {
	base   string
	parser func() *extent.Parser
	stored []report.Correction

	added map[string][]rdf.Triple
	// removed has the graphs that each correction is to leave.
	removed map[string][]string
}

func newChange(ctx context.Context, store backend.Backend, view backend.Reader, vocabulary *ontology.Vocabulary) (c *change, err error) {
	c = &change{added: map[string][]rdf.Triple{}, removed: map[string][]string{}, parser: sync.OnceValue(func() *extent.Parser {
		if vocabulary == nil {
			vocabulary = ontology.Default()
		}
		return extent.NewParser(vocabulary)
	})}
	if c.stored, err = report.Corrections(ctx, view); err != nil {
		return nil, err
	}
	c.base, err = store.Base(ctx)
	return c, err
}

// remove reports whether the correction was not going already.
func (c *change) remove(old report.Correction) bool {
	graphs := c.removed[old.IRI]
	if !slices.Contains(graphs, old.Graph) {
		c.removed[old.IRI] = append(graphs, old.Graph)
	}
	return len(graphs) == 0
}

// insert seals a correction whose record has left the store.
func (c *change) insert(made report.Correction) (err error) {
	content := sha256.Sum256(fmt.Appendf(nil, "%q", []string{
		string(made.Action), made.At, made.Record, made.Extent, made.Reason, made.Fingerprint, made.Lapse,
	}))
	id := digestOf(made.Record) + "-" + hex.EncodeToString(content[:8])
	node, record := rdf.IRI(c.base+graphName+"/"+id), rdf.IRI(made.Record)
	var triples []rdf.Triple
	say := func(predicate, object rdf.Term) {
		if object.Value != "" {
			triples = append(triples, rdf.Triple{Subject: node, Predicate: predicate, Object: object})
		}
	}
	if made.Lapse == "" && made.Action == report.Replace {
		if triples, err = c.extentsOf(record, node, id, made.Extent); err != nil {
			return err
		}
	}
	if made.Lapse == "" {
		triples = append(triples, rdf.Triple{Subject: record, Predicate: links[made.Action], Object: node})
	}
	say(terms.Type, own("Correction"))
	say(own("action"), rdf.String(string(made.Action)))
	say(own("correctedAt"), rdf.Typed(made.At, rdf.XSDDateTime))
	say(own("lapse"), rdf.String(made.Lapse))
	if made.Lapse == report.NoRecord || made.Lapse == report.OtherRecord {
		say(own("sealed"), rdf.String(seal(made)))
	} else {
		say(terms.About, record)
		say(terms.Statement, rdf.String(made.Extent))
		say(own("reason"), rdf.String(made.Reason))
		say(own("fingerprint"), rdf.String(made.Fingerprint))
	}
	c.added[node.Value] = triples
	return nil
}

// removal takes corrections out of a graph, with their links, their extents, and the types that were made from their words.
const removal = `DELETE { GRAPH %[1]s { ?record ?link ?correction } } WHERE { VALUES ?correction { %[2]s }
  GRAPH %[1]s { ?record ?link ?correction FILTER (?link != rg:correction) } } ;
DELETE { GRAPH %[1]s { ?record rico:hasExtent ?extent . ?extent ?property ?value } } WHERE { VALUES ?correction { %[2]s }
  GRAPH %[1]s { ?extent rg:correction ?correction . ?record rico:hasExtent ?extent . ?extent ?property ?value } } ;
DELETE { GRAPH %[1]s { ?correction ?property ?value } } WHERE { VALUES ?correction { %[2]s } GRAPH %[1]s { ?correction ?property ?value } } ;
DELETE { GRAPH %[1]s { ?type ?property ?value } } WHERE {
  GRAPH %[1]s { ?type rg:derived ?derived ; ?property ?value } FILTER NOT EXISTS { GRAPH %[1]s { ?extent rico:hasExtentType ?type } } }`

// text adds before it removes, so that a store which stops half-way loses no correction. Of two, the later stands.
func (c *change) text() string {
	var operations []string
	for some := range slices.Chunk(slices.Sorted(maps.Keys(c.added)), perOperation) {
		var data strings.Builder
		for _, iri := range some {
			for _, triple := range c.added[iri] {
				fmt.Fprintf(&data, "%s %s %s .\n", triple.Subject, triple.Predicate, triple.Object)
			}
		}
		operations = append(operations, fmt.Sprintf("INSERT DATA { GRAPH %s {\n%s} }", rdf.IRI(c.base+graphName), &data))
	}
	byGraph := map[string][]string{}
	for iri, graphs := range c.removed {
		for _, graph := range graphs {
			if c.added[iri] == nil {
				byGraph[graph] = append(byGraph[graph], rdf.IRI(iri).String())
			}
		}
	}
	for graph, iris := range byGraph {
		for some := range slices.Chunk(iris, perOperation*10) {
			operations = append(operations, fmt.Sprintf(removal, rdf.IRI(graph), strings.Join(some, " ")))
		}
	}
	return fmt.Sprintf("PREFIX rico: <%s>\nPREFIX rg: <%s>\n%s", rdf.RiCO, rdf.Ricograph, strings.Join(operations, " ;\n"))
}

// commit reads the corrections back, since a remote store can accept an update and not apply it.
func (c *change) commit(ctx context.Context, store backend.Backend) error {
	if len(c.added)+len(c.removed) == 0 {
		return nil
	}
	if err := store.Update(ctx, backend.Request{Text: c.text()}); err != nil {
		return err
	}
	return store.View(ctx, func(view backend.Reader) error {
		stored, err := report.Corrections(ctx, view)
		missing := maps.Clone(c.added)
		for _, one := range stored {
			if delete(missing, one.IRI); c.added[one.IRI] == nil && slices.Contains(c.removed[one.IRI], one.Graph) {
				missing[one.IRI] = nil
			}
		}
		if err == nil && len(missing) > 0 {
			err = errors.New("the store accepted the corrections but does not hold them as they were sent; `ricograph report corrections` lists those it has")
		}
		return err
	})
}
