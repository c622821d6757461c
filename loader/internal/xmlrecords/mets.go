package xmlrecords

import (
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// metsPackage holds the records of one METS document until its structMap,
// which comes after them, has said how they nest.
type metsPackage struct {
	records []links.Record
	// unplaced has the first record of each dmdSec that no div has named yet.
	unplaced map[string]*loader.Record
	placed   map[string]*loader.Record
}

func (p *metsPackage) add(section string, record links.Record) {
	if p.records == nil {
		p.unplaced, p.placed = map[string]*loader.Record{}, map[string]*loader.Record{}
	} else if first := p.records[0]; first.ID == record.ID {
		record.ID += "." + section
	}
	p.records = append(p.records, record)
	if p.unplaced[section] == nil {
		p.unplaced[section] = record.Record
	}
}

func (p *metsPackage) readDivisions(reader *xmlstream.Reader, above *loader.Record) {
	for division := range reader.Children() {
		if division.Name == "div" {
			p.readDivisions(reader, p.place(division.Attribute("DMDID"), above))
		}
	}
}

// place returns the record that stands above a div's children.
// Several sections on one div describe the same thing.
func (p *metsPackage) place(sections string, above *loader.Record) *loader.Record {
	var own *loader.Record
	for section := range strings.FieldsSeq(sections) {
		record := p.unplaced[section]
		switch {
		case record == nil:
			if own == nil {
				own = p.placed[section]
			}
			continue
		case own != nil:
			record.ID, record.Role = own.ID, loader.Supplement
		case above != nil:
			record.Parent = above.ID
			fallthrough
		default:
			own = record
		}
		delete(p.unplaced, section)
		p.placed[section] = own
	}
	if own == nil {
		return above
	}
	return own
}

func (p *metsPackage) flush(emit func(links.Record)) {
	for _, role := range []loader.Role{loader.Original, loader.Supplement} {
		for _, record := range p.records {
			if record.Role == role {
				emit(record)
			}
		}
	}
	*p = metsPackage{}
}
