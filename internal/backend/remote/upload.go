package remote

// Virtuoso reads Turtle by the Graph Store Protocol three times as fast as INSERT DATA, and in one request of any size.
// So its stages are filled that way, and a new source of modest size needs no stage: with nothing to replace, it
// goes straight to its graph. That one request arrives whole or not at all, so a load that is killed stops no total.

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

const turtlePrologue = "@prefix own: <" + ownNamespace + "> .\n"

// graphStoreOf returns where Virtuoso takes graphs, or nil if the address is not one of its own.
func graphStoreOf(updates *endpoint) *endpoint {
	stem, isVirtuosos := strings.CutSuffix(updates.address.Path, "/sparql-auth")
	if !isVirtuosos {
		return nil
	}
	address := *updates.address
	address.Path, address.RawPath = stem+"/sparql-graph-crud-auth", ""
	return newEndpoint(&address, updates.auth.credentials, updates.auth.transport)
}

// upload adds Turtle to a graph. It is tried once, since there is always the standard way to fall back on.
func (b *Backend) upload(ctx context.Context, graph rdf.Term, turtle string) error {
	b.writing.Lock()
	defer b.writing.Unlock()
	ctx, cancel := context.WithTimeout(ctx, batchTimeout)
	defer cancel()
	response, err := b.graphStore.post(ctx, message{
		contentType: "text/turtle", accept: "*/*", body: turtlePrologue + turtle, parameters: url.Values{"graph-uri": {graph.Value}},
	})
	if err != nil {
		return err
	}
	return response.Body.Close()
}

// takesUploads tries one, since a gateway may pass on nothing but the endpoint itself.
func (w *writer) takesUploads(ctx context.Context) bool {
	store := w.store
	if store.graphStore == nil {
		return false
	}
	if virtuoso, _ := store.exists(ctx, virtuosoSchema); !virtuoso {
		return false
	}
	trial := rdf.IRI(stagePrefix + rand.Text())
	if store.upload(ctx, trial, fmt.Sprintf("%s own:text %s .", trial, rdf.String(testText))) != nil {
		return false
	}
	found, err := store.lookUp(ctx, fmt.Sprintf("SELECT ?text WHERE { GRAPH %[1]s { %[1]s own:text ?text } }", trial), loadPatience)
	return errors.Join(err, w.removeStage(ctx, trial)) == nil && len(found) == 1 && found[0].value("text") == testText
}

// sendStraight uploads a new source. If that fails, it leaves the store as it was, and reports false.
func (s *stage) sendStraight(ctx context.Context, entry rdf.Term) (sent bool, err error) {
	var text turtle
	var counted tally
	for _, triple := range s.held {
		text.add(triple.Subject, triple.Predicate.String(), triple.Object)
		counted.add(triple)
	}
	_, most := counted.bounds()
	var opening script
	opening.record("own:catalogue own:base %s . %s own:unsettled %s ; own:expects %d", rdf.String(s.writer.base), s.graph, entry, most)
	if err := ctx.Err(); err != nil {
		return false, err
	}
	// An interrupt now would leave the mark.
	ctx = context.WithoutCancel(ctx)
	if err := s.writer.change(ctx, opening); err != nil {
		return false, err
	}
	if s.writer.store.upload(ctx, s.graph, string(text.end())) != nil {
		return false, s.writer.change(ctx, removal(s.graph, entry))
	}
	var settling script
	settling.revise()
	settling.erase("%s own:entry ?old", s.graph)
	settling.erase("%s own:edited ?edited", s.graph)
	settling.record("%s own:entry %s", s.graph, entry)
	settling.erase("%s own:unsettled ?entry", s.graph)
	settling.erase("%s own:expects ?count", s.graph)
	s.tally = counted
	if err := s.writer.change(ctx, settling); err != nil {
		return true, err
	}
	return true, s.readBack(ctx, entry)
}

// turtle is triples in the syntax that Turtle shares with SPARQL. A subject is not repeated, which saves the store a look-up.
type turtle struct {
	text    []byte
	subject rdf.Term
	triples int
}

func (t *turtle) add(subject rdf.Term, predicate string, object rdf.Term) {
	switch {
	case t.triples == 0:
		t.text = subject.Append(t.text)
	case subject == t.subject:
		t.text = append(t.text, " ;\n"...)
	default:
		t.text = subject.Append(append(t.text, " .\n"...))
	}
	t.text = object.Append(append(append(append(t.text, ' '), predicate...), ' '))
	t.subject = subject
	t.triples++
}

// end returns the text, which is good until the next add.
func (t *turtle) end() []byte {
	text := t.text
	if t.triples > 0 {
		text = append(text, " .\n"...)
	}
	*t = turtle{text: text[:0]}
	return text
}
