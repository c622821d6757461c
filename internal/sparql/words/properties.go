package words

import (
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/internal/rdf"
)

// noteWeight is what a word counts for in a note, when in a title or a name it counts for one.
const noteWeight = 0.5

// A search that names no property reads names and notes.
var (
	names = sync.OnceValue(func() []rdf.Term {
		return slices.Concat(
			iris(rdf.RiCO, "title name"), iris(rdf.Ricograph, "originalTitle"),
			iris(rdf.RDFS, "label"), iris(rdf.SKOS, "prefLabel altLabel"), iris(rdf.DC, "title"), iris(rdf.DCTerms, "title"))
	})
	notes = sync.OnceValue(func() []rdf.Term {
		return slices.Concat(
			iris(rdf.RiCO, "scopeAndContent history generalDescription descriptiveNote note authenticityNote integrityNote "+
				"physicalCharacteristicsNote qualityOfRepresentationNote structure recordResourceStructure instantiationStructure "+
				"accruals conditionsOfAccess conditionsOfUse recordResourceSourceOfInformation"),
			iris(rdf.DC, "description"), iris(rdf.DCTerms, "description abstract"))
	})
)

func iris(namespace, localNames string) (terms []rdf.Term) {
	for name := range strings.FieldsSeq(localNames) {
		terms = append(terms, rdf.IRI(namespace+name))
	}
	return terms
}
