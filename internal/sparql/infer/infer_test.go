package infer_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/rdf/ricoterms"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

var seeds = flag.Uint64("seeds", 200, "how many random graphs to try")

func rico(name string) rdf.Term { return rdf.IRI(rdf.RiCO + name) }

func axioms() (broader, inverses map[rdf.Term][]rdf.Term, transitive map[rdf.Term]bool) {
	broader, inverses, transitive = map[rdf.Term][]rdf.Term{}, map[rdf.Term][]rdf.Term{}, map[rdf.Term]bool{}
	for _, term := range ricoterms.Terms() {
		this := rico(term.Name)
		transitive[this] = term.Transitive
		for _, name := range term.Broader {
			broader[this] = append(broader[this], rico(name))
		}
		for _, name := range term.Inverses {
			inverses[this], inverses[rico(name)] = append(inverses[this], rico(name)), append(inverses[rico(name)], this)
		}
	}
	for former, successors := range ricoterms.Former() {
		for _, name := range successors {
			if broader[rico(name)] = append(broader[rico(name)], rico(former)); len(successors) == 1 {
				broader[rico(former)] = []rdf.Term{rico(name)}
			}
		}
	}
	broader[rico("name")] = append(broader[rico("name")], rdf.IRI(rdf.RDFS+"label"), rdf.IRI(rdf.SKOS+"prefLabel"))
	return broader, inverses, transitive
}

// materialised adds all that follows from some quads, by applying each rule until nothing is new.
func materialised(quads []rdf.Quad) []rdf.Quad {
	broader, inverses, transitive := axioms()
	var all []rdf.Quad
	seen := map[rdf.Quad]bool{}
	add := func(subject, predicate, object rdf.Term) {
		if quad := (rdf.Quad{Triple: rdf.Triple{Subject: subject, Predicate: predicate, Object: object}, Graph: quads[0].Graph}); !seen[quad] {
			seen[quad], all = true, append(all, quad)
		}
	}
	for _, q := range quads {
		add(q.Subject, q.Predicate, q.Object)
	}
	for i := 0; i < len(all); i++ {
		q := all[i]
		for _, property := range broader[q.Predicate] {
			add(q.Subject, property, q.Object)
		}
		for _, property := range inverses[q.Predicate] {
			add(q.Object, property, q.Subject)
		}
		for _, class := range broader[q.Object] {
			add(q.Subject, q.Predicate, class)
		}
		for j := 0; transitive[q.Predicate] && j < i; j++ {
			if all[j].Predicate == q.Predicate && all[j].Object == q.Subject {
				add(all[j].Subject, q.Predicate, q.Object)
			}
			if all[j].Predicate == q.Predicate && all[j].Subject == q.Object {
				add(q.Subject, q.Predicate, all[j].Object)
			}
		}
	}
	return all
}

var (
	links = strings.Fields(`directlyIncludes isDirectlyIncludedIn includesOrIncluded hasDirectPart hasDirectConstituent hasCreator
		isCreatorOf hasProvenance hasOrHadDigitalInstantiation isInstantiationOf hasSibling directlyPrecedesInSequence hasChild`)
	generalLinks = strings.Fields(`isOrWasIncludedIn includesTransitive hasOrHadPart isPartOfTransitive hasOrganicProvenance hasInstantiation
		hasOrHadInstantiation isRelatedTo hasFamilyAssociationWith followsOrFollowed hasAncestor hasOrHadSubject`)
	classes = strings.Fields(`Record RecordSet RecordResource Person CorporateBody Group Agent Thing Place`)
)

type generator struct{ *rand.Rand }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) quads() (quads []rdf.Quad) {
	node := func() rdf.Term { return rdf.IRI("x:" + g.pick("a", "b", "c", "d", "e")) }
	for range 4 + g.IntN(10) {
		triple := rdf.Triple{Subject: node(), Predicate: rico(g.pick(links...)), Object: node()}
		switch g.IntN(6) {
		case 0:
			triple.Predicate, triple.Object = rdf.IRI(rdf.RDFType), rico(g.pick(classes...))
		case 1:
			triple.Predicate, triple.Object = rico(g.pick("title", "name")), rdf.String(g.pick("Mill", "Kiln"))
		}
		quads = append(quads, rdf.Quad{Triple: triple, Graph: rdf.IRI("x:g")})
	}
	return quads
}

func (g generator) path(depth int) string {
	if depth == 0 {
		return "rico:" + g.pick(g.pick(links...), g.pick(generalLinks...))
	}
	return strings.NewReplacer("A", g.path(g.IntN(depth)), "B", g.path(g.IntN(depth))).Replace(
		g.pick("(A)+", "((A)*/B)", "(A/(B)?)", "^(A)", "(A/B)", "(A|B)", "(A/B)+", "(!(a|rico:isRelatedTo|rico:directlyIncludes))+", "(!^rico:isRelatedTo)"))
}

func (g generator) triple() string {
	node := func() string { return g.pick("?a", "?a", "?b", "?b", "?c", "<x:a>", "[]") }
	switch g.IntN(9) {
	case 0:
		return node() + " a " + g.pick("?k", "rico:"+g.pick(classes...), "rico:"+g.pick(classes...)) + " ."
	case 1:
		return node() + " " + g.pick("rdfs:label", "skos:prefLabel", "rico:name", "rico:title") + " ?l ."
	case 2:
		return node() + " ?p " + g.pick(node(), node(), "rico:Agent") + " ."
	}
	return node() + " " + g.path(g.IntN(3)) + " " + node() + " ."
}

