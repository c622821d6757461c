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
	// peakMemory is that of the first load.
	peakMemory                   int64
	wordings, wordSearch, remote comparison
	remoteLoad                   time.Duration
	reloads                      reloads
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
	// failure is a refusal, a timeout or an answer that is not the one to match.
	failure error
}

// holdTo fails an outcome whose answer is not another's, and forgets that answer.
func (o *outcome) holdTo(right outcome) {
	if o.failure == nil && right.failure == nil {
		o.failure = o.answer.compare(right.answer)
	}
	o.answer = nil
}

// over is one time as a part of another, if both gave the answer.
func (o outcome) over(other outcome) (float64, bool) {
	return ratio(o.median, other.median), o.failure == nil && other.failure == nil
}

// peer is another store, loaded with ricograph's triples.
type peer interface {
	endpoint() string
	// restart ends whatever an abandoned query has left running.
	restart(ctx context.Context) error
	stop()
}

// measure returns figures with its error if it got as far as the queries.
func measure(ctx context.Context, s settings, name string) (f *figures, err error) {
	folder := filepath.Join(s.work, name)
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return nil, err
	}
	f = &figures{own: trial{name: "ricograph"}}
	if f.dataset, err = newCatalogue(name, s.suites, filepath.Join(folder, "catalogue")); err != nil {
		return nil, err
	}
	tool := withFolder(s.program, filepath.Join(folder, "store"))
	log.Println(name, "ricograph: load")
	load, err := tool.measure(ctx, "load", f.dataset.folder)
	if err != nil {
		return nil, err
	}
	f.own.load, f.peakMemory = load.took, load.peakMemory
	about, err := f.measureServer(ctx, s, tool, folder)
	if err != nil {
		return nil, err
	}
	if s.wants(mixPart, loadPart) && len(s.peers) > 0 {
		triples := filepath.Join(folder, "triples.nt")
		if _, err := tool.run(ctx, "export", "--format", "ntriples", "--output", triples); err != nil {
			return f, err
		}
		for _, peerName := range s.peers {
			log.Println(name, peerName)
			f.peers = append(f.peers, f.measurePeer(ctx, s, peerName, triples))
		}
	}
	if s.wants(remotePart) {
		log.Println(name, "ricograph on Virtuoso")
		err = f.measureRemote(ctx, s, tool, about, folder)
	}
	// These two change the store, so they come last.
	if err == nil && s.wants(loadPart) {
		log.Println(name, "ricograph: reloads")
		f.reloads, err = measureReloads(ctx, tool, f.dataset)
	}
	if err == nil && s.wants(crowdPart) && s.crowdFor > 0 {
		log.Println(name, "ricograph: many clients")
		f.crowd, err = measureCrowd(ctx, tool, folder, min(f.records, churnRecords), s.crowdFor)
	}
	return f, errors.Join(err, ctx.Err())
}

// measureServer runs the parts that query ricograph's endpoint.
func (f *figures) measureServer(ctx context.Context, s settings, tool ricograph, folder string) (about examples, err error) {
	server, err := tool.serve(ctx)
	if err != nil {
		return about, err
	}
	defer server.stop()
	endpoint := server.url + "/sparql"
	if f.records, err = count(ctx, endpoint, "?record rg:position ?position"); err != nil {
		return about, err
	}
	all, allErr := count(ctx, endpoint, "?s ?p ?o")
	ofHistory, err := count(ctx, endpoint, "GRAPH "+historyGraph+" { ?s ?p ?o }")
	if err = errors.Join(allErr, err); err != nil {
		return about, err
	}
	f.triples = all - ofHistory
	if about, err = chooseExamples(ctx, endpoint); err == nil && s.wants(mixPart) {
		err = f.measureMix(ctx, s, tool, about, endpoint, folder)
	}
	if err == nil && s.wants(wordingPart) {
		log.Println(f.dataset.name, "ricograph: wordings")
		f.wordSearch = measureWordSearch(ctx, s, endpoint)
		f.wordings, err = measureWordings(ctx, s, endpoint)
	}
	return about, err
}

func (f *figures) measureMix(ctx context.Context, s settings, tool ricograph, about examples, endpoint, folder string) (err error) {
	if f.queries, err = queryMix(ctx, filepath.Join(folder, "store"), about); err != nil {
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
		store, t.load, t.failure = startVirtuoso(ctx, triples, f.triples, slices.ContainsFunc(f.queries, func(q query) bool { return q.wordings[name] != "" }))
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
		result := timeQuery(ctx, s, store.endpoint(), f.queries[i].wordedFor(name))
		if errors.As(result.failure, new(lostError)) {
			t.failure = store.restart(ctx)
		}
		result.holdTo(f.own.outcomes[i])
		t.outcomes = append(t.outcomes, result)
	}
	return t
}

func timeQuery(ctx context.Context, s settings, endpoint string, q query) outcome {
	return timeAnswer(s.repeatFor, q.read, func() ([]byte, error) { return q.send(ctx, endpoint, s.limit) })
}

// timeAnswer takes the answer from a first run, which warms the store and is not timed.
func timeAnswer(repeatFor time.Duration, read func([]byte) (answer, error), ask func() ([]byte, error)) (result outcome) {
	body, err := ask()
	if err == nil {
		result.answer, err = read(body)
	}
	if err == nil {
		result.median, err = median(repeatFor, func() error {
			_, err := ask()
			return err
		})
	}
	result.failure = err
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
