package results

import (
	"fmt"
	"io"

	"github.com/ricograph/ricograph/internal/rdf"
)

// flushBytes is how much output is gathered for one write.
const flushBytes = 64 << 10

// layout writes one format. Each method appends to out.
type layout interface {
	boolean(out []byte, answer bool) []byte
	begin(out []byte, variables []string) ([]byte, error)
	row(out []byte, row []rdf.Term) ([]byte, error)
	end(out []byte) []byte
}

func (f Format) layout() layout {
	switch f {
	case XML:
		return &xmlLayout{}
	case CSV:
		return csvLayout()
	case TSV:
		return tsvLayout()
	}
	return &jsonLayout{}
}

// Write streams Solutions or a Boolean. The caller still closes the result.
//
// If the rows fail, the document is left unfinished and the output not yet sent
// is dropped, so an early failure writes nothing. CSV and TSV have no ending to
// leave out: there, only the error tells that rows are missing.
func Write(destination io.Writer, format Format, result *Result) error {
	layout := format.layout()
	switch result.Kind {
	case Graph:
		return fmt.Errorf("CONSTRUCT and DESCRIBE give a graph, which needs an RDF format such as turtle, not %s", format)
	case Boolean:
		_, err := destination.Write(layout.boolean(nil, result.Boolean))
		return err
	}
	out, err := layout.begin(nil, result.Variables)
	for err == nil {
		var row []rdf.Term
		if row, err = result.Next(); isEnd(err) {
			_, err = destination.Write(layout.end(out))
			break
		}
		if err == nil {
			out, err = layout.row(out, row)
		}
		if err == nil && len(out) >= flushBytes {
			_, err = destination.Write(out)
			out = out[:0]
		}
	}
	return err
}

// isEnd takes only io.EOF itself for the end: a dropped connection's error may wrap it.
func isEnd(err error) bool { return err == io.EOF } //nolint:errorlint // See above.
