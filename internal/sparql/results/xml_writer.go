package results

import (
	"fmt"
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
)

const (
	xmlNamespace = "http://www.w3.org/2005/sparql-results#"
	xmlOpening   = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<sparql xmlns=\"" + xmlNamespace + "\">\n"
)

type xmlLayout struct {
	// openings holds each variable's <binding> tag.
	openings [][]byte
	err      error
}

func (x *xmlLayout) boolean(out []byte, answer bool) []byte {
	return append(strconv.AppendBool(append(out, xmlOpening+"<head/>\n<boolean>"...), answer), "</boolean>\n</sparql>\n"...)
}

func (x *xmlLayout) begin(out []byte, variables []string) ([]byte, error) {
	out = append(out, xmlOpening+"<head>"...)
	for _, name := range variables {
		out = append(x.attribute(out, `<variable name="`, name), "/>"...)
		x.openings = append(x.openings, append(x.attribute(nil, `<binding name="`, name), '>'))
	}
	return append(out, "</head>\n<results>\n"...), x.err
}

func (x *xmlLayout) row(out []byte, row []rdf.Term) ([]byte, error) {
	out = append(out, "<result>"...)
	for i := range row {
		term := &row[i]
		if term.IsZero() {
			continue
		}
		out = append(append(append(out, x.openings[i]...), '<'), kindNames[term.Kind]...)
		switch {
		case term.Language != "":
			out = x.attribute(out, ` xml:lang="`, term.Language)
		case term.Datatype != "":
			out = x.attribute(out, ` datatype="`, term.Datatype)
		}
		out = x.text(append(out, '>'), term.Value, false)
		out = append(append(append(out, "</"...), kindNames[term.Kind]...), "></binding>"...)
	}
	return append(out, "</result>\n"...), x.err
}

func (x *xmlLayout) end(out []byte) []byte { return append(out, "</results>\n</sparql>\n"...) }

func (x *xmlLayout) attribute(out []byte, opening, value string) []byte {
	return append(x.text(append(out, opening...), value, true), '"')
}

func (x *xmlLayout) text(out []byte, text string, inAttribute bool) []byte {
	out, err := rdf.AppendXMLText(out, text, inAttribute)
	if err != nil {
		x.err = fmt.Errorf("%w; choose another format, such as json", err)
	}
	return out
}
