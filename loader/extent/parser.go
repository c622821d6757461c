// Package extent reads extent statements, such as "3 boxes (1.5 linear feet)", into measures.
//
// Where a length could be read two ways, it weighs the evidence, and says when that was weak. Anything else
// that it cannot make out is left unread, with the reason. It takes time in proportion to its input, and its
// arithmetic is decimal. docs/extents.md describes what it reads.
//
// A statement goes through these stages, each in the file of that name: scan, classify, numbers, parse, hints,
// interpret and restate. A record's statements then go together through record and estimate. The tables
// of evidence are in figure, length, custody and repeat. All words are in package ontology/words.
package extent

import (
	"slices"
	"sync"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

// Parser reads statements with one vocabulary. It is safe for concurrent use.
type Parser struct {
	lexicon    *lexicon
	vocabulary *ontology.Vocabulary
}

// NewParser returns a parser for a vocabulary.
func NewParser(vocabulary *ontology.Vocabulary) *Parser {
	return &Parser{newLexicon(vocabulary), vocabulary}
}

// Vocabulary returns the vocabulary that the parser reads by.
func (p *Parser) Vocabulary() *ontology.Vocabulary { return p.vocabulary }

// Read takes all the statements of one record, and returns a Reading for each.
// They are read together because one may restate another.
func (p *Parser) Read(statements []loader.Statement, context Context) []Reading {
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	j := &judge{Context: context}
	parsed := p.weigh(statements, j, work)
	readings := make([]Reading, len(statements))
	for i, s := range parsed {
		readings[i] = Reading{
			Measures: measuresOf(s.Text, s.phrases, work), Choices: s.choices, Marks: s.marks(),
			AwaitsMarks: slices.ContainsFunc(s.phrases, func(p *phrase) bool { return p.awaitsMarks && (p.isShelf() || p.usualUnit != nil && !context.Item) }),
		}
	}
	context.Explain = false
	addDoubts(readings, parsed, j.weak, func(choice grounds) []*statement {
		return p.weigh(statements, &judge{Context: context, overruled: choice}, work)
	})
	return readings
}

// addDoubts has the record read again with each weak choice made the other way.
func addDoubts(readings []Reading, parsed []*statement, weak []weakChoice, overrule func(grounds) []*statement) {
	// Two questions about one figure that lead to one length put only one amount at stake.
	type stake struct {
		about  *phrase
		metres string
	}
	var asked []stake
	for _, choice := range weak {
		other := shelfLengthOf(overrule(choice.grounds))
		this := stake{choice.about[0], trimmed(firstDecimal(other, zero)).Text('f')}
		if firstDecimal(other, zero).Cmp(firstDecimal(shelfLengthOf(parsed), zero)) != 0 && !slices.Contains(asked, this) {
			reading := &readings[slices.Index(parsed, this.about.statement)]
			reading.Doubts, asked = append(reading.Doubts, Doubt{choice.kind, choice.question(), other}), append(asked, this)
		}
	}
}

// weigh takes a record's statements through every stage.
func (p *Parser) weigh(statements []loader.Statement, j *judge, work *workspace) []*statement {
	claimed := p.lexicon.habits.localeOf(j.Language)
	in := interpreter{judge: j, lexicon: p.lexicon}
	parsed := make([]*statement, len(statements))
	for i, given := range statements {
		parsed[i] = p.parse(given, claimed, work)
		for _, found := range parsed[i].phrases {
			found.statement, found.index = parsed[i], len(in.phrases)
			in.phrases = append(in.phrases, found)
		}
		j.Marks = j.Marks.Plus(parsed[i].marks())
	}
	in.interpret()
	j.settleCustody(matching(in.phrases, (*phrase).isShelf))
	for _, s := range parsed {
		markRestatements(s.phrases)
	}
	primaries := reconcile(parsed)
	if len(in.phrases) > 1 {
		j.weighRepeats(matching(in.phrases, (*phrase).isShelf))
	}
	estimate(parsed, primaries)
	return parsed
}

func shelfLengthOf(statements []*statement) (metres *apd.Decimal) {
	for _, s := range statements {
		for _, p := range s.phrases {
			metres = p.addedTo(metres)
		}
	}
	return metres
}

func (s *statement) marks() (marks DecimalMarks) {
	for _, p := range s.phrases {
		if !p.isLength() || p.number.value == nil || p.number.grouped != nil || s.DecimalPoint {
			continue
		}
		one := DecimalMarks{Longest: product(p.number.value, p.unit.Factor)}
		switch p.number.mark {
		case '.':
			one.Points++
		case ',':
			one.Commas++
		}
		marks = marks.Plus(one)
	}
	return marks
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
	g := grammar{tokens: work.joined, lexicon: p.lexicon, written: written, claimed: claimed.language, sizesOnly: given.Dimensions}
	s := &statement{Statement: given, phrases: g.parse(), written: written, claimed: claimed.language}
	if len(s.phrases) > mostPhrases {
		return unreadStatement(given)
	}
	opening := g.at(0)
	if opening.is("(") {
		s.dependent, opening = true, g.at(1)
	}
	s.partial = opening.has(roleIncluding)
	s.dependent = (s.dependent || opening.has(roleIncluding|roleNamely|roleEquals|roleIn)) && !opening.has(roleAnd)
	// Cataloguers also put "0.5 linear feet" among the dimensions, where it counts unless the extent has its own.
	s.Restates = s.Restates || s.Dimensions && slices.ContainsFunc(s.phrases, func(p *phrase) bool {
		return p.unit != nil && (p.notes.has(roleLinear) || p.unit.Family == ontology.Volume || p.partitive)
	})
	if slices.ContainsFunc(s.phrases, (*phrase).isLength) {
		p.lexicon.attachHints(s, work.scan(given.Text))
		s.besideFilm = given.Beside != "" && p.lexicon.namesOnlyFilm(given.Beside, claimed.language, work)
	}
	p.lexicon.readLabel(s, work)
	return s
}
