package sparql

// A store's own functions can read files and run programs with the rights of whoever asks. A query that
// must not borrow those is passed on in plain words, so that what was checked is what the store reads.

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/federation"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// virtuosoPrefixes need no declaration there, and stand for themselves.
var virtuosoPrefixes = []rdf.Prefix{{Name: "bif", Namespace: "bif:"}, {Name: "sql", Namespace: "sql:"}}

// activeNamespaces hold IRIs that some store runs, even as a predicate or a graph. They lack "http://" and "www.".
var activeNamespaces = []string{
	"bif:", "sql:", "openlinksw.com/schemas/bif#", "openlinksw.com/schemas/sql#", // Virtuoso
	"java:", "jena.apache.org/", "jena.hpl.hp.com/", "opengis.net/def/function/", // Fuseki
	"ontotext.com/", "openrdf.org/contrib/", "rdf4j.org/", "spinrdf.org/", // GraphDB and RDF4J
	"qlever.cs.uni-freiburg.de/", "aws.amazon.com/neptune/vocab/v01/services/", "aws.amazon.com/neptune/vocab/v01/queryhints",
	"bigdata.com/", "tag:stardog:", "franz.com/", "marklogic.com/",
}

// otherCasts are XPath's, and not among those of ricograph's own engine.
var otherCasts = strings.Fields("anyURI time gMonth gMonthDay gDay normalizedString token language hexBinary base64Binary")

// ForwardStandardQuery is ForwardQuery for a query that may use only standard SPARQL, and the functions
// whose IRIs start with one of allowed. It returns the graphs that the text or the request names as the
// dataset, which a store might fetch. A refusal wraps federation.ErrNotAllowed.
func (e *Engine) ForwardStandardQuery(ctx context.Context, request Request, allowed []string) (_ Request, graphs []string, err error) {
	account := e.account(ctx)
	options := e.syntaxOptions(account)
	options.Prefixes = slices.Concat(options.Prefixes, virtuosoPrefixes)
	request.Text, err = syntax.PlainQuery(request.Text, options)
	if account.Close(); err != nil {
		return Request{}, nil, err
	}
	if request, _, err = e.ForwardQuery(ctx, request); err != nil {
		return Request{}, nil, err
	}
	query, err := e.parseStandard(ctx, request.Text, allowed)
	if err != nil {
		return Request{}, nil, err
	}
	graphs = slices.Concat(request.DefaultGraphs, request.NamedGraphs)
	if query.Dataset != nil {
		for _, graph := range slices.Concat(query.Dataset.Default, query.Dataset.Named) {
			graphs = append(graphs, graph.Value)
		}
	}
	return request, graphs, nil
}

func (e *Engine) parseStandard(ctx context.Context, text string, allowed []string) (*algebra.Query, error) {
	account := e.account(ctx)
	defer account.Close()
	options := e.syntaxOptions(account)
	var refused string
	check := func(iri string, standard bool) {
		if refused == "" && !standard && !isAllowed(iri, allowed) {
			refused = iri
		}
	}
	options.VisitIRI = func(iri string) { check(iri, !isActive(iri)) }
	options.VisitFunction = func(iri string) { check(iri, isCast(iri)) }
	query, err := syntax.ParseQuery(text, options)
	switch {
	case err != nil:
		return nil, err
	case refused != "":
		return nil, fmt.Errorf("the function <%.200s> is not standard SPARQL, so is %w without the server's token; "+
			"the operator can permit it with --allow-function PREFIX", refused, federation.ErrNotAllowed)
	case hasService(query.Pattern):
		return nil, fmt.Errorf("SERVICE is %w on this store without the server's token", federation.ErrNotAllowed)
	}
	return query, nil
}

func isCast(iri string) bool {
	_, known := value.Cast(iri)
	name, isXSD := strings.CutPrefix(iri, rdf.XSD)
	return known || isXSD && slices.Contains(otherCasts, name)
}

func isActive(iri string) bool {
	bare := strings.ToLower(iri)
	for _, start := range []string{"http://", "https://", "www."} {
		bare = strings.TrimPrefix(bare, start)
	}
	return slices.ContainsFunc(activeNamespaces, func(namespace string) bool { return strings.HasPrefix(bare, namespace) })
}

// isAllowed wants a mere name after the prefix, since Virtuoso copies a function's name into SQL.
func isAllowed(iri string, allowed []string) bool {
	return slices.ContainsFunc(allowed, func(prefix string) bool {
		name, found := strings.CutPrefix(iri, prefix)
		return found && !strings.ContainsAny(name, "()[]',;=+*!&")
	})
}

func hasService(pattern algebra.Pattern) (found bool) {
	algebra.Walk(pattern, func(inner algebra.Pattern) bool {
		_, isService := inner.(*algebra.Service)
		found = found || isService
		return !found
	})
	return found
}
