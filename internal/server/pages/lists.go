package pages

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/report"
)

// summary is a thing's line in a list.
type summary struct {
	Name                            cell
	Identifier, Level, Date, Extent string
	// Trail leads from the top-level record down to the parent.
	Trail []cell
	// Roles say how it refers to the page's thing, and Excerpt why a search found it.
	Roles    []string
	Excerpt  string
	isRecord bool
}

func (d directory) summary(thing rdf.Term) summary {
	known := d.known[thing]
	made := summary{
		Name: d.cell(thing), Identifier: known.joined(terms.Identifier), Level: known.recordClass(), isRecord: known.recordClass() != "",
		Date: known.joined(terms.Date), Extent: known.joined(terms.RecordResourceExtent),
	}
	if level := known.first(terms.HasRecordSetType); !level.IsZero() {
		made.Level = capitalised(d.label(level).Value)
	}
	for _, class := range known[terms.Type] {
		// Every person is an agent too.
		if made.Level == "" || made.Level == "Agent" && strings.HasPrefix(class.Value, rdf.RiCO) {
			made.Level = wordsOf(class.Value)
		}
	}
	return made
}

// summaries describes things, and if asked gives each one's place in its tree.
func (r reading) summaries(things []rdf.Term, withTrails bool) ([]summary, error) {
	d := r.newDirectory()
	if err := r.lookUp(d, things...); err != nil {
		return nil, err
	}
	var levels []rdf.Term
	for _, thing := range things {
		levels = append(levels, d.known[thing][terms.HasRecordSetType]...)
	}
	err := r.lookUp(d, levels...)
	if err == nil && withTrails {
		_, err = r.ancestors(d, things...)
	}
	made := make([]summary, len(things))
	for i, thing := range things {
		if made[i] = d.summary(thing); withTrails {
			made[i].Trail = trailTo(thing, d)
		}
	}
	return made, err
}

// recordAt is nil if text is not the IRI of something described.
func (r reading) recordAt(text string) (*summary, error) {
	if !isIRI(text) {
		return nil, nil
	}
	found, err := r.summaries([]rdf.Term{rdf.IRI(text)}, false)
	if err != nil || found[0].Level == "" {
		return nil, err
	}
	return &found[0], nil
}

// list gives one page of the things that a query finds. Another query counts them.
func (r reading) list(countQuery, pageQuery string, values report.Terms, page *pager) ([]rdf.Term, error) {
	counted, err := r.rows(countQuery, values)
	if err != nil {
		return nil, err
	}
	if len(counted) != 1 {
		return nil, fmt.Errorf("%s: the store answered with %d rows, not one", countQuery, len(counted))
	}
	total, err := strconv.Atoi(counted[0][0].Value)
	if page.setTotal(total); err != nil || total == 0 {
		return nil, err
	}
	values["PageSize"], values["Skipped"] = []rdf.Term{integer(page.size)}, []rdf.Term{integer(page.skipped())}
	rows, err := r.rows(pageQuery, values)
	return firstColumn(rows), err
}

func integer(number int) rdf.Term { return rdf.Typed(strconv.Itoa(number), rdf.XSDInteger) }

func firstColumn(rows [][]rdf.Term) []rdf.Term {
	column := make([]rdf.Term, len(rows))
	for i, row := range rows {
		column[i] = row[0]
	}
	return column
}

// ancestors finds every record above some, the nearest first. RDF input may give a record several parents, or a cycle.
func (r reading) ancestors(d directory, records ...rdf.Term) (found []rdf.Term, err error) {
	seen := map[rdf.Term]bool{}
	for level := records; len(level) > 0 && err == nil; {
		var above []rdf.Term
		for _, child := range level {
			for _, parent := range d.known[child].parents() {
				if !seen[parent] {
					seen[parent], above = true, append(above, parent)
				}
			}
		}
		found, level, err = append(found, above...), above, r.lookUp(d, above...)
	}
	return found, err
}

// trailTo follows each record's first parent.
func trailTo(record rdf.Term, d directory) (trail []cell) {
	seen := map[rdf.Term]bool{record: true}
	for parents := d.known[record].parents(); len(parents) > 0 && !seen[parents[0]]; parents = d.known[parents[0]].parents() {
		seen[parents[0]], trail = true, append(trail, d.cell(parents[0]))
	}
	slices.Reverse(trail)
	return trail
}
