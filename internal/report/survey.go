package report

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
)

// conditions are the placeholders that switch a rule on. Each rule costs a remote store time, even with nothing to apply to.
var conditions = []string{
	"HasCorrections", "HasReplacements", "HasExclusions", "HasDoubts", "HasAccessions", "HasFindingAids", "HasSharedRecords", "HasSharedKeys",
	"HasVolumes", "HasListedExtents",
}

// maxOrderedFiles bounds the list of files in a query's text. With more, their IRIs alone say which is the newer.
const maxOrderedFiles = 2000

// survey is what a report must know of the store before it is worded. It is taken anew each time, so that
// no write can leave it stale. The zero survey applies every rule.
type survey struct {
	// needless are the conditions that do not hold.
	needless []string
	// lapsed are the corrections that are linked to their records, and must not apply.
	lapsed []string
	// correctionGraphs hold corrections, and are no source's.
	correctionGraphs []string
	// oldestFirst are the files that share a collection with some other.
	oldestFirst []string
}

func (s survey) has(condition string) bool { return !slices.Contains(s.needless, condition) }

func (s survey) fill(values placeholders) {
	for _, condition := range conditions {
		if values[condition] = ""; s.has(condition) {
			values[condition] = "true"
		}
	}
	values["Lapsed"] = termList(s.lapsed, rdf.IRI)
	values["OldestFirst"] = rdf.String(strings.Join(s.oldestFirst, " ") + " ").String()
}

func (q *Query) surveyOf(ctx context.Context, store backend.Reader) (found survey, err error) {
	if !strings.Contains(q.text, ".Include") && q.coverage == "" {
		return found, nil
	}
	rows, err := lookUp(ctx, store, "occasions", placeholdersFor(Options{}))
	if err != nil {
		return found, err
	}
	holds := map[string]bool{}
	for _, row := range rows {
		holds[row[0].Value] = true
	}
	if holds["HasCorrections"] {
		if err := found.addCorrections(ctx, store, holds); err != nil {
			return found, err
		}
	}
	if q.coverage != "" || strings.Contains(q.text, ".HasSharedKeys") {
		if err := found.addCopies(ctx, store, holds); err != nil {
			return found, err
		}
	}
	found.needless = slices.DeleteFunc(slices.Clone(conditions), func(condition string) bool { return holds[condition] })
	return found, nil
}

func (s *survey) addCorrections(ctx context.Context, store backend.Reader, holds map[string]bool) error {
	corrections, err := Corrections(ctx, store)
	if err != nil {
		return err
	}
	for _, correction := range corrections {
		if correction.IsAtHome() && !slices.Contains(s.correctionGraphs, correction.Graph) {
			s.correctionGraphs = append(s.correctionGraphs, correction.Graph)
		}
		if correction.Lapse != "" {
			continue
		}
		holds["HasReplacements"] = holds["HasReplacements"] || correction.Action == Replace
		holds["HasExclusions"] = holds["HasExclusions"] || correction.Action == Exclude
		if correction.LapseDue != "" {
			s.lapsed = append(s.lapsed, correction.IRI)
		}
	}
	return nil
}

var figures = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\d+`) })

// addCopies orders files by when their sources were loaded. Names that differ only in
// their figures are a series of exports, which is in the order of those whenever it was loaded.
func (s *survey) addCopies(ctx context.Context, store backend.Reader, holds map[string]bool) error {
	rows, err := lookUp(ctx, store, "files-with-copies", placeholdersFor(Options{}))
	if holds["HasSharedKeys"] = len(rows) > 0; err != nil || len(rows) < 2 || len(rows) > maxOrderedFiles {
		return err
	}
	sources, err := store.Sources(ctx)
	if err != nil {
		return err
	}
	type series struct {
		loaded  time.Time
		records int
	}
	latest := map[string]series{}
	for _, source := range sources {
		stem := figures().ReplaceAllString(source.Name, "")
		if known := latest[stem]; !source.LoadedAt.Before(known.loaded) {
			latest[stem] = series{source.LoadedAt, max(source.Records, known.records)}
		}
	}
	rank := map[string]string{}
	for _, row := range rows {
		file, source, name := row[0].Value, row[1].Value, row[2].Value
		// Of two that were loaded together, the larger is taken for the newer, as catalogues grow.
		in := latest[figures().ReplaceAllString(source, "")]
		padded := figures().ReplaceAllStringFunc(source+"\x00"+name, func(digits string) string { return fmt.Sprintf("%020s", digits) })
		rank[file] = fmt.Sprintf("%s %012d %s", in.loaded.UTC().Format(time.RFC3339), in.records, padded)
		s.oldestFirst = append(s.oldestFirst, file)
	}
	slices.SortFunc(s.oldestFirst, func(a, b string) int { return cmp.Or(cmp.Compare(rank[a], rank[b]), cmp.Compare(a, b)) })
	return nil
}
