// Package words gives queries text:query, in Jena's namespace, which finds
// resources by the words in their titles, names and notes:
//
//	?r text:query "words"
//	(?r ?score ?literal) text:query (property… "words" limit)
//
// It rewrites the algebra. Answer puts a table of the hits in the search's
// place, and Standard, for a store that only takes SPARQL, a sub-select of REGEX.
package words

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// ErrBadSearch is wrapped by the error for a text:query that is not well formed.
var ErrBadSearch = errors.New("bad text:query")

func badSearch(format string, arguments ...any) error {
	return fmt.Errorf("%w: %s", ErrBadSearch, fmt.Sprintf(format, arguments...))
}

var textQuery = rdf.IRI(rdf.JenaText + "query")

// search is one text:query.
type search struct {
	resource algebra.Node
	// score is a hidden variable if the query names none, and literal may be empty.
	score, literal algebra.Variable
	properties     []rdf.Term
	phrases        []phrase
	limit          int64
	// number tells the search's hidden variables from those of others.
	number int
}

func (s *search) hidden(name string) algebra.Variable {
	return algebra.HiddenVariable(fmt.Sprint("search", s.number, name))
}

func isSearch(triple algebra.TriplePattern) bool { return triple.Predicate.Term == textQuery }

// Used reports whether a pattern has a text:query, outside any SERVICE.
func Used(pattern algebra.Pattern) (used bool) {
	algebra.Walk(pattern, func(part algebra.Pattern) bool {
		if bgp, ok := part.(*algebra.BGP); ok && slices.ContainsFunc(bgp.Triples, isSearch) {
			used = true
		}
		_, isService := part.(*algebra.Service)
		return !used && !isService
	})
	return used
}

// replacer gives the pattern that stands for a search, which was found among some triples.
type replacer func(s *search, among []algebra.TriplePattern) (algebra.Pattern, error)

// rewrite replaces each search, and sorts by their scores wherever the query gives no order of its own.
func rewrite(pattern algebra.Pattern, replace replacer) (_ algebra.Pattern, err error) {
	r := &rewriter{replace: replace}
	pattern = algebra.Rewrite(pattern, func(part algebra.Pattern) algebra.Pattern {
		switch p := part.(type) {
		case *algebra.BGP:
			if err == nil {
				part, err = r.triples(p.Triples)
			}
		case *algebra.OrderBy:
			r.takeScores(p.Input)
		case *algebra.Project:
			p.Input = r.bestFirst(p.Input)
		case *algebra.Slice:
			p.Input = r.bestFirst(p.Input)
		}
		return part
	})
	return pattern, err
}

type rewriter struct {
	replace  replacer
	searches int
	// unsorted are the scores that no ORDER BY has had in its scope.
	unsorted []algebra.Variable
}

func (r *rewriter) takeScores(input algebra.Pattern) (keys []algebra.OrderKey) {
	if len(r.unsorted) == 0 {
		return nil
	}
	for _, variable := range algebra.InScope(input) {
		if slices.Contains(r.unsorted, variable) {
			keys = append(keys, algebra.OrderKey{Expression: variable, Descending: true})
			r.unsorted = slices.DeleteFunc(r.unsorted, func(score algebra.Variable) bool { return score == variable })
		}
	}
	return keys
}

func (r *rewriter) bestFirst(input algebra.Pattern) algebra.Pattern {
	if keys := r.takeScores(input); keys != nil {
		return &algebra.OrderBy{Input: input, Keys: keys}
	}
	return input
}

func (r *rewriter) triples(all []algebra.TriplePattern) (algebra.Pattern, error) {
	rest := &algebra.BGP{Triples: slices.DeleteFunc(slices.Clone(all), isSearch)}
	var parts []algebra.Pattern
	for _, triple := range all {
		if !isSearch(triple) {
			continue
		}
		if r.searches++; r.searches > maxSearches {
			return rest, tooMany(maxSearches, "searches in a query")
		}
		s := &search{number: r.searches, limit: algebra.NoLimit}
		if err := errors.Join(s.readOutputs(takeList(rest, triple.Subject)), s.readInputs(takeList(rest, triple.Object))); err != nil {
			return rest, err
		}
		part, err := r.replace(s, all)
		if err != nil {
			return rest, err
		}
		parts, r.unsorted = append(parts, part), append(r.unsorted, s.score)
	}
	return algebra.Joined(append(parts, rest)...), nil
}

// takeList removes the triples of a list and returns its members. Any other node is a list of itself.
func takeList(from *algebra.BGP, head algebra.Node) (members []algebra.Node) {
	take := func(cell algebra.Node, predicate string) (object algebra.Node) {
		place := slices.IndexFunc(from.Triples, func(triple algebra.TriplePattern) bool {
			return cell.Variable.Hidden() && triple.Subject == cell && triple.Predicate.Term == rdf.IRI(predicate)
		})
		if place >= 0 {
			object = from.Triples[place].Object
			from.Triples = slices.Delete(from.Triples, place, place+1)
		}
		return object
	}
	for cell := head; ; cell = take(cell, rdf.RDFRest) {
		member := take(cell, rdf.RDFFirst)
		if member.IsZero() {
			break
		}
		members = append(members, member)
	}
	if members == nil {
		return []algebra.Node{head}
	}
	return members
}

func (s *search) readOutputs(nodes []algebra.Node) error {
	s.resource, s.score = nodes[0], s.hidden("score")
	places := []*algebra.Variable{&s.score, &s.literal}
	for i, node := range nodes[1:] {
		if i == len(places) || !node.IsVariable() || slices.Contains(nodes[:i+1], node) {
			return badSearch("before it, write ?resource or (?resource ?score ?literal)")
		}
		*places[i] = node.Variable
	}
	return nil
}

func (s *search) readInputs(nodes []algebra.Node) (err error) {
	for len(nodes) > 0 && nodes[0].Term.Kind == rdf.KindIRI {
		s.properties, nodes = append(s.properties, nodes[0].Term), nodes[1:]
	}
	if len(s.properties) == 0 {
		s.properties = slices.Concat(names(), notes())
	}
	if len(nodes) == 2 && nodes[1].Term.Datatype == rdf.XSDInteger {
		if s.limit, err = strconv.ParseInt(nodes[1].Term.Value, 10, 64); err != nil || s.limit < 0 {
			return badSearch("%.40s is no limit", nodes[1].Term.Value)
		}
		nodes = nodes[:1]
	}
	if len(nodes) != 1 || nodes[0].Term.Kind != rdf.KindLiteral {
		return badSearch(`after it, write "words" or (property "words" limit), with no variable`)
	}
	s.phrases, err = parsePhrases(nodes[0].Term.Value)
	return err
}
