// Package isomorphism tells whether two datasets are the same but for the
// labels of their blank nodes. It is for tests: the search can take exponential time.
package isomorphism

import (
	"encoding/binary"
	"maps"

	"github.com/cespare/xxhash/v2"

	"github.com/ricograph/ricograph/internal/rdf"
)

// Equal compares two sets of quads. Order and repeats do not matter.
func Equal(a, b []rdf.Quad) bool {
	left, right := newSide(a), newSide(b)
	return len(left.quads) == len(right.quads) && search(left, right)
}

// side is a dataset with a colour for each blank node. Only nodes of one colour can correspond.
type side struct {
	quads   map[rdf.Quad]bool
	blanked []rdf.Quad
	colours map[rdf.Term]uint64
}

func termsOf(quad *rdf.Quad) [4]*rdf.Term {
	return [4]*rdf.Term{&quad.Subject, &quad.Predicate, &quad.Object, &quad.Graph}
}

func newSide(quads []rdf.Quad) side {
	s := side{quads: map[rdf.Quad]bool{}, colours: map[rdf.Term]uint64{}}
	for _, quad := range quads {
		hasBlank := false
		for _, term := range termsOf(&quad) {
			if term.Kind == rdf.KindBlank {
				s.colours[*term], hasBlank = 0, true
			}
		}
		if hasBlank && !s.quads[quad] {
			s.blanked = append(s.blanked, quad)
		}
		s.quads[quad] = true
	}
	return s
}

func (s side) classes() map[uint64][]rdf.Term {
	classes := map[uint64][]rdf.Term{}
	for node, colour := range s.colours {
		classes[colour] = append(classes[colour], node)
	}
	return classes
}

// refined colours each node by its surroundings, until that tells no more nodes apart.
func (s side) refined() side {
	for {
		before := len(s.classes())
		next := maps.Clone(s.colours)
		for _, quad := range s.blanked {
			var signature []byte
			for _, term := range termsOf(&quad) {
				if term.Kind != rdf.KindBlank {
					signature = term.Append(signature)
				}
				signature = binary.BigEndian.AppendUint64(signature, s.colours[*term])
			}
			for position, term := range termsOf(&quad) {
				if term.Kind == rdf.KindBlank {
					next[*term] += xxhash.Sum64(append(signature, byte(position)))
				}
			}
		}
		if s.colours = next; len(s.classes()) <= before {
			return s
		}
	}
}

// singledOut gives one node a colour of its own.
func (s side) singledOut(node rdf.Term) side {
	s.colours = maps.Clone(s.colours)
	s.colours[node]++
	return s
}

func search(left, right side) bool {
	left, right = left.refined(), right.refined()
	leftClasses, rightClasses := left.classes(), right.classes()
	if !maps.EqualFunc(leftClasses, rightClasses, func(a, b []rdf.Term) bool { return len(a) == len(b) }) {
		return false
	}
	for colour, nodes := range leftClasses {
		if len(nodes) == 1 {
			continue
		}
		for _, candidate := range rightClasses[colour] {
			if search(left.singledOut(nodes[0]), right.singledOut(candidate)) {
				return true
			}
		}
		return false
	}
	for quad := range left.quads {
		for _, term := range termsOf(&quad) {
			if term.Kind == rdf.KindBlank {
				*term = rightClasses[left.colours[*term]][0]
			}
		}
		if !right.quads[quad] {
			return false
		}
	}
	return true
}
