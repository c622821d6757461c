package eval

import (
	"context"
	"errors"
	"io"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// ring links each of some nodes to the next, and gives each its number.
func ring(nodes int) *dataset.Memory {
	var quads []rdf.Quad
	for i := range nodes {
		node := iri("n" + strconv.Itoa(i))
		quads = append(quads,
			quad(node, iri("next"), iri("n"+strconv.Itoa((i+1)%nodes)), rdf.Term{}),
			quad(node, iri("number"), rdf.Typed(strconv.Itoa(i), rdf.XSDInteger), rdf.Term{}))
	}
	return dataset.NewMemory(quads)
}

func drain(ctx context.Context, t *testing.T, data dataset.Dataset, text string, options Options) (rows int, err error) {
	t.Helper()
	result, err := Query(ctx, data, parse(t, text), options)
	if err != nil {
		return 0, err
	}
	defer result.Close()
	for ; ; rows++ {
		if _, err := result.Next(); errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return rows, err
		}
	}
}

// impatient is a context that ends on being asked a number of times, so no test depends on a clock.
type impatient struct {
	context.Context
	checksLeft int
}

func (c *impatient) Err() error {
	if c.checksLeft--; c.checksLeft < 0 {
		return context.Canceled
	}
	return nil
}

const runaway = `?a :number ?i . ?b :number ?j . ?c :number ?k . ?d :number ?l`

func TestRunawayQueriesCanBeCancelled(t *testing.T) {
	data := ring(20_000)
	for _, text := range []string{
		`SELECT * {` + runaway + `}`,
		`SELECT (COUNT(*) AS ?n) {` + runaway + `}`,
		`SELECT * {` + runaway + `} ORDER BY ?l LIMIT 1`,
		`SELECT DISTINCT ?none {` + runaway + ` FILTER(?i + ?j + ?k + ?l < 0) }`,
		`CONSTRUCT { ?i :b ?a, ?b, ?c, ?d } {` + runaway + `}`,
		`DESCRIBE ?i {` + runaway + `}`,
		`ASK { FILTER EXISTS {` + runaway + ` FILTER(?i + ?j + ?k + ?l < 0) } }`,
		`SELECT (COUNT(*) AS ?n) { ?a :next+ ?b }`,
		`ASK { :n0 ((:next+/:next+)+/:absent)+ ?b }`,
		`SELECT (COUNT(*) AS ?n) {` + strings.Repeat(`{ {} UNION {} }`, 60) + `}`,
		`SELECT (COUNT(*) AS ?n) {` + strings.Repeat(`VALUES ?u { UNDEF UNDEF }`, 60) + `}`,
	} {
		if _, err := drain(&impatient{t.Context(), 200}, t, data, text, Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s\ngot %v, want cancellation", text, err)
		}
	}
}

// A sort always ends, so this counts its looks at the context.
func TestSortLooksAtItsContextThroughout(t *testing.T) {
	const nodes, plenty = 20_000, 1 << 30
	data, checks := ring(nodes), map[string]int{}
	for _, order := range []string{"", "ORDER BY ?a"} {
		ctx := &impatient{t.Context(), plenty}
		if _, err := drain(ctx, t, data, `SELECT ?a { ?a :next ?b } `+order+` OFFSET 99999`, Options{}); err != nil {
			t.Fatal(err)
		}
		checks[order] = plenty - ctx.checksLeft
	}
	if least := 10 * nodes / ticksPerCheck; checks["ORDER BY ?a"]-checks[""] < least {
		t.Errorf("checks: %v; want the sort to add at least %d", checks, least)
	}
}

func TestMemoryLimit(t *testing.T) {
	data, options := ring(2000), Options{MemoryLimit: 1 << 20}
	for _, text := range []string{
		`SELECT * {` + runaway + `} ORDER BY ?l`,
		`SELECT DISTINCT * {` + runaway + `}`,
		`SELECT (COUNT(*) AS ?n) {` + runaway + `} GROUP BY ?a ?b ?c ?d`,
		`SELECT (COUNT(DISTINCT *) AS ?n) {` + runaway + `}`,
		`SELECT (GROUP_CONCAT(?a) AS ?all) {` + runaway + `}`,
		`SELECT * { ?x :next ?y { SELECT * {` + runaway + `} OFFSET 1 } { SELECT * {` + runaway + `} OFFSET 1 } }`,
		`SELECT DISTINCT ?u {` + runaway + ` BIND(UUID() AS ?u) }`,
		`CONSTRUCT { [] :p ?a } {` + runaway + `}`,
	} {
		_, err := drain(t.Context(), t, data, text, options)
		if tooLarge := new(MemoryError); !errors.As(err, &tooLarge) || !strings.Contains(err.Error(), "1 MiB") {
			t.Errorf("%s\ngot %v, want a MemoryError", text, err)
		}
	}
}

