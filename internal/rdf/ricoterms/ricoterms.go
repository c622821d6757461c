// Package ricoterms knows which terms RiC-O 1.1 has, for warnings and completion.
package ricoterms

import (
	_ "embed" // for the list of names
	"slices"
	"strings"
	"sync"

	"github.com/agnivade/levenshtein"
)

// comparedBytes is more than the longest name has, and bounds the cost of a comparison.
const comparedBytes = 100

//go:embed names.txt
var namesFile string

var sortedNames = sync.OnceValue(func() []string {
	var names []string
	for line := range strings.Lines(namesFile) {
		if !strings.HasPrefix(line, "#") {
			names = append(names, strings.TrimSpace(line))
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
