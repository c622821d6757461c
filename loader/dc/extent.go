package dc

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

func (d *description) addExtent(element *xmlstream.Node) {
	if written := strings.TrimRight(element.AsWritten(), "; "); written != "" {
		d.Extents = append(d.Extents, d.statement(written, element))
	}
}

func (d *description) addDimensions(element *xmlstream.Node) {
	if written := strings.TrimRight(element.AsWritten(), "; "); written != "" {
		d.Extents = append(d.Extents, field.Dimensions(written))
	}
}

// statement takes an extent in a second language for a translation of those in the first.
func (d *description) statement(written string, element *xmlstream.Node) loader.Statement {
	language := cmp.Or(element.Attribute("lang"), element.Attribute("language"))
	d.extentLanguage = cmp.Or(d.extentLanguage, language)
	return loader.Statement{Text: written, Restates: language != "" && language != d.extentLanguage}
}

func (d *description) addFormat(element *xmlstream.Node) {
	extent, genres := field.SplitFormat(element.AsWritten())
	if extent != "" {
		d.formats = append(d.formats, d.statement(extent, element))
	}
	field.Add(&d.Genres, genres...)
}
