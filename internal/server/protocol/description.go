package protocol

import (
	"net/http"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

const (
	serviceNamespace = "http://www.w3.org/ns/sparql-service-description#"
	formatNamespace  = "http://www.w3.org/ns/formats/"
)

var formatNames = []string{
	"SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_CSV", "SPARQL_Results_TSV",
	"Turtle", "N-Triples", "RDF_XML", "JSON-LD", "TriG", "N-Quads",
}

// describeService gives the service description, or sends a browser to the query page.
func (e *Endpoint) describeService(reply *exchange.Reply, request *http.Request, format string) error {
	offers := append(exchange.GraphTypes(), "text/html")
	if format == "" && exchange.Negotiate(request, offers...) == len(offers)-1 {
		http.Redirect(reply, request, "/query", http.StatusSeeOther)
		return nil
	}
	service := rdf.IRI(exchange.Origin(request) + sparqlPath)
	triples := [][]rdf.Term{{service, rdf.IRI(rdf.RDFType), rdf.IRI(serviceNamespace + "Service")}}
	say := func(property, object string) {
		triples = append(triples, []rdf.Term{service, rdf.IRI(serviceNamespace + property), rdf.IRI(object)})
	}
	say("endpoint", service.Value)
	say("supportedLanguage", serviceNamespace+"SPARQL11Query")
	if e.Guard.Writable() {
		say("supportedLanguage", serviceNamespace+"SPARQL11Update")
	}
	say("feature", serviceNamespace+"UnionDefaultGraph")
	for _, name := range formatNames {
		say("resultFormat", formatNamespace+name)
	}
	return reply.WriteResult(&results.Result{Kind: results.Graph, Rows: results.RowsOf(triples)}, format)
}
