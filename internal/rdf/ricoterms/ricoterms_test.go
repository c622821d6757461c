package ricoterms_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/ricoterms"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/testrig/suites"
)

func TestNamesAreThoseOfTheOntology(t *testing.T) {
	file, err := os.Open(suites.Path(t, "rico", "RiC-O_1-1.rdf"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	quads, err := syntax.ReadAll(file, syntax.RDFXML, syntax.Options{Base: rdf.RiCO})
	if err != nil {
		t.Fatal(err)
	}
	var want []string
	for _, quad := range quads {
		if name, found := strings.CutPrefix(quad.Subject.Value, rdf.RiCO); found && name != "" && quad.Predicate.Value == rdf.RDFType {
			want = append(want, name)
		}
	}
	slices.Sort(want)
	if got, want := ricoterms.Names(), slices.Compact(want); !slices.Equal(got, want) {
		t.Errorf("the list has\n%v\nbut the ontology has\n%v", got, want)
	}
}

func TestNearest(t *testing.T) {
	for name, want := range map[string]string{
		"hasExtnt":      "hasExtent",
		"recordset":     "RecordSet",
		"hasHolder":     "hasOrHadHolder",
		"hasSubject":    "hasOrHadSubject",
		"tilte":         "title",
		"beginingDate":  "beginningDate",
		"textualvalues": "textualValue",
	} {
		if got := ricoterms.Nearest(name); got != want || ricoterms.Has(name) || !ricoterms.Has(got) {
			t.Errorf("Nearest(%q) = %q, want %q", name, got, want)
		}
	}
}