func (g generator) query() string {
	return strings.NewReplacer("@1", g.triple(), "@2", g.triple()).Replace(g.pick(
		"SELECT ?a ?b ?c ?k ?l ?p { @1 }", "SELECT ?a ?b ?l { @1 @2 }", "SELECT ?a ?b { @1 OPTIONAL { @2 } }", "SELECT ?a { @1 MINUS { @2 } }",
		"SELECT ?a { @1 FILTER NOT EXISTS { @2 } }", "SELECT ?g ?a { GRAPH ?g { @1 } }", "ASK { @1 @2 }", "CONSTRUCT { ?a <x:p> ?b } { @1 }",
		"SELECT ?a (COUNT(*) AS ?n) (COUNT(DISTINCT *) AS ?m) { @1 } GROUP BY ?a"))
}

func answer(t *testing.T, engine *sparql.Engine, data dataset.Dataset, request sparql.Request) (lines []string) {
	t.Helper()
	result, err := engine.Query(t.Context(), data, request)
	if err != nil {
		t.Fatalf("%v in\n%s", err, request.Text)
	}
	rows, err := results.Collect(result)
	if err != nil {
		t.Fatalf("%v in\n%s", err, request.Text)
	}
	for _, row := range rows {
		lines = append(lines, fmt.Sprint(row))
	}
	if result.Boolean {
		lines = append(lines, "true")
	}
	slices.Sort(lines)
	return lines
}

func newEngine(t *testing.T) *sparql.Engine {
	engine, err := sparql.New(sparql.Options{UnionDefaultGraph: true})
	if err != nil {
		t.Fatal(err)
	}
	return engine
}

func TestInferenceAgreesWithAMaterialisedCopyHereAndAsStandardText(t *testing.T) {
	engine, gained := newEngine(t), uint64(0)
	for seed := range *seeds {
		g := generator{rand.New(rand.NewPCG(seed, 0))}
		quads := g.quads()
		data, copied := dataset.NewMemory(quads), dataset.NewMemory(materialised(quads))
		request := sparql.Request{Text: g.query(), Infer: true}
		want := answer(t, engine, copied, sparql.Request{Text: request.Text})
		if got := answer(t, engine, data, request); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %s\non %v\ngot  %q\nwant %q", seed, request.Text, quads, got, want)
		}
		standard, err := engine.Standard(t.Context(), request, func(probe sparql.Request) (*results.Result, error) {
			return engine.Query(t.Context(), data, probe)
		})
		if err != nil || standard.Infer {
			t.Fatalf("seed %d: %s\ngot %+v, %v", seed, request.Text, standard, err)
		}
		if got := answer(t, engine, data, standard); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %s\nas %s\ngot  %q\nwant %q", seed, request.Text, standard.Text, got, want)
		}
		if !slices.Equal(want, answer(t, engine, data, sparql.Request{Text: request.Text})) {
			gained++
		}
	}
	if gained < *seeds/5 {
		t.Errorf("inference changed only %d of %d answers, which proves too little", gained, *seeds)
	}
}

func TestWhatFollowsFromASmallFonds(t *testing.T) {
	x := func(name string) rdf.Term { return rdf.IRI("x:" + name) }
	var quads []rdf.Quad
	for _, triple := range [][3]rdf.Term{
		{x("fonds"), rico("directlyIncludes"), x("series")}, {x("series"), rico("isDirectlyIncludedIn"), x("fonds")},
		{x("item"), rico("isDirectlyIncludedIn"), x("series")}, {x("fonds"), rico("hasCreator"), x("hale")},
		{x("hale"), rdf.IRI(rdf.RDFType), rico("Person")}, {x("fonds"), rico("title"), rdf.String("Mill")},
		{x("item"), rico("hasOrHadDigitalInstantiation"), x("scan")},
	} {
		quads = append(quads, rdf.Quad{Triple: rdf.Triple{Subject: triple[0], Predicate: triple[1], Object: triple[2]}})
	}
	for pattern, want := range map[string]string{
		`<x:fonds> rico:hasOrHadPart ?x`:         "[<x:item>] [<x:series>]",
		`<x:fonds> rico:directlyIncludes ?x`:     "[<x:series>]",
		`?x rico:hasProvenance [ a rico:Agent ]`: "[<x:fonds>]",
		`?x rico:isInstantiationOf <x:item>`:     "[<x:scan>]",
		`<x:fonds> skos:prefLabel ?x`:            `["Mill"]`,
		`?x a rico:CorporateBody`:                "",
	} {
		request := sparql.Request{Text: "SELECT ?x { " + pattern + " }", Infer: true}
		if got := strings.Join(answer(t, newEngine(t), dataset.NewMemory(quads), request), " "); got != want {
			t.Errorf("%s: got %s, want %s", pattern, got, want)
		}
	}
}

func TestMayInfer(t *testing.T) {
	for text, want := range map[string]bool{
		`ASK { ?r rico:hasOrHadPart ?p }`: true, `ASK { ?r a rico:Agent }`: true, `ASK { FILTER EXISTS { ?r rdfs:label+ ?l } }`: true,
		`ASK { ?r rico:title ?t ; a rico:Person ; <x:p>+ ?o }`: false, `ASK {`: false,
	} {
		if got := sparql.MayInfer(t.Context(), sparql.Request{Text: text}); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}
