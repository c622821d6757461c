package eval

// CONSTRUCT and DESCRIBE stream their triples. Each remembers what it has
// sent, as ids, so that the graph has no repeats.

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/plan"
)

// outputNodes returns the places of a template, three to a triple, or else what is described.
func outputNodes(query *algebra.Query) []algebra.Node {
	nodes := slices.Clone(query.Described)
	for _, triple := range query.Template {
		nodes = append(nodes, triple.Subject, triple.Predicate, triple.Object)
	}
	return nodes
}

// variablesIn lists the nodes that are variables, repeats included.
func variablesIn(nodes []algebra.Node) []algebra.Variable {
	var variables []algebra.Variable
	for _, node := range nodes {
		if node.IsVariable() {
			variables = append(variables, node.Variable)
		}
	}
	return variables
}

// cells gives, for each of outputNodes, where its id is to be found. The cells
// of the blank nodes are also returned by themselves, to be filled for each solution.
func (m *machine) cells(query *algebra.Query, planned *plan.Plan) (cells, blanks []*id) {
	columns, constants := planned.Columns, map[rdf.Term]*id{}
	for _, node := range outputNodes(query) {
		if node.IsVariable() {
			cells, columns = append(cells, &m.row[columns[0]]), columns[1:]
			continue
		}
		if constants[node.Term] == nil {
			constants[node.Term] = new(m.terms.Intern(node.Term))
			if node.Term.Kind == rdf.KindBlank {
				blanks = append(blanks, constants[node.Term])
			}
		}
		cells = append(cells, constants[node.Term])
	}
	return cells, blanks
}

func (m *machine) construct(query *algebra.Query, planned *plan.Plan, out *output) {
	cells, blanks := m.cells(query, planned)
	sent, triple := m.newTupleSet(3), make([]id, 3)
	mayRepeat := !copiesOneTriple(query)
	m.compile(planned.Root, func() bool {
		for _, blank := range blanks {
			*blank = m.terms.Intern(m.environment.NewBlank().Term())
		}
		for place := 0; place < len(cells); place += 3 {
			m.tick()
			triple[subject], triple[predicate], triple[object] = m.settled(*cells[place]), m.settled(*cells[place+1]), m.settled(*cells[place+2])
			if slices.Contains(triple, 0) || out.decode(triple[subject]).Kind == rdf.KindLiteral || out.decode(triple[predicate]).Kind != rdf.KindIRI {
				continue
			}
			if mayRepeat {
				if _, added := sent.add(triple); !added {
					continue
				}
			}
			if !out.add(triple) {
				return false
			}
		}
		return true
	})()
}

// countsSolutions reports whether a solution that comes twice could change a query's answer.
func countsSolutions(query *algebra.Query) bool {
	return query.Form == algebra.Select || slices.ContainsFunc(outputNodes(query), func(node algebra.Node) bool { return node.Term.Kind == rdf.KindBlank })
}

// copiesOneTriple recognises a query such as CONSTRUCT WHERE { ?s ?p ?o }, which may be as large as the store.
func copiesOneTriple(query *algebra.Query) bool {
	bgp, ok := query.Pattern.(*algebra.BGP)
	return ok && len(query.Template) == 1 && slices.Equal(bgp.Triples, query.Template)
}

// describe gives each resource's triples in the default graph, and those of the blank nodes they lead to.
func (m *machine) describe(query *algebra.Query, planned *plan.Plan, out *output) {
	cells, _ := m.cells(query, planned)
	resources, cursor := m.newTupleSet(1), m.data.Cursor(dataset.SPOG)
	described := 0
	add := func(cells []*id) bool {
		for _, cell := range cells {
			if term := m.settled(*cell); term != 0 && term <= m.terms.lastStored {
				resources.add([]id{term})
			}
		}
		for ; described < resources.count; described++ {
			if !m.describeResource(resources.tuple(described)[0], cursor, planned.DefaultGraph, resources, out) {
				return false
			}
		}
		return true
	}
	// The resources that the query names are described even if its pattern has no solution.
	if add(cells) && len(planned.Columns) > 0 {
		m.compile(planned.Root, func() bool { return add(cells) })()
	}
}

func (m *machine) describeResource(resource id, cursor dataset.Cursor, graphs *plan.GraphSet, pending *tupleSet, out *output) bool {
	var last [3]id
	for run := range m.runs(cursor, dataset.Key{resource}, 1) {
		for _, key := range run {
			if !graphs.Has(key[graph]) || [3]id(key[:3]) == last {
				continue
			}
			if last = [3]id(key[:3]); !out.add(last[:]) {
				return false
			}
			if out.decode(key[object]).Kind == rdf.KindBlank {
				pending.add(last[object:])
			}
		}
	}
	return true
}
