package results

import (
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// separatedLayout writes CSV or TSV.
type separatedLayout struct {
	separator             byte
	lineEnd, variableMark string
	// loneEmptyField keeps a row from being a blank line, which CSV readers skip.
	loneEmptyField string
	appendTerm     func(out []byte, term rdf.Term) []byte
}

func csvLayout() layout {
	return &separatedLayout{separator: ',', lineEnd: "\r\n", loneEmptyField: `""`, appendTerm: appendCSVTerm}
}

func tsvLayout() layout {
	return &separatedLayout{separator: '\t', lineEnd: "\n", variableMark: "?", appendTerm: appendTSVTerm}
}

// boolean writes one word, since the standard covers only SELECT.
func (s *separatedLayout) boolean(out []byte, answer bool) []byte {
	return append(strconv.AppendBool(out, answer), s.lineEnd...)
}

func (s *separatedLayout) begin(out []byte, variables []string) ([]byte, error) {
	for i, name := range variables {
		if i > 0 {
			out = append(out, s.separator)
		}
		out = append(append(out, s.variableMark...), name...)
	}
	return append(out, s.lineEnd...), nil
}

func (s *separatedLayout) row(out []byte, row []rdf.Term) ([]byte, error) {
	start := len(out)
	for i := range row {
		if i > 0 {
			out = append(out, s.separator)
		}
		out = s.appendTerm(out, row[i])
	}
	if len(row) == 1 && len(out) == start {
		out = append(out, s.loneEmptyField...)
	}
	return append(out, s.lineEnd...), nil
}

func (s *separatedLayout) end(out []byte) []byte { return out }

func appendCSVTerm(out []byte, term rdf.Term) []byte {
	text := term.Value
	if term.Kind == rdf.KindBlank {
		text = "_:" + text
	}
	if !strings.ContainsAny(text, "\",\r\n") {
		return append(out, text...)
	}
	return append(append(append(out, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

func appendTSVTerm(out []byte, term rdf.Term) []byte {
	if rdf.IsBareLiteral(term) {
		return append(out, term.Value...)
	}
	return term.Append(out)
}
