// Package calm reads the XML that Axiell Calm exports from its catalogue and accessions.
package calm

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Format gives a record for each DScribeRecord. Its RefNo gives its place: A/1/2 is in A/1.
var Format = loader.Format{
	Name:   "calm",
	Detect: xmlrecords.Detector(xmlrecords.Calm),
	Read: xmlrecords.Reader(xmlrecords.Calm, func(file loader.File, options loader.Options, sink loader.Sink) xmlrecords.Converter {
		reading := &export{whole: loader.Position{File: file.Name}, columns: options.Columns, sink: sink}
		// The reading proper reports what is wrong with the file.
		if reader, err := xmlstream.Skim(file); err == nil {
			defer reader.Close()
			reading.hasStatuses = reading.findStatus(reader)
		}
		return reading
	}),
}

type export struct {
	whole         loader.Position
	columns       []loader.ColumnMapping
	sink          loader.Sink
	kept, foreign int
	// hasStatuses says that some record has one, so a record without is not known to be public.
	hasStatuses bool
}

const statusField = "cataloguestatus"

func (e *export) findStatus(reader *xmlstream.Reader) bool {
	for element := range reader.Children() {
		if e.nameOf(element) != statusField {
			if e.findStatus(reader) {
				return true
			}
		} else if reader.Tree().HasText() {
			return true
		}
	}
	return false
}

func (e *export) Convert(element *xmlstream.Node, _ xmlrecords.Wrapping) (links.Record, error) {
	record := &loader.Record{}
	element.Prune(xmlrecords.IsWithheld)
	// first has the first value of each field, by its name in lower case.
	first := map[string]string{}
	for part := range element.Elements() {
		name := e.nameOf(part)
		first[name] = cmp.Or(first[name], part.Text())
	}
	reference := strings.Trim(first["refno"], "/ ")
	isDescription := reference+first["altrefno"]+first["level"] != ""
	for part := range element.Elements() {
		if !part.HasText() {
			continue
		}
		name := e.nameOf(part)
		if read := fieldReaders[name]; read != nil && (isDescription || !slices.Contains(donorFields, name)) {
			read(record, part)
		} else if !sheet.MarkByField(record, part.Name, part.Text()) {
			field.Add(&record.Unkept, part.Name)
		}
	}
	if first[statusField] == "" && e.hasStatuses {
		record.Statuses = append(record.Statuses, "")
	}
	record.ID = cmp.Or(reference, first["altrefno"], first["recordid"])
	switch {
	case !isDescription && len(record.FromAccessions) > 0:
		makeAccession(record, cmp.Or(first["accessiondate"], first["accdate"]))
	case !isDescription && first["extent"] == "":
		e.foreign++
		return links.Record{}, nil
	}
	e.kept++
	field.AttachHistory(record.Creators, "", first["adminhistory"])
	return links.Record{Record: record, Keys: []string{strings.ToLower(reference)}, Hosts: above(reference), MayBeTop: isTop(record)}, nil
}

// nameOf lets --map say that a site's own field, such as UserText1, is one of Calm's.
func (e *export) nameOf(part *xmlstream.Node) string {
	name := text.Key(part.Name)
	for _, mapping := range e.columns {
		if text.Key(mapping.Column) == name {
			return cmp.Or(mappedNames[mapping.Field], mapping.Field)
		}
	}
	return name
}

// mappedNames has the fields that --map calls by another name than Calm does.
var mappedNames = map[string]string{"identifier": "altrefno", "creator": "creatorname", "status": statusField}

// makeAccession marks an accession internal, since Calm's public catalogue does not show them.
func makeAccession(record *loader.Record, date string) {
	record.ID, record.Level, record.Internal = record.FromAccessions[0], "accession", true
	record.Accession = &loader.Accession{Keys: record.FromAccessions, Date: loader.Date{Text: date}}
	record.Identifiers, record.FromAccessions = append(record.Identifiers, record.FromAccessions...), nil
}

// above returns the references that a record may be beneath, the nearest first. A level may have no record.
func above(reference string) (hosts []string) {
	reference = strings.ToLower(reference)
	for end := strings.LastIndexByte(reference, '/'); end > 0 && len(hosts) < xmlstream.MaxDepth; end = strings.LastIndexByte(reference, '/') {
		reference = reference[:end]
		hosts = append(hosts, strings.TrimSpace(reference))
	}
	return hosts
}

func isTop(record *loader.Record) bool {
	return strings.EqualFold(record.Level, "collection") || strings.EqualFold(record.Level, "fonds")
}

func (e *export) Finish() error {
	if e.kept == 0 {
		return e.whole.Errorf("%w: no record has a RefNo, Level, Extent or AccNo, so this is another of Calm's databases", loader.ErrNotCatalogue)
	}
	if e.foreign > 0 {
		e.sink.Warn(e.whole, fmt.Sprintf("records left out because they have no RefNo, Level, Extent or AccNo: %d", e.foreign))
	}
	return nil
}
