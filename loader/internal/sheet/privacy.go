package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/ontology/words"
)

var (
	statusMeaning = words.Lookup("status")
	answerMeaning = words.Lookup("answer")
)

// recognisePrivacy reads a name made only of words about being shown, such as "Publish to web" or "Not public".
// One like "Status" is weak, and it takes a known status among its cells to settle it.
func recognisePrivacy(name string) meaning {
	count := map[string]int{}
	all := wordsOf(name)
	for _, word := range all {
		count[wordMeaning(word)]++
	}
	shown := count["show"] + count["maybe shown"]
	switch {
	case shown+count["hide"]+count["staff"]+count["not"]+count["filler"] < len(all):
	case count["hide"] > 0, count["not"] > 0 && shown > 0, text.Key(name) == "staffonly":
		return meaning{field: Private, confidence: exact}
	case count["staff"] > 0:
	case count["show"] > 0:
		return meaning{field: Status, confidence: exact}
	case shown > 0:
		return meaning{field: Status, confidence: weak}
	}
	return meaning{}
}

// NamesStatus reports whether the label of a note is "Publication status", in any language.
func NamesStatus(label string) bool {
	return label != "" && len(label) <= maxNameSize && knownNames().names[text.Key(label)].field == Status
}

// MarkByField reads a site's own field of an XML record as a column of its name would be read, if that is about privacy.
func MarkByField(record *loader.Record, name, value string) (isMark bool) {
	switch found := recognise(name); {
	case found.field == Private:
		record.Internal = record.Internal || SaysYes(value)
	case found.field == Status && (found.confidence != weak || isStatus(value)):
		field.Add(&record.Statuses, value)
	default:
		return false
	}
	return true
}

// isStatus reports whether a cell shows that a vaguely named column is about publishing.
func isStatus(cell string) bool { return statusMeaning(cell) != "" || hasWord(cell, "hide") }

// guessStatuses finds drafts and private records under any heading. Yes and no could answer any question.
func (t *Table) guessStatuses() {
	isWord := func(cell string) bool {
		return statusMeaning(cell) != "" && answerMeaning(cell) == "" && !isNumber(cell)
	}
	for _, current := range t.columns {
		if current.field != Unread || current.name == "" {
			continue
		}
		cells := t.Sample(current.index)
		if !most(cells, isWord) || !slices.ContainsFunc(cells, func(cell string) bool { return isWord(cell) && !MeansPublic(cell) }) {
			continue
		}
		current.meaning = meaning{field: Status, confidence: qualified}
		for _, note := range t.columns {
			// "Note type" is about the note alone.
			if note.field == Note && text.Key(note.name) != "" && strings.HasPrefix(text.Key(current.name), text.Key(note.name)) {
				note.guards, current.meaning = append(note.guards, current), meaning{field: claimed}
			}
		}
	}
}

// SaysYes reads a flag such as "suppressed". Anything but a blank or a known no is a yes.
func SaysYes(cell string) bool {
	return !isBlank(cell) && strings.Trim(cell, "-–—") != "" && (answerMeaning(cell) != "no" || strings.Contains(cell, "?"))
}

// MeansPublic reports whether a status is known to mean public.
func MeansPublic(status string) bool {
	return statusMeaning(status) == "public" && !strings.Contains(status, "?")
}

// WarnOfDrafts is for an export without statuses, from a system that has them.
func WarnOfDrafts(file string, options loader.Options, sink loader.Sink, advice string) {
	if options.PublicOnly {
		sink.Warn(loader.Position{File: file}, "no publication status is given, so --public-only cannot leave out drafts; "+advice)
	}
}

