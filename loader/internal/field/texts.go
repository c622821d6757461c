package field

import (
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

// Texts picks a field of a record, so that a reader's mapping can be a table.
type Texts func(*loader.Record) *[]string

// The fields that hold plain text.
var (
	ToIdentifiers  Texts = func(r *loader.Record) *[]string { return &r.Identifiers }
	ToScope        Texts = func(r *loader.Record) *[]string { return &r.ScopeAndContent }
	ToHistory      Texts = func(r *loader.Record) *[]string { return &r.History }
	ToAccess       Texts = func(r *loader.Record) *[]string { return &r.AccessConditions }
	ToUse          Texts = func(r *loader.Record) *[]string { return &r.UseConditions }
	ToNotes        Texts = func(r *loader.Record) *[]string { return &r.Notes }
	ToArrangement  Texts = func(r *loader.Record) *[]string { return &r.Arrangement }
	ToAccruals     Texts = func(r *loader.Record) *[]string { return &r.Accruals }
	ToPhysical     Texts = func(r *loader.Record) *[]string { return &r.PhysicalDescription }
	ToCarriers     Texts = func(r *loader.Record) *[]string { return &r.Carriers }
	ToContentTypes Texts = func(r *loader.Record) *[]string { return &r.ContentTypes }
	ToGenres       Texts = func(r *loader.Record) *[]string { return &r.Genres }
	ToLanguages    Texts = func(r *loader.Record) *[]string { return &r.Languages }
)

// AddText adds a value to each of some fields.
func AddText(record *loader.Record, value string, fields ...Texts) {
	for _, texts := range fields {
		Add(texts(record), value)
	}
}

// Labelled puts a label before a value that is not empty.
func Labelled(label, value string) string {
	if label == "" || value == "" {
		return value
	}
	return label + ": " + value
}

var facetType = words.Lookup("facet")

// NamesCarrier reports whether the type of a physical detail says that it is what the records are on.
func NamesCarrier(kind string) bool { return kind != "" && facetType(kind) == "carrier" }

// AddCarrier adds a carrier if it is a term, and not a description of one.
func AddCarrier(record *loader.Record, written string) {
	const mostWords = 4
	if written = strings.TrimRight(written, ". "); strings.Count(written, " ") < mostWords {
		Add(&record.Carriers, written)
	}
}
