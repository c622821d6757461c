package ead

import (
	"bytes"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// physdesc turns the mixed content of one physdesc element into statements.
//
// Loose text that carries on from an extent, as in "<extent>3</extent> boxes", joins it.
// Other loose text is a statement if no extent is tagged. Beside tagged extents it is
// a restatement if it holds a number, and otherwise a note.
type physdesc struct {
	aid    *findingAid
	record *loader.Record
	// marks has what the element's attributes say of all its statements.
	marks loader.Statement
	label string
	// tagged says that there is an extent element, and detailed that there is any other part.
	tagged, detailed bool

	loose xmlstream.Text
	// open says that the last statement may still be carried on.
	open bool
	// brackets counts the parentheses left open by loose text.
	brackets int
	// firstExtent is empty until an extent has come. breakingDown says that those from here on are parts of it.
	firstExtent, firstLabel string
	breakingDown            bool
}

// readStrayMeasure reads an extent or dimensions that stands outside any physdesc.
func (a *findingAid) readStrayMeasure(current *unit, element *xmlstream.Node) {
	reading := physdesc{aid: a, record: current.fields(), tagged: true}
	reading.addMeasure(element)
}

func (a *findingAid) readPhysdesc(current *unit, element *xmlstream.Node) {
	record := current.fields()
	reading := physdesc{
		aid: a, record: record, label: element.Attribute("label"),
		marks: withLabels(loader.Statement{Coverage: coverageIn(element, "altrender")}, element),
		loose: xmlstream.Text{KeepLists: true},
	}
	if count := len(record.Extents); count > 0 && reading.marks.Restates && reading.marks.Coverage == loader.CoverageUnstated {
		reading.marks.Coverage = record.Extents[count-1].Coverage
	}
	reading.marks.Group = len(record.Extents) + 1
	for part := range element.Elements("physfacet", "genreform") {
		reading.marks.Beside = strings.TrimSpace(reading.marks.Beside + " " + a.line(part))
	}
	for part := range element.Elements("extent", "dimensions", "physfacet") {
		reading.tagged = reading.tagged || part.Name == "extent" && a.asWritten(part) != ""
		reading.detailed = reading.detailed || part.Name != "extent"
	}
	for node := range element.Content() {
		reading.add(node)
	}
	reading.settle(reading.loose.Take())
}

func (p *physdesc) add(node *xmlstream.Node) {
	switch node.Name {
	case "extent", "dimensions":
		p.addMeasure(node)
	case "physfacet", "ref", "extref", "note", "archref", "bibref":
		if node.Name == "physfacet" && p.completesNumber(p.aid.line(node)) {
			return
		}
		p.settle(p.loose.Take())
		field.Add(&p.record.Notes, strings.Trim(p.aid.paragraphs(node), separators))
	case "genreform":
		p.addGenre(node)
	case "lb":
		if p.tagged {
			p.settle(p.loose.Take())
		} else {
			p.loose.Break()
		}
	default:
		gather(&p.loose, node)
	}
}

// addGenre keeps a genre in the statement where it names what is counted: "12 <genreform>photographs</genreform>".
func (p *physdesc) addGenre(node *xmlstream.Node) {
	genre := p.aid.line(node)
	field.Add(&p.record.Genres, genre)
	before := p.loose.Line()
	initial, _ := utf8.DecodeRuneInString(genre)
	switch {
	case len(before) == 0 && p.open && field.LacksUnit(p.last().Text):
	case len(before) > 0 && (unicode.IsLower(initial) || awaitsNoun().Match(before)):
	default:
		if p.tagged {
			p.settle(p.loose.Take())
		}
		return
	}
	if !bytes.HasSuffix(before, []byte("(")) {
		p.loose.Space()
	}
	p.loose.Add([]byte(genre))
}

// completesNumber joins a unit that is tagged apart to the bare number before it.
func (p *physdesc) completesNumber(words string) bool {
	if !p.open || len(p.loose.Line()) > 0 || !field.LacksUnit(p.last().Text) {
		return false
	}
	_, isUnit := units.Named(words)
	if isUnit {
		p.last().Text = field.WithUnit(p.last().Text, words)
	}
	return isUnit
}

func (p *physdesc) last() *loader.Statement { return &p.record.Extents[len(p.record.Extents)-1] }

var (
	// awaitsNoun matches text that stops short of saying what it counts.
	awaitsNoun = units.Pattern(`(?:[\d(]|\b<open-ended>)$`)
	// leadIn matches the words before a tagged extent that belong to it.
	leadIn = units.Pattern(`(?i)(?:^|[\s(])(<lead-in>)$`)
	// restating matches the words by which a tagged extent breaks down or repeats the one before.
	restating = units.Pattern(`(?i)(?:^|[\s,;(])(<restating>:?)$`)
	// joining matches a word that only links two tagged extents.
	joining = units.Pattern(`(?i)(?:^|\s)(<joining>)$`)
)

func (p *physdesc) addMeasure(node *xmlstream.Node) {
	statement := withLabels(p.marks, node)
	statement.Dimensions = node.Name == "dimensions"
	if statement.Text = p.aid.asWritten(node); statement.Text == "" {
		p.loose.Space()
		return
	}
	if node.Has("type", "dao") { // The Online Archive of California's "Online items available".
		field.Add(&p.record.Notes, statement.Text)
		return
	}
	if p.completesNumber(statement.Text) {
		return
	}
	statement.Text = withUnitOf(node, statement.Text, p.label)
	before := p.loose.Take()
	p.brackets = max(0, p.brackets+strings.Count(before, "(")-strings.Count(before, ")"))
	before, approximation := cutEnding(before, leadIn)
	before, restatement := cutEnding(before, restating)
	before, _ = cutEnding(before, joining)
	p.settle(before)

	if approximation != "" {
		statement.Text = approximation + " " + statement.Text
	}
	role := node.Attribute("altrender")
	statement.DecimalPoint = strings.Contains(role, "spaceoccupied") || strings.Contains(role, "materialtype")
	if !statement.Dimensions {
		p.breakingDown = p.breakingDown || restatement != "" && p.firstExtent != ""
		statement.Restates = statement.Restates || strings.EqualFold(role, "carrier") || p.restatesFirst(statement)
		if p.firstExtent == "" {
			p.firstExtent, p.firstLabel = statement.Text, statement.Label
		}
	}
	p.record.Extents = append(p.record.Extents, statement)
	p.open = true
}

func (p *physdesc) restatesFirst(extent loader.Statement) bool {
	toldApart := extent.Label != "" && p.firstLabel != "" && extent.Label != p.firstLabel
	return p.firstExtent != "" && (p.aid.fromToolkit || p.breakingDown || p.brackets > 0 || isBracketed(extent.Text) || !toldApart && repeats(extent.Text, p.firstExtent))
}

// cutEnding takes the words that a pattern's group matches from the end of text.
func cutEnding(text string, pattern func() *regexp.Regexp) (before, ending string) {
	if text != "" {
		if match := pattern().FindStringSubmatchIndex(text); match != nil {
			return strings.TrimSpace(text[:match[2]]), text[match[2]:]
		}
	}
	return text, ""
}

func isBracketed(text string) bool {
	return strings.HasPrefix(text, "(") && strings.HasSuffix(strings.TrimRight(text, ". "), ")")
}

// repeats finds a container summary that says the extent again, as the Archivists' Toolkit
// exports them: "30.0 linear feet", and then "30 linear feet (26 boxes)".
func repeats(summary, extent string) bool {
	plain := func(text string) string {
		return strings.ToLower(strings.Replace(strings.TrimRight(text, ". "), ".0 ", " ", 1))
	}
	summary, extent = plain(summary), plain(extent)
	return summary == extent || strings.HasPrefix(summary, extent+" (") || strings.HasPrefix(summary, extent+" in ") ||
		strings.Contains(summary, "("+extent+")")
}

// separators is the punctuation that stands between tagged parts.
const separators = " \n,;:"

// settle gives a run of loose text its place, and ends the open statement.
func (p *physdesc) settle(run string) {
	open := p.open
	p.open = false
	plain := text.StripMarkup(run)
	if !strings.ContainsFunc(plain, isLetterOrDigit) {
		return
	}
	if !p.tagged && !p.detailed {
		if p.label != "" && field.LacksUnit(run) {
			run = field.WithUnit(run, unitInLabel(p.label))
		}
		p.addLoose(run)
		return
	}
	run = balanced(plain)
	words := strings.TrimLeft(run, separators+".")
	initial, _ := utf8.DecodeRuneInString(words)
	switch {
	case strings.EqualFold(words, "dimensions"):
	case open && words == run && field.LacksUnit(p.last().Text) && unicode.IsLetter(initial),
		open && !p.last().Dimensions && (initial == '(' || unicode.IsLower(initial)):
		if words == run {
			run = " " + run
		}
		p.last().Text += run
	case !p.tagged || strings.ContainsFunc(words, unicode.IsDigit) || field.StartsWithNumberWord(words):
		p.addLoose(words)
	default:
		field.Add(&p.record.Notes, words)
	}
}

func (p *physdesc) addLoose(words string) {
	statement := p.marks
	statement.Text, statement.Restates = words, statement.Restates || p.tagged
	p.record.Extents = append(p.record.Extents, statement)
}

// balanced trims a run of the separator that ends it, and of parentheses that enclose a tagged part.
func balanced(run string) string {
	run = strings.TrimLeft(strings.TrimRight(run, separators+"("), ") ")
	if strings.Count(run, ")") > strings.Count(run, "(") {
		run = strings.TrimSuffix(strings.TrimRight(run, separators+"."), ")")
	}
	return run
}

func isLetterOrDigit(character rune) bool {
	return unicode.IsLetter(character) || unicode.IsDigit(character)
}