// WarnOfVagueStatuses names the columns that could be about publishing, and were not taken to be. It follows Survey.
func (tree *Tree) WarnOfVagueStatuses(table *Table, options loader.Options, sink loader.Sink) {
	for _, current := range table.byField[Status] {
		if cells := table.Sample(current.index); options.PublicOnly && !tree.privacy.used[current.name] && len(cells) > 0 {
			sink.Warn(loader.Position{File: table.Place}, fmt.Sprintf("column %q holds no known status, so it withholds nothing; "+
				"if %q says whether a record may be published, pass --map status=%s", current.name, cells[0], shellWord(current.name)))
		}
	}
}

// pairGuards finds the columns that say whether another may be shown, as p_abstract does of n_abstract.
func (t *Table) pairGuards() {
	for _, guard := range t.columns {
		all := wordsOf(guard.name)
		if guard.confidence >= exact || guard.field == Status || len(all) < 2 {
			continue
		}
		var guarded string
		switch last := len(all) - 1; {
		case all[0] == "p":
			guarded = "n" + strings.Join(all[1:], "")
		case wordMeaning(all[last]) == "show":
			guarded = strings.Join(all[:last], "")
		case all[0] == "publish":
			guarded = strings.Join(all[1:], "")
		default:
			continue
		}
		for _, current := range t.columns {
			key := text.Key(current.name)
			if current != guard && current.field.isDescriptive() && (key == guarded || current.field == DigitalObject && strings.HasPrefix(key, guarded)) {
				current.guards, guard.meaning = append(current.guards, guard), meaning{field: claimed}
			}
		}
	}
}

// privacy is what the first reading learns of the statuses in tables that share their ids.
type privacy struct {
	// used holds the names of the status columns that are known to be in use.
	used map[string]bool
	// denials holds what is said against publishing a record, by id and title, for its other rows.
	denials map[Fingerprint]denial
}

type denial struct {
	internal bool
	statuses []string
}

// survey reports whether the row has a status.
func (p *privacy) survey(t *Table, row rows.Row) (stated bool) {
	said := denial{internal: t.isFlagged(row)}
	for _, current := range t.byField[Status] {
		cell := row.Cell(current.index)
		if isBlank(cell) || current.confidence == weak && !p.used[current.name] && !isStatus(cell) {
			continue
		}
		if stated, p.used[current.name] = true, true; !MeansPublic(cell) {
			said.statuses = append(said.statuses, strings.Clone(cell))
		}
	}
	field.Add(&said.statuses, t.layoutStatuses(row)...)
	if (said.internal || len(said.statuses) > 0) && t.OwnID(row) != "" {
		key := denialKey(t, row)
		earlier := p.denials[key]
		field.Add(&earlier.statuses, said.statuses...)
		p.denials[key] = denial{earlier.internal || said.internal, earlier.statuses}
	}
	return stated
}

func denialKey(t *Table, row rows.Row) Fingerprint {
	return FingerprintOf(t.OwnID(row) + "\x00" + t.Value(row, Title))
}

func (t *Table) isFlagged(row rows.Row) bool {
	return slices.ContainsFunc(t.byField[Private], func(c *column) bool { return SaysYes(row.Cell(c.index)) })
}

// mark gives a record its statuses. Where others have one and it has none, on this row or another, its status is blank.
func (p *privacy) mark(t *Table, row rows.Row, record *loader.Record, statedElsewhere bool) {
	record.Internal = t.isFlagged(row)
	expected := false
	for _, current := range t.byField[Status] {
		expected = expected || p.used[current.name]
		switch cell := row.Cell(current.index); {
		case isBlank(cell):
		case p.used[current.name]:
			field.Add(&record.Statuses, text.Tidy(cell))
		default:
			record.Unkept = append(record.Unkept, current.name)
		}
	}
	if expected && len(record.Statuses) == 0 && !statedElsewhere {
		record.Statuses = []string{""}
	}
	if len(p.denials) > 0 {
		said := p.denials[denialKey(t, row)]
		record.Internal = record.Internal || said.internal
		field.Add(&record.Statuses, said.statuses...)
	}
	field.Add(&record.Statuses, t.layoutStatuses(row)...)
}
