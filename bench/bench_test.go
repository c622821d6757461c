package main

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/testrig/suites"
	"github.com/ricograph/ricograph/internal/testrig/virtuoso"
)

// The reports other than the headline are compared with these stores by their own tests.
func TestASmallRunAgreesWithThePeers(t *testing.T) {
	suites.Program(t, virtuoso.ServerProgram)
	names := []string{linearMetres}
	for _, q := range adHocQueries(examples{}) {
		names = append(names, q.name)
	}
	var printed strings.Builder
	all, err := run(t.Context(), settings{
		parts: allParts, triples: 2000, commands: []string{"dry-run", "check"},
		datasets: []string{"1000"}, peers: []string{virtuosoName, oxigraphName}, nodeModules: suites.NodeModules(t, oxigraphName),
		queries: regexp.MustCompile("^(" + strings.Join(names, "|") + ")$"), limit: patience, crowdFor: time.Second,
	}, &printed)
	if err != nil {
		t.Fatal(err)
	}
	f := all[0]
	if f.records != 1000 || len(f.queries) != len(names) || len(f.workingPeers()) != 2 || f.crowd.errors+f.crowd.torn > 0 {
		t.Fatal(printed.String())
	}
	for _, c := range []comparison{f.wordings, f.wordSearch, f.remote} {
		if worst := c.worst("", math.Inf(1)); len(worst) != 1 || !worst[0].met {
			t.Errorf("no ratio for every %s:\n%s", c.headings[0], &printed)
		}
	}
	if counted := f.wordings.pairs[0].peer.answer; slices.Equal(counted, answer{"0" + cellEnd}) {
		t.Error("the join finds nothing, so agreement proves nothing")
	}
	if rows := strings.Count(printed.String(), "| Peak memory of `"); rows != 6 {
		t.Errorf("%d rows for memory, not three for each kind of source:\n%s", rows, &printed)
	}
	for i, q := range f.queries {
		if len(f.own.outcomes[i].answer) == 0 {
			t.Errorf("%s has no rows, so agreement proves nothing: %v", q.name, f.own.outcomes[i].failure)
		}
		for _, peer := range f.peers {
			if failure := peer.outcomes[i].failure; failure != nil {
				t.Errorf("%s on %s: %v", q.name, peer.name, failure)
			}
		}
	}
}

func TestAnswersAreComparedByValue(t *testing.T) {
	read := func(numbers ...string) answer {
		for i, number := range numbers {
			numbers[i] = `{"n":{"type":"literal","datatype":"http://www.w3.org/2001/XMLSchema#decimal","value":"` + number + `"}}`
		}
		rows, err := query{}.read([]byte(`{"head":{"vars":["n"]},"results":{"bindings":[` + strings.Join(numbers, ",") + `]}}`))
		if err != nil {
			t.Fatal(err)
		}
		return rows
	}
	want := read("1.5", "2728.62")
	if err := read("2728.620", "1.50").compare(want); err != nil {
		t.Error(err)
	}
	for _, wrong := range []answer{read("1.5"), read("1.5", "2728.63"), read("1.5", "1.5", "2728.62")} {
		if err := wrong.compare(want); !errors.Is(err, errDiffers) {
			t.Errorf("%q passes for %q", wrong, want)
		}
	}
}

func TestAFailedQueryIsShownAndLeftOutOfTheMean(t *testing.T) {
	f := &figures{
		queries: []query{{name: "quick"}, {name: "slower"}, {name: "wrong"}},
		own:     trial{outcomes: []outcome{{median: time.Second}, {median: 4 * time.Second}, {median: time.Second}}},
		peers: []trial{
			{name: virtuosoName, outcomes: []outcome{{median: 16 * time.Second}, {median: time.Second}, {median: time.Hour, failure: errDiffers}}},
			{name: oxigraphName, failure: errors.New("out of memory")},
		},
	}
	var printed strings.Builder
	f.write(&printed, nil)
	for _, want := range []string{"0.5 (2 of 3 queries)", "4 (slower) | at most 1 | **no**", "virtuoso, wrong: another answer", "oxigraph has no figures: out of memory"} {
		if !strings.Contains(printed.String(), want) {
			t.Errorf("no %q in\n%s", want, &printed)
		}
	}
}

func TestAWordingWithAnotherAnswerMissesTheTarget(t *testing.T) {
	var c comparison
	plain := outcome{median: time.Second, answer: answer{"60"}}
	c.add("slower", outcome{median: 2 * time.Second, answer: answer{"60"}}, plain)
	if got := c.worst("", 5)[0]; !got.met || got.measured != "2 (slower)" {
		t.Errorf("got %+v", got)
	}
	c.add("wrong", outcome{median: time.Second, answer: answer{"59"}}, plain)
	if got := c.worst("", 5)[0]; got.met || got.measured != "2 (slower); none for wrong" {
		t.Errorf("got %+v", got)
	}
}

func TestASeedGivesTheSameExport(t *testing.T) {
	lastFile := func(seed uint64) string {
		folder := filepath.Join(t.TempDir(), "export")
		if err := writeAtoM(folder, 15, 10, seed); err != nil {
			t.Fatal(err)
		}
		content, err := os.ReadFile(filepath.Join(folder, "isad_0000000002.csv"))
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	if first := lastFile(1); first != lastFile(1) || first == lastFile(2) {
		t.Error("the export should depend on the seed and nothing else")
	}
}
