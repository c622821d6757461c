package results

import (
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
)

type jsonLayout struct {
	// openings holds each binding's text up to its type.
	openings   [][]byte
	needsComma bool
}

func (j *jsonLayout) boolean(out []byte, answer bool) []byte {
	return append(strconv.AppendBool(append(out, `{"head":{},"boolean":`...), answer), "}\n"...)
}

func (j *jsonLayout) begin(out []byte, variables []string) ([]byte, error) {
	out = append(out, `{"head":{"vars":[`...)
	for i, name := range variables {
		if i > 0 {
			out = append(out, ',')
		}
		out = rdf.AppendJSONString(out, name)
		j.openings = append(j.openings, append(rdf.AppendJSONString(nil, name), `:{"type":`...))
	}
	return append(out, `]},"results":{"bindings":[`...), nil
}

func (j *jsonLayout) row(out []byte, row []rdf.Term) ([]byte, error) {
	if j.needsComma {
		out = append(out, ',')
	}
	out, j.needsComma = append(out, "\n{"...), true
	empty := len(out)
	for i := range row {
		if row[i].IsZero() {
			continue
		}
		if len(out) > empty {
			out = append(out, ',')
		}
		out = appendJSONTerm(append(out, j.openings[i]...), &row[i])
	}
	return append(out, '}'), nil
}

func (j *jsonLayout) end(out []byte) []byte { return append(out, "\n]}}\n"...) }

// kindNames are the same in JSON and in XML.
var kindNames = [...]string{rdf.KindIRI: "uri", rdf.KindBlank: "bnode", rdf.KindLiteral: "literal"}

func appendJSONTerm(out []byte, term *rdf.Term) []byte {
	out = append(append(append(out, '"'), kindNames[term.Kind]...), `","value":`...)
	out = rdf.AppendJSONString(out, term.Value)
	switch {
	case term.Language != "":
		out = rdf.AppendJSONString(append(out, `,"xml:lang":`...), term.Language)
	case term.Datatype != "":
		out = rdf.AppendJSONString(append(out, `,"datatype":`...), term.Datatype)
	}
	return append(out, '}')
}
