package xmlrecords

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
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
	files    []metsFile
	// owners has, by a file's ID, the record of a div that points to it.
	owners map[string]*loader.Record
}

type metsFile struct {
	id string
	// forStaff is set by the USE of the file, or of a group that it is in.
	forStaff bool
	loader.Link
}

func (p *metsPackage) read(section string, reader *xmlstream.Reader) {
	if p.records == nil {
		return
	}
	if section == "fileSec" {
		p.readFiles(reader, "", false)
	} else {
		p.readDivisions(reader, nil)
	}
}

func (p *metsPackage) readFiles(reader *xmlstream.Reader, id string, forStaff bool) {
	for element := range reader.Children() {
		switch element.Name {
		case "FLocat":
			p.files = append(p.files, metsFile{id, forStaff, loader.Link{Address: element.Address(), Title: element.Attribute("xlink:title")}})
		case "fileGrp", "file":
			use := element.Attribute("USE")
			p.readFiles(reader, element.Attribute("ID"), forStaff || field.OnlyForStaff(use) || field.LinkForStaff(use))
		}
	}
}

func (p *metsPackage) add(section string, record links.Record) {
	if p.records == nil {
		p.unplaced, p.placed, p.owners = map[string]*loader.Record{}, map[string]*loader.Record{}, map[string]*loader.Record{}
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
			continue
		}
		// A file of a part with its own record goes to that, and is withheld with it.
		if id := division.Attribute("FILEID"); id != "" && (p.owners[id] == nil || above != nil && above.Parent != "") {
			p.owners[id] = above
		}
		p.readDivisions(reader, above)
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
	for _, file := range p.files {
		owner := cmp.Or(p.owners[file.id], p.records[0].Record)
		if file.forStaff {
			owner = field.Private(owner)
		}
		field.AddLink(&owner.DigitalObjects, file.Address, file.Title)
	}
	for _, role := range []loader.Role{loader.Original, loader.Supplement} {
		for _, record := range p.records {
			if record.Role == role {
				emit(record)
			}
		}
	}
	*p = metsPackage{}
}
