// Package ricoterms knows which terms RiC-O 1.1 has and how they are related, for warnings, completion and inference.
package ricoterms

import (
	_ "embed" // for the tables
	"slices"
	"strings"
	"sync"

	"github.com/agnivade/levenshtein"
)

// comparedBytes is more than the longest name has, and bounds the cost of a comparison.
const comparedBytes = 100

var (
	//go:embed terms.tsv
	termsTable string
	//go:embed former.tsv
	formerTable string
)

// Term is a class or a property. All its names are local ones.
type Term struct {
	Name string
	// Broader are those of which it is directly a subclass or a sub-property.
	Broader []string
	// Inverses include Name for a symmetric property.
	Inverses   []string
	Transitive bool
}

// rows gives each line's cells, with empty ones up to this many.
func rows(table string, width int) (rows [][]string) {
	for line := range strings.Lines(table) {
		if !strings.HasPrefix(line, "#") {
			cells := make([]string, width)
			copy(cells, strings.Split(strings.TrimSpace(line), "\t"))
			rows = append(rows, cells)
		}
	}
	return rows
}

// Terms returns every term, by name.
func Terms() (terms []Term) {
	for _, row := range rows(termsTable, 4) {
		terms = append(terms, Term{row[0], strings.Fields(row[1]), strings.Fields(row[2]), row[3] != ""})
	}
	return terms
}

// Former returns the names that RiC-O 0.2 has and 1.1 lacks, with what each became.
func Former() map[string][]string {
	former := map[string][]string{}
	for _, row := range rows(formerTable, 2) {
		former[row[0]] = strings.Fields(row[1])
	}
	return former
}

var sortedNames = sync.OnceValue(func() (names []string) {
	for line := range strings.Lines(termsTable) {
		if line[0] != '#' {
			names = append(names, line[:strings.IndexAny(line, "\t\r\n")])
		}
	}
	return names
})

// Names returns the local name of every term, sorted.
func Names() []string { return slices.Clone(sortedNames()) }

// Has reports whether a local name is that of a term.
func Has(name string) bool {
	_, found := slices.BinarySearch(sortedNames(), name)
	return found
}

// Nearest returns the local name that was most likely meant.
func Nearest(name string) string {
	name = name[:min(len(name), comparedBytes)]
	wanted := essence(name)
	var nearest string
	var least []int
	for _, candidate := range sortedNames() {
		distances := []int{levenshtein.ComputeDistance(wanted, essence(candidate)), levenshtein.ComputeDistance(name, candidate)}
		if least == nil || slices.Compare(distances, least) < 0 {
			nearest, least = candidate, distances
		}
	}
	return nearest
}

// tenses are what people most often leave out: hasHolder for hasOrHadHolder.
var tenses = strings.NewReplacer("orhad", "", "orwas", "")

func essence(name string) string { return tenses.Replace(strings.ToLower(name)) }
