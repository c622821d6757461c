package remote

import (
	"context"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/input"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/ontology"
)

const sample = "../../../testdata/sample"

type unwatched struct{}

func (unwatched) Reading(int64)        {}
func (unwatched) Progress(int64)       {}
func (unwatched) Storing()             {}
func (unwatched) Notice(ingest.Notice) {}

func ingestFiles(t *testing.T, store backend.Backend, options ingest.Options, paths ...string) ingest.Outcome {
	t.Helper()
	batch := input.Gather(t.Context(), paths, nil, t.TempDir())
	defer batch.Close()
	options.Vocabulary = ontology.Default()
	outcome := must(ingest.Load(t.Context(), batch, store, options, unwatched{}))(t)
	if outcome.Refused > 0 {
		t.Fatalf("%d files were refused", outcome.Refused)
	}
	return outcome
}

// writeForest writes an AtoM export of random trees, whose records are called NAME-0, NAME-1 and so on.
func writeForest(t *testing.T, name string, seed uint64, size int) string {
	random := rand.New(rand.NewPCG(seed, 0))
	pick := func(choices string) string {
		all := strings.Split(choices, ";")
		return strings.ReplaceAll(all[random.IntN(len(all))], "#", fmt.Sprint(1+random.IntN(9)))
	}
	rows := [][]string{{
		"legacyId", "parentId", "identifier", "title", "levelOfDescription", "extentAndMedium", "repository", "eventActors", "eventStartDates", "culture",
		"physicalObjectType", "physicalObjectName", "physicalObjectLocation", "genreAccessPoints", "publicationStatus",
	}}
	for i := range size {
		parent, level := "", pick("Fonds;Collection;")
		if i > 0 && random.IntN(8) > 0 {
			parent, level = fmt.Sprint(random.IntN(i)), pick("Series;Series;File;File;Item;")
		}
		statement := pick(";;;;;;# m;#0 cm of textual records;#.5 linear feet;# boxes;# boxes;# cubic feet;# boxes (# linear feet);" +
			"1 m (#0 ft);# photographs, # maps;# GB;# digital files;# audio files (# MB);# minutes;Typescript;#")
		rows = append(rows, []string{
			fmt.Sprint(i), parent, fmt.Sprint(name, "-", i), pick("Letters #;Écrits #;accounts #"), level, statement,
			pick(";;;;Town Archive;Musée"), pick(";;;Ada;Émile;Ada|Zoë"), pick(";;19#5;18#0-03-04"), "en",
			"Box", fmt.Sprint(1 + i%7), []string{"", "Vault", "", "Grenier à sel", ""}[i%5], []string{"Maps", "", "", "Photographs"}[i%4],
			[]string{"Published", "Draft"}[i%13/12],
		})
	}
	path := filepath.Join(t.TempDir(), name+".csv")
	file := must(os.Create(path))(t)
	defer file.Close()
	check(t, csv.NewWriter(file).WriteAll(rows))
	return path
}

// remembering asks each query once. Most reports share the coverage, which Virtuoso is slow to compile.
type remembering struct {
	backend.Reader
	variables map[string][]string
	rows      map[string][][]rdf.Term
}

func remember(store backend.Reader) *remembering {
	return &remembering{Reader: store, variables: map[string][]string{}, rows: map[string][][]rdf.Term{}}
}

func (r *remembering) Query(ctx context.Context, request backend.Request) (*results.Result, error) {
	if _, known := r.variables[request.Text]; !known {
		result, err := r.Reader.Query(ctx, request)
		if err != nil {
			return nil, err
		}
		if r.rows[request.Text], err = results.Collect(result); err != nil {
			return nil, err
		}
		r.variables[request.Text] = result.Variables
	}
	return &results.Result{Variables: r.variables[request.Text], Rows: results.RowsOf(r.rows[request.Text])}, nil
}

func reportsTaking(bank *report.Bank, options report.Options) (names []string) {
	for _, query := range bank.Reports() {
		if (!options.Estimate || query.Accepts().Estimate) && (!query.NeedsRecord || options.Within != "") && (query.Name != "changes" || options.Within == "") {
			names = append(names, query.Name)
		}
	}
	return names
}

// compareReports runs the named reports, or else all that take the options, on both stores.
func compareReports(t *testing.T, local, store backend.Reader, options report.Options, names ...string) {
	bank := must(report.OpenBank())(t)
	if len(names) == 0 {
		names = reportsTaking(bank, options)
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			query, options := must(bank.Find(name))(t), options
			if query.NeedsSince {
				options.Since = "2020-06-30"
			}
			want, got := must(query.Run(t.Context(), local, options))(t), must(query.Run(t.Context(), store, options))(t)
			if !reflect.DeepEqual(got.Coverage, want.Coverage) {
				t.Errorf("the coverage is %+v, want %+v", got.Coverage, want.Coverage)
			}
			if !reflect.DeepEqual(got.Remarks, want.Remarks) {
				t.Errorf("the notes are %q, want %q", got.Remarks, want.Remarks)
			}
			gotLines, wantLines := linesOf(got), linesOf(want)
			for i := range min(len(gotLines), len(wantLines)) {
				if gotLines[i] != wantLines[i] {
					t.Fatalf("row %d of %d is\n%s, want of %d\n%s", i+1, len(gotLines), gotLines[i], len(wantLines), wantLines[i])
				}
			}
			if len(gotLines) != len(wantLines) {
				t.Errorf("got %d rows, want %d", len(gotLines), len(wantLines))
			}
		})
	}
}

// timedPart is that of a correction's IRI which depends on when it was made.
var timedPart = regexp.MustCompile(`/corrections/[0-9a-f-]+`)

func linesOf(table *report.Table) []string {
	lines := make([]string, len(table.Rows))
	for i, row := range table.Rows {
		for _, cell := range row {
			lines[i] += timedPart.ReplaceAllString(cell.Text, "") + " | "
		}
	}
	return lines
}
