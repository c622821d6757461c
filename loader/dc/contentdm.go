package dc

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// ContentDM reads CONTENTdm's standard and custom XML exports. The pages of a compound object are not records.
var ContentDM = loader.Format{
	Name:   "contentdm-xml",
	Detect: xmlrecords.Detector(xmlrecords.ContentDM),
	Read: xmlrecords.Reader(xmlrecords.ContentDM, func(file loader.File, options loader.Options, sink loader.Sink) xmlrecords.Converter {
		return &export{whole: loader.Position{File: file.Name}, columns: options.Columns, sink: sink}
	}),
}

// maxNamesReported bounds the elements that are listed as used or ignored.
const maxNamesReported = 200

// localTerms maps the names that a collection may give a field, and CONTENTdm's six-letter nicknames, to terms.
var localTerms = map[string]string{
	"duration": "extent", "physicaldescription": "extent", "filesize": "extent", "formatextent": "extent",
	"durati": "extent", "physic": "extent", "dimens": "dimensions", "dimension": "dimensions",
	"descri": "description", "subjec": "subject", "subjects": "subject", "creato": "creator", "contri": "contributor",
	"contributors": "contributor", "identi": "identifier", "langua": "language", "covera": "coverage",
	"publis": "publisher", "relati": "relation", "datecreated": "created", "dateoriginal": "created",
	// These are what --map calls the fields.
	"place": "spatial", "genre": "medium", "history": "provenance", "access": "accessrights",
}

type export struct {
	whole         loader.Position
	columns       []loader.ColumnMapping
	sink          loader.Sink
	used, ignored []string
}

func (e *export) Convert(record *xmlstream.Node, _ xmlrecords.Wrapping) (links.Record, error) {
	described := newDescription()
	for element := range record.Elements() {
		term := e.termOf(element.Name)
		described.add(element.Name, term, "", element)
		names := &e.used
		if terms[term] == nil {
			names = &e.ignored
		}
		if len(*names) < maxNamesReported && !slices.Contains(*names, element.Name) {
			*names = append(*names, element.Name)
		}
	}
	// Finish names them, with the way to map them.
	described.Unkept = nil
	return described.finish(cmp.Or(record.First("cdmid", "cdmnumber", "dmrecord").Text(), record.First("viewerURL").Text())), nil
}

func (e *export) termOf(name string) string {
	name = squeezed(name)
	for _, mapping := range e.columns {
		if squeezed(mapping.Column) == name {
			name = squeezed(mapping.Field)
			break
		}
	}
	return cmp.Or(localTerms[name], name)
}

// squeezed lets "Physical Description" match the element Physical_Description.
func squeezed(name string) string {
	return strings.Map(func(character rune) rune {
		if unicode.IsLetter(character) || unicode.IsDigit(character) {
			return unicode.ToLower(character)
		}
		return -1
	}, name)
}

func (e *export) Finish() error {
	if len(e.used) == 0 {
		return e.whole.Errorf("%w: no element has the name of a Dublin Core field; --map title=NAME names them", loader.ErrNotCatalogue)
	}
	message := "elements used: " + strings.Join(e.used, ", ")
	if len(e.ignored) > 0 {
		message += fmt.Sprintf("; ignored: %s (--map extent=NAME names an extent)", strings.Join(e.ignored, ", "))
	}
	e.sink.Inform(e.whole, message)
	return nil
}
