package mapping_test

import (
	"slices"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
)

// objects returns the distinct objects of a subject's property, or of any subject's if it is zero.
func (m mapped) objects(subject, predicate rdf.Term) (found []rdf.Term) {
	for _, triple := range m.triples {
		if (subject.IsZero() || triple.Subject == subject) && triple.Predicate == predicate && !slices.Contains(found, triple.Object) {
			found = append(found, triple.Object)
		}
	}
	return found
}

func creatorsOf(t *testing.T, agents ...loader.Agent) (mapped, []rdf.Term) {
	t.Helper()
	got := mapAll(t, false, loader.Record{ID: "a", Creators: agents})
	return got, got.objects(rdf.Term{}, terms.HasCreator)
}

func withID(name, scheme, id string) loader.Agent {
	return loader.Agent{Name: name, Authority: loader.Authority{Scheme: scheme, ID: id}}
}

func TestWhichAgentsAreOne(t *testing.T) {
	person, body := loader.Agent{Name: "Ann Hale", Kind: loader.AgentPerson}, loader.Agent{Name: "Ann Hale", Kind: loader.AgentCorporateBody}
	for _, test := range []struct {
		name            string
		a, b            loader.Agent
		together, apart bool
	}{
		{"one name", loader.Agent{Name: "Ann Hale"}, person, true, true},
		{"a person and a body", person, body, false, true},
		{"two ids", withID("Hale, Ann", "", "http://viaf.org/viaf/1"), withID("Hale, Ann", "", "http://viaf.org/viaf/2"), false, false},
		{"two local ids", withID("Hale, Ann", "", "p1"), withID("Hale, Ann", "", "p2"), false, false},
		{"an id and its address", withID("Hale, Ann", "viaf", "1"), withID("A. Hale", "", "https://www.viaf.org/viaf/1/"), true, true},
		{"a MARC code", withID("Hale, Ann", "", "(DLC)n  79021164"), withID("Hale, A.", "lcnaf", "n79021164"), true, true},
		{"a long id", withID("Hale, Ann", "", "FRAN_NP_050962"), withID("Ann Hale", "local", "FRAN_NP_050962"), true, true},
		{"a local id", withID("Hale, Ann", "", "1"), withID("Ann Hale", "", "1"), true, false},
		{"a placeholder", withID("Hale, Ann", "", "n/a"), withID("Reed, Tom", "", "n/a"), false, false},
		{"a subdivision", withID("Hale, Ann", "viaf", "1"), withID("Hale, Ann -- Portraits", "viaf", "1"), false, false},
	} {
		_, both := creatorsOf(t, test.a, test.b)
		_, first := creatorsOf(t, test.a)
		_, second := creatorsOf(t, test.b)
		if together, apart := len(both) == 1, first[0] == second[0]; together != test.together || apart != test.apart {
			t.Errorf("%s: one agent in one source is %v, and across two %v", test.name, together, apart)
		}
	}
}

func TestTheIRIOfANameLeadsToThoseWhoBearIt(t *testing.T) {
	_, byName := creatorsOf(t, loader.Agent{Name: "Hale, Ann"})
	if want := rdf.IRI("urn:agent/hale-ann-f62c877adbef"); byName[0] != want {
		t.Errorf("got %v, want the released %v", byName[0], want)
	}
	got, agents := creatorsOf(t, withID("Hale, Ann", "viaf", "1"), withID("Hale, Ann", "viaf", "2"))
	if leads := got.objects(byName[0], terms.SeeAlso); !slices.Equal(leads, agents) {
		t.Errorf("leads to %v, want %v", leads, agents)
	}
	if same := got.objects(agents[1], terms.SameAs); !slices.Equal(same, []rdf.Term{rdf.IRI("http://viaf.org/viaf/2")}) {
		t.Errorf("the same as %v", same)
	}
}

func authorityRecord(agent loader.Agent, history string) loader.Record {
	return loader.Record{ID: agent.Authority.ID, Role: loader.Context, Agent: &loader.AuthorityRecord{Agent: agent}, History: []string{history}}
}

func TestAnAuthorityRecordJoinsMentionsInOtherSources(t *testing.T) {
	file := mapAll(t, false,
		authorityRecord(withID("Hale, Ann", "", "p1"), "miller"), authorityRecord(withID("Vale Mills", "", "FRAN_NP_000002"), "firm"),
		authorityRecord(withID("Reed, Tom", "", "p3"), "father"), authorityRecord(withID("Reed, Tom", "", "p4"), "son"))
	for mention, want := range map[loader.Agent]string{
		{Name: "Hale, Ann"}: "miller", withID("Hale, A.", "", "p1"): "miller",
		{Name: "Vale Mills"}: "firm", withID("The mills", "", "FRAN_NP_000002"): "firm",
		withID("Reed, Tom", "", "p3"): "father", withID("Reed, Tom", "", "p4"): "son", {Name: "Reed, Tom"}: "",
	} {
		_, agents := creatorsOf(t, mention)
		history := ""
		for _, text := range file.objects(agents[0], terms.History) {
			history += text.Value
		}
		if history != want {
			t.Errorf("%v has the history %q, want %q", mention, history, want)
		}
	}
}

func TestAnAddressIsKeptWhetherOrNotItIsAnIRI(t *testing.T) {
	for address, want := range map[string]string{
		"https://a.example/é?q=1#p": "https://a.example/é?q=1#p", "http://a.example/a b[1].jpg": "http://a.example/a%20b%5B1%5D.jpg",
		"http://a.example/100%#a#b": "http://a.example/100%25#a%23b", "ark:/12148/x": "ark:/12148/x",
		"images/1.jpg": "", `C:\scans\1.jpg`: "", "Note: see the file": "", "http://": "", "http://a b.example/": "",
	} {
		got := mapAll(t, false, loader.Record{ID: "a", DigitalObjects: []loader.Link{{Address: address}}})
		iri := append(got.objects(rdf.Term{}, terms.SeeAlso), rdf.Term{})[0].Value
		if kept := got.objects(rdf.Term{}, terms.Identifier); iri != want || !slices.Equal(kept, []rdf.Term{rdf.String(address)}) {
			t.Errorf("%q gave the IRI %q and the identifiers %v", address, iri, kept)
		}
	}
}
