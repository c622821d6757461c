package w3c

import "github.com/ricograph/ricograph/internal/rdf"

// Node is a term together with the graph that describes it.
type Node struct {
	rdf.Term
	graph map[edge][]rdf.Term
}

type edge struct {
	subject   rdf.Term
	predicate string
}

// OfType returns the first node of a class, or the zero Node.
func OfType(quads []rdf.Quad, class string) Node {
	node := Node{graph: map[edge][]rdf.Term{}}
	for _, quad := range quads {
		from := edge{quad.Subject, quad.Predicate.Value}
		node.graph[from] = append(node.graph[from], quad.Object)
		if node.IsZero() && from.predicate == rdf.RDFType && quad.Object == rdf.IRI(class) {
			node.Term = quad.Subject
		}
	}
	return node
}

// All returns the values of a property, in the order written.
func (n Node) All(predicate string) []Node {
	var nodes []Node
	for _, term := range n.graph[edge{n.Term, predicate}] {
		nodes = append(nodes, Node{Term: term, graph: n.graph})
	}
	return nodes
}

// Get returns the first value of a property, or the zero Node.
func (n Node) Get(predicate string) Node {
	if nodes := n.All(predicate); len(nodes) > 0 {
		return nodes[0]
	}
	return Node{}
}

// List returns the members of the rdf:List that starts here.
func (n Node) List() []Node {
	var members []Node
	for ; !n.Get(rdf.RDFFirst).IsZero(); n = n.Get(rdf.RDFRest) {
		members = append(members, n.Get(rdf.RDFFirst))
	}
	return members
}
