package isomorphism

import (
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
)

// edges reads "ab bc" as a→b and b→c. Lower-case letters are blank nodes.
func edges(list string) (quads []rdf.Quad) {
	node := func(name string) rdf.Term {
		if name == strings.ToLower(name) {
			return rdf.Blank(name)
		}
		return rdf.IRI("a:" + name)
	}
	for edge := range strings.FieldsSeq(list) {
		quads = append(quads, rdf.Quad{Triple: rdf.Triple{Subject: node(edge[:1]), Predicate: rdf.IRI("a:p"), Object: node(edge[1:])}})
	}
	return quads
}

func TestEqual(t *testing.T) {
	for _, test := range []struct {
		a, b string
		want bool
	}{
		{"", "", true},
		{"AB AB", "AB", true},
		{"AB", "BA", false},
		{"ab bA", "xA yx", true},
		{"aa", "ab", false},
		{"aA bB", "aA aB", false},
		{"ab bc ca de ed", "xy yx uv vw wu", true},
		// Every node looks alike in two triangles and in one hexagon.
		{"ab bc ca de ef fd", "ab bc cd de ef fa", false},
	} {
		if got := Equal(edges(test.a), edges(test.b)); got != test.want {
			t.Errorf("Equal(%q, %q) = %v", test.a, test.b, got)
		}
	}
}
