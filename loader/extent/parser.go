// Package extent reads extent statements, such as "3 boxes (1.5 linear feet)", into measures.
//
// It never guesses: what could be read two ways is left unread, with the reason, and the size of
// an object is never shelf length. It takes time in proportion to its input, and its arithmetic
// is decimal. docs/extents.md describes what it reads.
//
// A statement goes through these stages, each in the file of that name: scan, classify, numbers,
// parse, interpret and restate. A record's statements then go together through record and estimate.
// All words are in the vocabulary, in package ontology.
package extent

import (
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

// Parser reads statements with one vocabulary. It is safe for concurrent use.
type Parser struct {
	lexicon *lexicon
}

// NewParser returns a parser for a vocabulary.
func NewParser(vocabulary *ontology.Vocabulary) *Parser {
	return &Parser{newLexicon(vocabulary)}
}

// Read takes all the statements of one record, and returns a Reading for each.
// They are read together because one may restate another.
func (p *Parser) Read(statements []loader.Statement, context Context) []Reading {
	claimed := parseLocale(context.Language)
	in := interpreter{lexicon: p.lexicon, item: context.Item}
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	parsed := make([]*statement, len(statements))
	var phrases []*phrase
	for i, given := range statements {
		parsed[i] = p.parse(given, claimed, work)
		phrases = append(phrases, parsed[i].phrases...)
	}
	in.interpret(phrases)
	for _, s := range parsed {
		markRestatements(s.phrases)
	}
	estimate(parsed, reconcile(parsed))
	readings := make([]Reading, len(statements))
	for i, s := range parsed {
		readings[i].Measures = measuresOf(s.Text, s.phrases, work)
	}
	return readings
}

// workspace holds the tokens of the statement in hand. They are most of what reading would allocate.
type workspace struct {
	scanned, joined tokens
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func (w *workspace) scan(text string) tokens {
	w.scanned = scan(text, w.scanned)
	return w.scanned
}

// longestStatement, in bytes, bounds a workspace. A longer one is left unread.
const longestStatement = 64 << 10

func unreadStatement(given loader.Statement) *statement {
	return &statement{Statement: given, phrases: []*phrase{{Measure: Measure{Omission: Unread}}}}
}

func (p *Parser) parse(given loader.Statement, claimed locale, work *workspace) *statement {
	if len(given.Text) > longestStatement {
		return unreadStatement(given)
	}
	words, written := p.lexicon.classify(work.scan(given.Text), claimed.language)
	style := p.lexicon.habits.notationFor(written, claimed)
	style.machine = given.DecimalPoint
	work.joined = joinNumbers(words, style, work.joined)
	g := grammar{tokens: work.joined, lexicon: p.lexicon, written: written, sizesOnly: given.Dimensions}
	s := &statement{Statement: given, phrases: g.parse()}
	if len(s.phrases) > mostPhrases {
		return unreadStatement(given)
	}
	opening := g.at(0)
	if opening.is("(") {
		s.dependent, opening = true, g.at(1)
	}
	s.partial = opening.has(roleIncluding)
	s.dependent = (s.dependent || opening.has(roleIncluding|roleNamely|roleEquals|roleIn)) && !opening.has(roleAnd)
	return s
}
