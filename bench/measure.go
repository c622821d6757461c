package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

// maxRepeats is plenty for a median.
const maxRepeats = 25

// figures are all that is measured on one dataset.
type figures struct {
	dataset          catalogue
	records, triples int
	queries          []query
	own              trial
	peers            []trial
	heapBytes        int64
	reloads          reloads
	// coldReport is a whole process, and warmReport the same two queries on a running server.
	coldReport, warmReport time.Duration
	crowd                  crowdFigures
}

// trial is how one store did.
type trial struct {
	name string
	load time.Duration
	// failure, if set, is why the store has no figures.
	failure error
	// outcomes is by query.
	outcomes []outcome
}

// outcome is how one store did on one query.
type outcome struct {
	median time.Duration
	answer answer
	// failure is a refusal, a timeout or an answer that is not ricograph's.
	failure error
}

// peer is another store, loaded with ricograph's triples.
type peer interface {
	endpoint() string
	// restart ends whatever an abandoned query has left running.
	restart(ctx context.Context) error
	stop()
}

// measure returns figures with its error if it got as far as comparing the queries.
func measure(ctx context.Context, s settings, name string) (f *figures, err error) {
	folder := filepath.Join(s.work, name)
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return nil, err
	}
	f = &figures{own: trial{name: "ricograph"}}
	if f.dataset, err = newCatalogue(name, s.suites, filepath.Join(folder, "catalogue")); err != nil {
		return nil, err
	}
	tool := ricograph{program: s.program, store: filepath.Join(folder, "store")}
	log.Println(name, "ricograph: load")
	if f.own.load, f.heapBytes, err = tool.load(ctx, f.dataset.folder); err != nil {
		return nil, err
	}
	if err := f.measureQueries(ctx, s, tool, folder); err != nil {
		return nil, err
	}
	if len(s.peers) > 0 {
		triples := filepath.Join(folder, "triples.nt")
		if _, err := tool.run(ctx, "export", "--format", "ntriples", "--output", triples); err != nil {
			return nil, err
		}
		for _, peerName := range s.peers {
			log.Println(name, peerName)
			f.peers = append(f.peers, f.measurePeer(ctx, s, peerName, triples))
		}
	}
	log.Println(name, "ricograph: reloads")
	if f.reloads, err = measureReloads(ctx, tool, f.dataset); err != nil {
		return f, err
	}
	if s.crowdFor > 0 {
		log.Println(name, "ricograph: many clients")
		f.crowd, err = measureCrowd(ctx, tool, folder, min(f.records, churnRecords), s.crowdFor)
	}
	return f, errors.Join(err, ctx.Err())
}

func (f *figures) measureQueries(ctx context.Context, s settings, tool ricograph, folder string) error {
	server, err := tool.serve(ctx)
	if err != nil {
		return err
	}
	defer server.stop()
	endpoint := server.url + "/sparql"
	if f.records, err = count(ctx, endpoint, "?record rg:position ?position"); err != nil {
		return err
	}
	if f.triples, err = count(ctx, endpoint, "?s ?p ?o"); err != nil {
		return err
	}
	if f.queries, err = queryMix(ctx, tool, endpoint); err != nil {
		return err
	}
	for _, q := range f.queries {
		if q.name == linearMetres || q.name == "coverage" {
			f.warmReport += timeQuery(ctx, s, endpoint, q).median
		}
	}
	f.queries = slices.DeleteFunc(f.queries, func(q query) bool { return !s.queries.MatchString(q.name) })
	log.Println(f.dataset.name, "ricograph: queries")
	for _, q := range f.queries {
		if err := os.WriteFile(filepath.Join(folder, q.name+".rq"), []byte(q.text), 0o644); err != nil {
			return err
		}
		f.own.outcomes = append(f.own.outcomes, timeQuery(ctx, s, endpoint, q))
	}
	f.coldReport, err = median(s.repeatFor, func() error {
		_, err := tool.run(ctx, "report", "linear-metres")
		return err
	})
	return err
}

func (f *figures) measurePeer(ctx context.Context, s settings, name, triples string) trial {
	t := trial{name: name}
	var store peer
	switch name {
	case virtuosoName:
		store, t.load, t.failure = startVirtuoso(ctx, triples, f.triples)
	case oxigraphName:
		store, t.load, t.failure = startOxigraph(ctx, s, triples)
	default:
		t.failure = errors.New("no such peer")
	}
	if t.failure != nil {
		return t
	}
	defer store.stop()
	switch held, err := count(ctx, store.endpoint(), "?s ?p ?o"); {
	case err != nil:
		t.failure = err
	case held != f.triples:
		t.failure = fmt.Errorf("it holds %d triples", held)
	}
	for i := 0; i < len(f.queries) && t.failure == nil; i++ {
		result := timeQuery(ctx, s, store.endpoint(), f.queries[i])
		if errors.As(result.failure, new(lostError)) {
			t.failure = store.restart(ctx)
		}
		if own := f.own.outcomes[i]; result.failure == nil && own.failure == nil {
			result.failure = result.answer.compare(own.answer)
		}
		result.answer = nil
		t.outcomes = append(t.outcomes, result)
	}
	return t
}

// timeQuery takes the answer from a first run, which warms the store and is not timed.
func timeQuery(ctx context.Context, s settings, endpoint string, q query) (result outcome) {
	var body []byte
	ask := func() (err error) {
		body, err = q.send(ctx, endpoint, s.limit)
		return err
	}
	if result.failure = ask(); result.failure == nil {
		result.answer, result.failure = q.read(body)
	}
	if result.failure == nil {
		result.median, result.failure = median(s.repeatFor, ask)
	}
	return result
}

// median repeats an action for about so long, and at least once.
func median(repeatFor time.Duration, action func() error) (time.Duration, error) {
	var times []time.Duration
	for began := time.Now(); len(times) == 0 || len(times) < maxRepeats && time.Since(began) < repeatFor; {
		start := time.Now()
		if err := action(); err != nil {
			return 0, err
		}
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	return times[len(times)/2], nil
}

func count(ctx context.Context, endpoint, pattern string) (int, error) {
	row, err := firstRow(ctx, endpoint, "SELECT (COUNT(*) AS ?n) WHERE { "+pattern+" }")
	if err != nil {
		return 0, err
	}
	return strconv.Atoi(row[0].Value)
}
