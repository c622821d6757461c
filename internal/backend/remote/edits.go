package remote

import (
	"context"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// noteEdits marks the sources that an update may have changed, and forgets those that it emptied.
// It writes nothing to a store that has no sources.
func (b *Backend) noteEdits(ctx context.Context, update *algebra.Update) error {
	entries, err := b.entries(ctx, queryPatience)
	if err != nil || len(entries) == 0 {
		return err
	}
	var operations script
	var edited []byte
	targets, anyGraph := targetsOf(update)
	for _, entry := range entries {
		switch graph := rdf.IRI(entry.Graph); {
		case entry.gone:
			operations.erase("%s ?property ?value", graph)
		case !entry.Edited && (anyGraph || targets[graph]):
			edited = append(graph.Append(edited), " own:edited true .\n"...)
		}
		if len(edited) > editedBytes {
			operations.record("%s", edited)
			edited = nil
		}
	}
	if len(edited) > 0 {
		operations.record("%s", edited)
	}
	operations.revise()
	return b.runAndConfirm(ctx, operations)
}

// editedBytes keeps one INSERT DATA well within the 5,000 triples that Virtuoso can parse.
const editedBytes = 32 << 10

// targetsOf returns the graphs that an update names as its targets, and whether it may reach others.
func targetsOf(update *algebra.Update) (targets map[rdf.Term]bool, anyGraph bool) {
	targets = map[rdf.Term]bool{}
	for _, operation := range update.Operations {
		switch operation := operation.(type) {
		case *algebra.Modify:
			for _, quad := range operation.Delete {
				targets[quad.Graph.Term] = true
				anyGraph = anyGraph || quad.Graph.Term.IsZero()
			}
			for _, quad := range operation.Insert {
				targets[quad.Graph.Term] = true
				anyGraph = anyGraph || quad.Graph.IsVariable()
			}
		case *algebra.Load:
			targets[operation.Into] = true
		case *algebra.Transfer:
			targets[operation.To] = true
		}
	}
	return targets, anyGraph
}
