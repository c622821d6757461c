package ead

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// gather adds a node's text, with a line for each block.
func gather(into *xmlstream.Text, node *xmlstream.Node) {
	switch node.Name {
	case "":
		into.Add(node.Characters)
	case "head", "listhead", "thead":
		// A heading such as "Scope and Content" only repeats what the field is.
	case "lb", "p", "list", "defitem", "chronitem", "row", "blockquote", "addressline", "indexentry", "note", "footnote":
		into.Break()
		gatherContent(into, node)
		into.Break()
	case "unitdate":
		// Exports run a title into its date, as in "Records1925-1965".
		if last, _ := utf8.DecodeLastRune(into.Line()); unicode.IsLetter(last) || last == ',' {
			into.Space()
		}
		gatherContent(into, node)
	case "item":
		gatherContent(into, node)
		into.Break()
	case "label", "entry", "event", "part", "subarea", "datesingle", "fromdate", "todate", "dimensions":
		into.Space()
		gatherContent(into, node)
		into.Space()
	default:
		gatherContent(into, node)
	}
}

func gatherContent(into *xmlstream.Text, node *xmlstream.Node) {
	for child := range node.Content() {
		gather(into, child)
	}
}

// asWritten returns an element's text with any escaped markup left in.
func (a *findingAid) asWritten(element *xmlstream.Node) string {
	gatherContent(&a.text, element)
	return a.text.Take()
}

func (a *findingAid) paragraphs(element *xmlstream.Node) string {
	return text.StripMarkup(a.asWritten(element))
}

func (a *findingAid) line(element *xmlstream.Node) string {
	return strings.ReplaceAll(a.paragraphs(element), "\n", " ")
}
