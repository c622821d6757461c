package remote

// What Virtuoso needs beyond the standard, other than the marks that federation.CutShort looks for.

import (
	"context"
	"fmt"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
)

// virtuosoSchema finds Virtuoso by its own graph, since a gateway may hide the Server header.
const virtuosoSchema = "{ GRAPH <http://www.openlinksw.com/schemas/virtrdf#> { ?s ?p ?o } }"

// rowByRow makes Virtuoso commit as it goes, so that an update of any size fits its log.
const rowByRow = "DEFINE sql:log-enable 3\n"

func exceedsTransactionLog(err error) bool {
	return err != nil && strings.Contains(err.Error(), "SR325")
}

// checkBelowRowCap fails if Virtuoso may have cut a graph of this size short. It marks
// only a SELECT that reaches its cap, so it is asked for one with as many rows.
func (b *Backend) checkBelowRowCap(ctx context.Context, triples int) error {
	if triples == 0 {
		return nil
	}
	query := fmt.Sprintf("SELECT (1 AS ?one) WHERE { ?s ?p ?o . ?t ?q ?r } LIMIT %d", triples)
	response, err := b.open(ctx, backend.Request{Text: query}, acceptSolutions, queryPatience)
	if err != nil {
		return err
	}
	return response.Body.Close()
}
