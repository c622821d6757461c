package sparql

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/ricoterms"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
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

// Warnings returns a line for each unknown function and malformed regular expression
// in a query or an update, and for each rico: term that RiC-O 1.1 lacks, with what
// was likely meant. It reads as far as the text parses.
func Warnings(ctx context.Context, request Request) []string {
	w := &warner{infer: request.Infer, account: budget.Open(ctx, budget.DefaultMemory)}
	defer w.account.Close()
	options := syntax.Options{Budget: w.account, Prefixes: rdf.WellKnownPrefixes(), VisitIRI: w.iri, VisitFunction: w.function, VisitCall: w.call}
	if _, err := syntax.ParseQuery(request.Text, options); err != nil {
		w.account.Close()
		_, _ = syntax.ParseUpdate(request.Text, options) // Running the request will report its errors.
	}
	return w.warnings
}

type warner struct {
	infer    bool
	account  *budget.Account
	warnings []string
	// suspects are the names that have been looked into.
	suspects []string
}

func (w *warner) warn(format string, arguments ...any) {
	if warning := fmt.Sprintf(format, arguments...); len(w.warnings) < maxWarnings && !slices.Contains(w.warnings, warning) {
		w.warnings = append(w.warnings, warning)
	}
}

func (w *warner) iri(iri string) {
	if strings.HasPrefix(iri, insecureRiCO) {
		w.warn("<%s> is not RiC-O's namespace; did you mean <%s>?", insecureRiCO, rdf.RiCO)
	}
	name, isRiCO := strings.CutPrefix(iri, rdf.RiCO)
	if !isRiCO || name == "" || len(w.warnings) == maxWarnings || ricoterms.Has(name) || slices.Contains(w.suspects, name) || len(w.suspects) > 2*maxWarnings {
		return
	}
	w.suspects = append(w.suspects, name)
	switch successors := ricoterms.Former()[name]; {
	case successors == nil:
		w.warn("rico:%.*s is not in RiC-O 1.1; did you mean rico:%s?", maxNameLength, name, ricoterms.Nearest(name))
	case !w.infer:
		w.warn("rico:%s is from RiC-O 0.2; in 1.1 it is rico:%s, and a query with inference understands both", name, strings.Join(successors, " or rico:"))
	}
}

func (w *warner) function(iri string) {
	if _, known := value.Cast(iri); !known {
		w.warn("ricograph's engine has no function <%.*s>, so a FILTER with it drops every row", maxNameLength, iri)
	}
}

// flagsArgument tells where the functions that take a regular expression have its flags.
var flagsArgument = map[string]int{"REGEX": 2, "REPLACE": 3}

func (w *warner) call(call *algebra.Call) {
	at, takesPattern := flagsArgument[call.Name]
	if !takesPattern || len(w.warnings) == maxWarnings {
		return
	}
	pattern, patternKnown := call.Arguments[1].(*algebra.Constant)
	flags, flagsKnown := &algebra.Constant{}, true
	if at < len(call.Arguments) {
		flags, flagsKnown = call.Arguments[at].(*algebra.Constant)
	}
	if !patternKnown || !flagsKnown {
		return
	}
	if fault := value.Malformed(pattern.Term.Value, flags.Term.Value, w.account); fault != "" {
		w.warn("the regular expression %.*q is malformed (%s), so %s with it gives no value, and a FILTER drops every row", maxNameLength, pattern.Term.Value, fault, call.Name)
	}
}
