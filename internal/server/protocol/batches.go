package protocol

// Some stores take only so many triples in one INSERT, and no blank nodes in
// INSERT DATA. These operations are standard SPARQL that they all take.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

// batchTriples is the size of an INSERT, unless blank nodes join more triples than that.
const batchTriples = 250

// statement is a triple as SPARQL, and the number of a blank node in it, or zero.
type statement struct {
	text  string
	blank int
}

// clusters tracks which blank nodes are joined by triples. Each number leads to a lower one of its cluster, or to itself.
type clusters []int

// add numbers a new blank node, from 1.
func (c *clusters) add() int {
	if len(*c) == 0 {
		*c = clusters{0}
	}
	*c = append(*c, len(*c))
	return len(*c) - 1
}

func (c clusters) lowest(node int) int {
	for node != 0 && c[node] != node {
		c[node] = c[c[node]]
		node = c[node]
	}
	return node
}

func (c clusters) join(a, b int) {
	a, b = c.lowest(a), c.lowest(b)
	c[max(a, b)] = min(a, b)
}

// batches divides the statements without parting a cluster, since a label means another node in each operation.
func (u *upload) batches() (batches [][]statement) {
	for i := range u.statements {
		u.statements[i].blank = u.clusters.lowest(u.statements[i].blank)
	}
	slices.SortStableFunc(u.statements, func(a, b statement) int { return cmp.Compare(a.blank, b.blank) })
	for rest := u.statements; len(rest) > 0; {
		size := min(len(rest), batchTriples)
		for size < len(rest) && rest[size].blank != 0 && rest[size].blank == rest[size-1].blank {
			size++
		}
		batches, rest = append(batches, rest[:size]), rest[size:]
	}
	return batches
}

func (t target) insert(batch []statement) string {
	var triples strings.Builder
	for _, one := range batch {
		triples.WriteString(one.text)
	}
	if batch[len(batch)-1].blank == 0 || len(batch) > syntax.MaxParts/2 {
		return "INSERT DATA " + t.within(triples.String())
	}
	return "INSERT " + t.within(triples.String()) + " WHERE {}"
}
