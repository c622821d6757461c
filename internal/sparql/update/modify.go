package update

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/eval"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/sparql/words"
)

// modification fills an operation's templates from each solution.
type modification struct {
	*editor
	operation           *algebra.Modify
	columns             map[algebra.Variable]int
	before              dataset.Dataset
	stored              dataset.Cursor
	blanks              blankScope
	removals, additions keySet
}

func (e *editor) modify(ctx context.Context, operation *algebra.Modify) error {
	m := &modification{editor: e, operation: operation, blanks: blankScope{}, removals: keySet{}, additions: keySet{}}
	if operation.Where != nil || operation.Delete != nil { // INSERT DATA reads nothing, and a view has a cost.
		m.before = e.overlay.View()
		m.stored = m.before.Cursor(dataset.SPOG)
	}
	rows, err := m.solutions(ctx)
	if err != nil {
		return err
	}
	if err := errors.Join(m.fillAll(ctx, rows), rows.Close()); err != nil {
		return err
	}
	if !e.UnnamedDefaultGraph {
		if err := m.placeReplacements(); err != nil {
			return err
		}
	}
	e.commit(m.removals, m.additions)
	return nil
}

// placeReplacements moves a new value from the unnamed graph to those that lost
// an old one. Left there, it would outlive its source's next load, and count twice.
func (m *modification) placeReplacements() error {
	for key := range m.removals {
		if graphs := m.vacated[property(key[:2])]; !slices.Contains(graphs, key[graphPlace]) {
			m.vacated[property(key[:2])] = append(graphs, key[graphPlace])
		}
	}
	for _, key := range slices.Collect(maps.Keys(m.additions)) {
		graphs := m.vacated[property(key[:2])]
		if key[graphPlace] != 0 || len(graphs) == 0 {
			continue
		}
		delete(m.additions, key)
		m.added.Refund(bytesPerQuad)
		for _, key[graphPlace] = range graphs {
			if err := m.plan(m.additions, key); err != nil {
				return err
			}
		}
	}
	return nil
}

// solutions is one empty solution for the DATA forms.
func (m *modification) solutions(ctx context.Context) (results.Rows, error) {
	if m.operation.Where == nil {
		return results.RowsOf([][]rdf.Term{nil}), nil
	}
	searched := *m.operation
	where, err := words.Answer(m.added, m.before, searched.Where, words.Graphs{Dataset: searched.Using, With: searched.With, Unnamed: m.UnnamedDefaultGraph})
	if err != nil {
		return nil, err
	}
	searched.Where = where
	result, err := eval.Where(ctx, m.before, &searched, m.Options.Options)
	if err != nil {
		return nil, err
	}
	m.columns = map[algebra.Variable]int{}
	for column, name := range result.Variables {
		m.columns[algebra.Variable(name)] = column
	}
	return result, nil
}

func (m *modification) fillAll(ctx context.Context, rows results.Rows) error {
	for ctx.Err() == nil {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = m.fill(row)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (m *modification) fill(row []rdf.Term) error {
	for _, template := range m.operation.Delete {
		if quad, valid := m.instance(template, row); valid {
			if err := m.remove(quad); err != nil {
				return err
			}
		}
	}
	clear(m.blanks)
	for _, template := range m.operation.Insert {
		if quad, valid := m.instance(template, row); valid {
			if err := cmp.Or(m.work(quad), m.plan(m.additions, m.intern(quad))); err != nil {
				return err
			}
		}
	}
	return nil
}

// instance is not valid where a variable is unbound or a term cannot stand in
// its place. The specification has such a quad left out.
func (m *modification) instance(template algebra.QuadPattern, row []rdf.Term) (quad rdf.Quad, valid bool) {
	term := func(node algebra.Node) rdf.Term {
		if column, inScope := m.columns[node.Variable]; inScope {
			return row[column]
		}
		return m.renamed(m.blanks, node.Term)
	}
	quad.Subject, quad.Predicate, quad.Object = term(template.Subject), term(template.Predicate), term(template.Object)
	quad.Graph = term(template.Graph)
	return quad, isResource(quad.Subject) && quad.Predicate.Kind == rdf.KindIRI && !quad.Object.IsZero() &&
		(template.Graph.IsZero() || isResource(quad.Graph))
}

func isResource(term rdf.Term) bool { return term.Kind == rdf.KindIRI || term.Kind == rdf.KindBlank }

// work counts the hashing of a quad's terms.
func (m *modification) work(quad rdf.Quad) error { return m.added.Work(1 + quad.Size()/16) }

func (m *modification) remove(quad rdf.Quad) error {
	if err := m.work(quad); err != nil {
		return err
	}
	var key dataset.Key
	for place, term := range [...]rdf.Term{quad.Subject, quad.Predicate, quad.Object, quad.Graph} {
		var known bool
		if key[place], known = m.before.Lookup(term); !known && !term.IsZero() {
			return nil
		}
	}
	length := len(key)
	if !m.UnnamedDefaultGraph && quad.Graph.IsZero() {
		length-- // in any graph
	}
	m.stored.Seek(key, length)
	for run := m.stored.Next(); len(run) > 0; run = m.stored.Next() {
		for _, stored := range run {
			if err := m.planRemoval(m.removals, stored); err != nil {
				return err
			}
		}
	}
	return nil
}
