package words

import (
	"fmt"
	"strings"
	"sync"
	"unicode"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// Standard replaces each text:query with standard SPARQL, which reads every title,
// name and note. It ranks more simply than Answer: by the shortest literal with the first phrase.
func Standard(pattern algebra.Pattern) (algebra.Pattern, error) {
	return rewrite(pattern, func(s *search, _ []algebra.TriplePattern) (algebra.Pattern, error) { return s.standard(), nil })
}

func call(name string, arguments ...algebra.Expression) algebra.Expression {
	return &algebra.Call{Name: name, Arguments: arguments}
}

func constant(lexical, datatype string) algebra.Expression {
	return &algebra.Constant{Term: rdf.Typed(lexical, datatype)}
}

func (s *search) standard() algebra.Pattern {
	if len(s.phrases) == 0 {
		return &algebra.Filter{Input: &algebra.BGP{}, Condition: constant("false", rdf.XSDBoolean)}
	}
	group := &algebra.Group{Input: &algebra.BGP{}}
	if s.resource.IsVariable() {
		group.Keys = []algebra.Variable{s.resource.Variable}
	} else {
		// With no key at all, there would be a group even of no solutions.
		group.Keys = []algebra.Variable{s.hidden("property0")}
	}
	for i, p := range s.phrases {
		group.Input = algebra.Joined(group.Input, s.matches(i, p))
	}
	first := s.hidden("text0")
	length := &algebra.Binary{Operator: algebra.Add, Left: call("STRLEN", call("STR", first)), Right: constant("1.0", rdf.XSDDecimal)}
	share := &algebra.Binary{Operator: algebra.Divide, Left: constant(fmt.Sprint(s.phrases[0].length(), ".0"), rdf.XSDDecimal), Right: length}
	group.Aggregates = []algebra.Aggregate{{Variable: s.hidden("best"), Function: "MAX", Argument: share}}
	selected := &algebra.Project{
		Input:     &algebra.Extend{Input: group, Variable: s.score, Expression: s.hidden("best")},
		Variables: []algebra.Variable{group.Keys[0], s.score},
	}
	if s.literal != "" {
		group.Aggregates = append(group.Aggregates, algebra.Aggregate{Variable: s.hidden("sample"), Function: "SAMPLE", Argument: first})
		selected.Input = &algebra.Extend{Input: selected.Input, Variable: s.literal, Expression: s.hidden("sample")}
		selected.Variables = append(selected.Variables, s.literal)
	}
	if !s.resource.IsVariable() && s.limit != 0 {
		return &algebra.Slice{Input: selected, Limit: 1}
	}
	if s.limit == algebra.NoLimit {
		return selected
	}
	selected.Input = &algebra.OrderBy{Input: selected.Input, Keys: []algebra.OrderKey{{Expression: s.score, Descending: true}}}
	return &algebra.Slice{Input: selected, Limit: s.limit}
}

// matches finds the resource's literals with one phrase.
func (s *search) matches(number int, p phrase) algebra.Pattern {
	property, text := s.hidden(fmt.Sprint("property", number)), s.hidden(fmt.Sprint("text", number))
	among := &algebra.In{Operand: property}
	for _, term := range s.properties {
		among.List = append(among.List, &algebra.Constant{Term: term})
	}
	// Without LCASE, Virtuoso matches no letter beyond ASCII.
	regex := call("REGEX", call("LCASE", call("STR", text)), constant(p.regex(), rdf.XSDString), constant("i", rdf.XSDString))
	return &algebra.Filter{
		Input:     &algebra.BGP{Triples: []algebra.TriplePattern{{Subject: s.resource, Predicate: algebra.Node{Variable: property}, Object: algebra.Node{Variable: text}}}},
		Condition: &algebra.And{Operands: []algebra.Expression{among, call("ISLITERAL", text), regex}},
	}
}

const (
	notInWord = `[^\p{L}\p{N}\p{M}]`
	accents   = "[\u0300-\u036f]*"
)

// regex matches the phrase in lower-case text, with or without accents.
func (p phrase) regex() string {
	var regex strings.Builder
	spaced := true
	for i, word := range p.words {
		letters := []rune(word)
		alone := dataset.StandsAlone(letters[0])
		switch {
		case i == 0 && !alone:
			regex.WriteString("(^|" + notInWord + ")")
		case i > 0 && spaced && !alone:
			regex.WriteString(notInWord + "+")
		case i > 0:
			regex.WriteString(notInWord + "*")
		}
		regex.WriteString(spell(letters))
		spaced = !alone
	}
	if spaced && !p.prefix {
		regex.WriteString("($|" + notInWord + ")")
	}
	return regex.String()
}

// spell matches the ways to write folded letters, none of which is special in a regex.
func spell(letters []rune) string {
	one := func(letter rune) string {
		return "[" + string(letter) + spellings()[string(letter)] + "]" + accents
	}
	var regex strings.Builder
	for len(letters) > 0 {
		if pair := letters[:min(2, len(letters))]; len(pair) == 2 && spellings()[string(pair)] != "" {
			regex.WriteString("(" + one(pair[0]) + one(pair[1]) + "|[" + spellings()[string(pair)] + "])")
			letters = letters[2:]
		} else {
			regex.WriteString(one(letters[0]))
			letters = letters[1:]
		}
	}
	return regex.String()
}

// spellings gives the lower-case Latin, Greek and Cyrillic letters that fold to a text.
var spellings = sync.OnceValue(func() map[string]string {
	found := map[string]string{}
	for _, block := range [][2]rune{{0xc0, 0x17f}, {0x1a0, 0x1b0}, {0x218, 0x21b}, {0x370, 0x4ff}, {0x1e00, 0x1eff}} {
		for letter := block[0]; letter <= block[1]; letter++ {
			for word := range dataset.Words(rdf.String(string(letter))) {
				if unicode.IsLower(letter) && string(word) != string(letter) {
					found[string(word)] += string(letter)
				}
			}
		}
	}
	return found
})
