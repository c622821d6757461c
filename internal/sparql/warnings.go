package sparql

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/ricoterms"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

const (
	// maxWarnings is more than anyone reads, and bounds the search for near names.
	maxWarnings = 20
	// maxNameLength is how many characters of an unknown name a warning repeats.
	maxNameLength = 80
)

// insecureRiCO is a common slip, which matches nothing.
var insecureRiCO = "http" + strings.TrimPrefix(rdf.RiCO, "https")

// Warnings returns a line for each unknown function in a query or an update, and for each rico: term
// that RiC-O 1.1 lacks, with the nearest that it has. It reads as far as the text parses.
func Warnings(ctx context.Context, request Request) []string {
	text, account := request.Text, budget.Open(ctx, budget.DefaultMemory)
	defer account.Close()
	var suspects []string
	options := syntax.Options{Budget: account, Prefixes: rdf.WellKnownPrefixes(), VisitIRI: func(iri string) {
		if suspect := suspectPart(iri); suspect != "" && len(suspects) < maxWarnings && !slices.Contains(suspects, suspect) {
			suspects = append(suspects, suspect)
		}
	}}
	var warnings []string
	options.VisitFunction = func(iri string) {
		if _, known := value.Cast(iri); known || len(warnings) == maxWarnings {
			return
		}
		warning := fmt.Sprintf("ricograph's engine has no function <%.*s>, so a FILTER with it drops every row", maxNameLength, iri)
		if !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	if _, err := syntax.ParseQuery(text, options); err != nil {
		account.Close()
		_, _ = syntax.ParseUpdate(text, options) // Running the request will report its errors.
	}
	for _, suspect := range suspects {
		warnings = append(warnings, warningFor(suspect))
	}
	return warnings
}

// suspectPart returns a wrong namespace, an unknown local name, or nothing.
func suspectPart(iri string) string {
	if strings.HasPrefix(iri, insecureRiCO) {
		return insecureRiCO
	}
	if name, isRiCO := strings.CutPrefix(iri, rdf.RiCO); isRiCO && !ricoterms.Has(name) {
		return name
	}
	return ""
}

func warningFor(suspect string) string {
	if suspect == insecureRiCO {
		return fmt.Sprintf("<%s> is not RiC-O's namespace; did you mean <%s>?", insecureRiCO, rdf.RiCO)
	}
	return fmt.Sprintf("rico:%.*s is not in RiC-O 1.1; did you mean rico:%s?", maxNameLength, suspect, ricoterms.Nearest(suspect))
}
