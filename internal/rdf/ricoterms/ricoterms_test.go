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

func TestTermsAreThoseOfTheOntology(t *testing.T) {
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
	var stated, listed []string
	for _, quad := range quads {
		name, _ := strings.CutPrefix(quad.Subject.Value, rdf.RiCO)
		other, _ := strings.CutPrefix(quad.Object.Value, rdf.RiCO)
		switch predicate := quad.Predicate.Value; {
		case !ricoterms.Has(name):
		case ricoterms.Has(other) && (predicate == rdf.RDFS+"subClassOf" || predicate == rdf.RDFS+"subPropertyOf"):
			stated = append(stated, name+" < "+other)
		case ricoterms.Has(other) && predicate == rdf.OWL+"inverseOf":
			stated = append(stated, name+" ~ "+other)
		case other == rdf.OWL+"SymmetricProperty":
			stated = append(stated, name+" ~ "+name)
		case other == rdf.OWL+"TransitiveProperty":
			stated = append(stated, name+" +")
		}
	}
	for _, term := range ricoterms.Terms() {
		for _, broader := range term.Broader {
			listed = append(listed, term.Name+" < "+broader)
		}
		for _, inverse := range term.Inverses {
			listed = append(listed, term.Name+" ~ "+inverse)
		}
		if term.Transitive {
			listed = append(listed, term.Name+" +")
		}
	}
	slices.Sort(stated)
	if slices.Sort(listed); !slices.Equal(listed, slices.Compact(stated)) {
		t.Errorf("the table has\n%q\nbut the ontology has\n%q", listed, stated)
	}
}

func TestFormerNamesLeadToCurrentOnes(t *testing.T) {
	for former, successors := range ricoterms.Former() {
		if ricoterms.Has(former) || len(successors) == 0 || slices.ContainsFunc(successors, func(name string) bool { return !ricoterms.Has(name) }) {
			t.Errorf("%s became %q", former, successors)
		}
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
