package ingest

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report/history"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/mapping"
	"github.com/ricograph/ricograph/loader/table"
	"github.com/ricograph/ricograph/ontology"
)

// readingRevision goes up when the same file would give another graph, so that the next load reads it again.
const readingRevision = 2

// Options are a load's settings.
type Options struct {
	// Base starts the IRIs of a new store.
	Base string
	// Source puts all the files in one source of this name.
	Source string
	// From names the format, in place of detection.
	From       string
	Reading    loader.Options
	PublicOnly bool
	// ColumnsOf takes the place of Reading.Columns for the files that it names.
	ColumnsOf map[string][]loader.ColumnMapping
	// PublicStatuses are taken to mean public, beside those that are known to.
	PublicStatuses []string
	// AsOf is the day on which the catalogue stood as it is loaded, for the history. Empty means today.
	AsOf string
	// DryRun reads everything and writes nothing.
	DryRun bool
	// Force reads even the sources that have not changed.
	Force      bool
	Vocabulary *ontology.Vocabulary
	// VocabularyFile is the absolute path of the user's additions to Vocabulary, if any, for a refresh to read again.
	VocabularyFile string
	// Harvest goes in the source's entry. Package harvest sets it.
	Harvest *backend.Harvest
	// Version is the program's. A new one reads every source again.
	Version string
	// AllWarnings lifts the limit on warnings per source.
	AllWarnings bool
}

// Check reports an option that no load could use.
func (o Options) Check() error {
	if !utf8.ValidString(o.Source) || strings.ContainsFunc(o.Source, unicode.IsControl) {
		return fmt.Errorf("--source %q: a name must be plain text", o.Source)
	}
	if err := table.CheckEncoding(o.Reading.Encoding); err != nil {
		return err
	}
	if err := history.CheckDay(o.AsOf); err != nil {
		return err
	}
	if o.Base == "" {
		return nil
	}
	if err := mapping.CheckBase(o.Base); err != nil {
		return fmt.Errorf("--base: %w", err)
	}
	return nil
}

// digest covers all that shapes a graph, other than its files: the program's mapping, a "/", and the user's choices.
func (o Options) digest() string {
	short := func(format string, args ...any) string {
		digest := sha256.Sum256(fmt.Appendf(nil, format, args...))
		return hex.EncodeToString(digest[:8])
	}
	return short("%d %q", readingRevision, o.Version) + "/" +
		short("%q %q %#v %q %v %q", o.Vocabulary.Digest(), o.From, o.Reading, o.ColumnsOf, o.PublicOnly, o.PublicStatuses)
}

// sameMapping reports whether two digests come from one version of the program.
func sameMapping(a, b string) bool {
	a, _, _ = strings.Cut(a, "/")
	b, _, _ = strings.Cut(b, "/")
	return a == b
}
