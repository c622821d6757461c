package remote

// A source goes first to a graph of its own, the stage, and one request then copies it over the old
// graph. The store's default graph may take in the stage, so staged triples have stand-ins for their
// predicates: no total counts them, whoever asks and however long an abandoned stage stays.

import (
	"context"
	"crypto/rand"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

const (
	stagePrefix = ownNamespace + "stage:"
	// batchTimeout keeps a stalled store from holding a load for ever.
	batchTimeout = 5 * time.Minute
	// discardTimeout bounds the wait for a store that has just failed. A later load removes what is left.
	discardTimeout = 20 * time.Second
	// maxUploadBytes bounds the text that a stage keeps in memory.
	maxUploadBytes = 32 << 20
)

// stageSizes bound one request, and what one operation copies.
type stageSizes struct {
	batchTriples, batchBytes, partBatches int
	// An upload has as much as so many batches.
	uploadBatches int
}

// Virtuoso cannot parse an INSERT DATA of 5,000 triples, and holds all that an INSERT makes in one bounded table.
var defaultSizes = stageSizes{batchTriples: 1000, batchBytes: 512 << 10, partBatches: 200, uploadBatches: 200}

type stage struct {
	ctx         context.Context
	writer      *writer
	name, graph rdf.Term
	begun       int64

	sizes stageSizes
	// straight is set while the source is new and would fit one upload. Until then its triples are held.
	straight  bool
	held      []rdf.Triple
	heldBytes int

	// uploading is set while whole batches wait in pending, to go in one upload.
	uploading    bool
	pending      []string
	pendingBytes int

	batch    turtle
	batches  int
	standIns map[rdf.Term]string
	sent     bool
	tally    tally
}

func isStage(graph rdf.Term) bool { return strings.HasPrefix(graph.Value, stagePrefix) }

func (w *writer) Stage(ctx context.Context, graph string) (backend.Stage, error) {
	isNew := !w.holds(graph)
	if isNew {
		if err := w.checkNotForeign(ctx, graph); err != nil {
			return nil, err
		}
	}
	s := &stage{
		ctx: ctx, writer: w, name: rdf.IRI(stagePrefix + rand.Text()), graph: rdf.IRI(graph), begun: time.Now().Unix(),
		sizes: w.store.sizes, standIns: map[rdf.Term]string{},
	}
	s.uploading = w.uploads()
	s.straight = s.uploading && isNew
	return s, w.supersede(ctx, graph)
}

func (s *stage) Add(triple rdf.Triple) error {
	triple.Subject, triple.Object = s.named(triple.Subject), s.named(triple.Object)
	if s.uploading && value.IsIllFormed(triple.Object) {
		// An upload would store "abc"^^xsd:integer as 0, where INSERT DATA refuses it.
		s.uploading = false
		if err := s.stageHeld(); err != nil {
			return err
		}
	}
	if !s.straight {
		return s.stageTriple(triple)
	}
	s.held, s.heldBytes = append(s.held, triple), s.heldBytes+len(triple.Object.Value)
	if len(s.held) < s.sizes.batchTriples*s.sizes.uploadBatches && s.heldBytes < maxUploadBytes {
		return nil
	}
	return s.stageHeld()
}

func (s *stage) stageHeld() error {
	held := s.held
	s.straight, s.held = false, nil
	for _, triple := range held {
		if err := s.stageTriple(triple); err != nil {
			return err
		}
	}
	return nil
}

func (s *stage) stageTriple(triple rdf.Triple) error {
	sizes := s.sizes
	if s.batch.triples >= sizes.batchTriples || len(s.batch.text) >= sizes.batchBytes {
		if s.endBatch(); !s.uploading || len(s.pending) >= sizes.uploadBatches || s.pendingBytes >= maxUploadBytes {
			if err := s.send(s.ctx); err != nil {
				return err
			}
		}
	}
	standIn, known := s.standIns[triple.Predicate]
	if !known {
		part := s.batches / sizes.partBatches
		standIn = fmt.Sprintf("own:staged-%d-%d", part, len(s.standIns))
		s.standIns[triple.Predicate] = standIn
		s.batch.add(rdf.IRI(ownNamespace+strings.TrimPrefix(standIn, "own:")), "own:part-"+strconv.Itoa(part), triple.Predicate)
	}
	s.batch.add(triple.Subject, standIn, triple.Object)
	s.tally.add(triple)
	return nil
}

// named gives a blank node an IRI. A label means nothing beyond one request, and Virtuoso takes none in INSERT DATA.
func (s *stage) named(term rdf.Term) rdf.Term {
	if term.Kind == rdf.KindBlank {
		return rdf.IRI(s.writer.base + ".well-known/genid/" + term.Value)
	}
	return term
}

// endBatch numbers each batch, so that Commit can tell that the store has them all.
func (s *stage) endBatch() {
	text := fmt.Appendf(s.batch.end(), "%s own:batch %d ; own:text %s .\n", s.name, s.batches, rdf.String(testText))
	s.pending, s.pendingBytes = append(s.pending, string(text)), s.pendingBytes+len(text)
	if s.batches++; s.batches%s.sizes.partBatches == 0 {
		clear(s.standIns)
	}
}

// send stores the pending batches. After an upload has failed, as one over the store's transaction limit does, they go singly.
func (s *stage) send(ctx context.Context) error {
	batches, store := s.pending, s.writer.store
	s.pending, s.pendingBytes, s.sent = nil, 0, true
	if s.uploading {
		if err := s.enter(ctx, nil); err != nil {
			return err
		}
		if s.uploading = store.upload(ctx, s.name, strings.Join(batches, "")) == nil; s.uploading {
			return nil
		}
	}
	for _, batch := range batches {
		if err := s.enter(ctx, script{fmt.Sprintf("INSERT DATA { GRAPH %s {\n%s} }", s.name, batch)}); err != nil {
			return err
		}
	}
	return nil
}

// enter puts the stage in the catalogue before each addition, as another load may have swept it away.
func (s *stage) enter(ctx context.Context, addition script) error {
	var operations script
	operations.record("%s own:stageFor %s ; own:begun %d", s.name, s.graph, s.begun)
	timed, cancel := context.WithTimeout(ctx, batchTimeout)
	defer cancel()
	err := s.writer.store.run(timed, append(operations, addition...))
	if err != nil && ctx.Err() == nil && timed.Err() != nil {
		stalled := s.writer.store.updates.failure(0, "did not take a batch within %v", batchTimeout)
		stalled.Timeout, err = true, stalled
	}
	if err != nil {
		return fmt.Errorf("%s is left as it was: %w", s.graph, err)
	}
	return nil
}

func (s *stage) Commit(ctx context.Context, source backend.Source) error {
	entry, err := encodeEntry(source)
	if err != nil {
		return err
	}
	if s.straight {
		if sent, err := s.sendStraight(ctx, entry); err != nil {
			return fmt.Errorf("source %q may not have been stored; load it again: %w", source.Name, err)
		} else if sent {
			return nil
		}
		s.uploading = false
		if err := s.stageHeld(); err != nil {
			return err
		}
	}
	s.endBatch()
	if err := s.send(ctx); err != nil {
		return err
	}
	if err := s.checkWhole(ctx); err != nil {
		return fmt.Errorf("%s is left as it was: %w", s.graph, err)
	}
	// An interrupt now would leave some stores with half a graph.
	ctx = context.WithoutCancel(ctx)
	if err = s.writer.change(ctx, s.replacement(entry)); err == nil {
		err = s.readBack(ctx, entry)
	}
	if err != nil {
		return fmt.Errorf("source %q may not have been replaced; load it again: %w", source.Name, err)
	}
	s.sent = false
	return s.writer.removeStage(ctx, s.name)
}

// replacement leaves the stage in place, so that it can be sent again if its answer is lost.
func (s *stage) replacement(entry rdf.Term) script {
	operations := emptying(s.graph, entry)
	for part := 0; part*s.sizes.partBatches < s.batches; part++ {
		operations.add("INSERT { GRAPH %s { ?s ?p ?o } } WHERE { GRAPH %s { ?standIn own:part-%d ?p . ?s ?standIn ?o } }", s.graph, s.name, part)
	}
	operations.record("own:catalogue own:base %s", rdf.String(s.writer.base))
	operations.erase("%s own:entry ?old", s.graph)
	operations.erase("%s own:edited ?edited", s.graph)
	operations.record("%s own:entry %s", s.graph, entry)
	// If another load has removed the stage meanwhile, the copy is not whole and the mark stays.
	operations.add("DELETE { GRAPH own:catalogue { %[1]s own:unsettled ?entry } }\n"+
		"WHERE { GRAPH own:catalogue { %[1]s own:unsettled ?entry } GRAPH %[2]s { %[2]s own:batch 0 } }", s.graph, s.name)
	return operations
}

func (s *stage) Discard() {
	if !s.sent {
		return
	}
	s.sent = false
	ctx, cancel := context.WithTimeout(context.WithoutCancel(s.ctx), discardTimeout)
	defer cancel()
	_ = s.writer.removeStage(ctx, s.name) // It stays in the catalogue, for a later load to remove.
}