func TestWhatOnlySavesTimeNeedsNoMemory(t *testing.T) {
	data, options := ring(50_000), Options{MemoryLimit: 64 << 10}
	for text, want := range map[string]int{
		`SELECT * { ?a :next ?b . ?b :number ?i FILTER(?i >= 10) }`:                            49_990,
		`SELECT * { ?a :number ?i } ORDER BY DESC(?i) LIMIT 10`:                                10,
		`SELECT * { ?a :number ?i BIND(CONCAT(STR(?a), "!") AS ?k) FILTER(?k > "") }`:          50_000,
		`CONSTRUCT WHERE { ?s ?p ?o }`:                                                         100_000,
		`SELECT * { ?a :number ?i FILTER EXISTS { ?a :next+ ?b . ?b :number ?j } }`:            50_000,
		`SELECT * { ?a :number ?i FILTER NOT EXISTS { ?a :next/:number ?j FILTER(?j > ?i) } }`: 1,
	} {
		if got, err := drain(t.Context(), t, data, text, options); got != want || err != nil {
			t.Errorf("%s\ngot %d rows, %v; want %d", text, got, err, want)
		}
	}
}

func TestTooManyVariablesAreRefused(t *testing.T) {
	text := `ASK { ?a :p [` + strings.Repeat(`:p [] ;`, plan.MaxVariables) + `] }`
	if _, err := drain(t.Context(), t, ring(1), text, Options{}); !errors.Is(err, plan.ErrTooLarge) {
		t.Errorf("got %v, want %v", err, plan.ErrTooLarge)
	}
}

// faulty is a dataset whose terms go bad after some have been decoded.
type faulty struct {
	dataset.Dataset
	soundTerms int
	panics     bool
}

var errDamaged = errors.New("damaged")

func (f *faulty) Term(term id) rdf.Term {
	if f.soundTerms--; f.soundTerms >= 0 {
		return f.Dataset.Term(term)
	}
	if f.panics {
		panic("bad term")
	}
	return rdf.Term{}
}

func (f *faulty) Err() error {
	if f.soundTerms < 0 && !f.panics {
		return errDamaged
	}
	return nil
}

func TestNothingReadFromDamagedStorageIsShown(t *testing.T) {
	for _, sound := range []int{0, batchRows + 10, 999} {
		rows, err := drain(t.Context(), t, &faulty{Dataset: ring(1000), soundTerms: sound}, `SELECT ?a { ?a :next ?b }`, Options{})
		if rows > sound || !errors.Is(err, errDamaged) {
			t.Errorf("with %d sound terms got %d rows and %v", sound, rows, err)
		}
	}
	if _, err := drain(t.Context(), t, &faulty{Dataset: ring(9)}, `ASK { ?a :next ?b FILTER(isIRI(?b)) }`, Options{}); !errors.Is(err, errDamaged) {
		t.Errorf("ASK gave %v", err)
	}
}

func TestPanicBecomesAnError(t *testing.T) {
	_, err := drain(t.Context(), t, &faulty{Dataset: ring(1000), soundTerms: 500, panics: true}, `SELECT ?a { ?a :next ?b }`, Options{})
	if err == nil || !strings.Contains(err.Error(), "bad term") {
		t.Errorf("got %v", err)
	}
}

func TestUnfinishedResultsLeaveNoGoroutine(t *testing.T) {
	data, before := ring(1000), runtime.NumGoroutine()
	start := func() *results.Result {
		result, err := Query(t.Context(), data, parse(t, `SELECT * {`+runaway+`}`), Options{})
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	closed := start()
	if err := closed.Close(); err != nil || runtime.NumGoroutine() > before {
		t.Errorf("Close gave %v and left %d goroutines", err, runtime.NumGoroutine()-before)
	}
	if _, err := closed.Next(); err == nil || errors.Is(err, io.EOF) {
		t.Errorf("Next after Close gave %v, as if the answer were whole", err)
	}
	start()
	for tries := 0; runtime.NumGoroutine() > before; tries++ {
		if tries == 1000 {
			t.Fatal("a dropped result kept its goroutine")
		}
		runtime.GC()
		time.Sleep(10 * time.Millisecond)
	}
}
