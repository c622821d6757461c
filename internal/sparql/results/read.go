package results

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
)

// maxRowBytes bounds what is read for one row, so that a faulty endpoint cannot exhaust memory.
const maxRowBytes = 128 << 20

var (
	errCutShort   = fmt.Errorf("the document is cut short: %w", io.ErrUnexpectedEOF)
	errRowTooLong = fmt.Errorf("a row is longer than the limit of %d MiB", maxRowBytes>>20)
	errNoAnswer   = errors.New("the document holds neither results nor a boolean")
)

// rowParser reads one format.
type rowParser interface {
	// head reads up to the first row, or through the whole of a Boolean.
	head() (*Result, error)
	// row fills a cleared row. It returns false only after it has read the document's proper end.
	row(into *rowBuilder) (bool, error)
}

// Read starts to stream a document. Closing the result closes source, as does
// an error here. A document that is cut short gives an error in place of io.EOF,
// unless it is TSV cut exactly at the end of a line.
func Read(source io.ReadCloser, format Format) (*Result, error) {
	withoutMark := transform.NewReader(source, unicode.BOMOverride(transform.Nop))
	rows := &parsedRows{Closer: source, format: format, input: &meteredReader{source: withoutMark}}
	switch format {
	case JSON:
		rows.parser = newJSONParser(rows.input)
	case XML:
		rows.parser = newXMLParser(rows.input)
	case TSV:
		rows.parser = newTSVParser(rows.input)
	default:
		return nil, errors.Join(fmt.Errorf("%s results cannot be read: they lack datatypes and languages", format), source.Close())
	}
	result, err := rows.parser.head()
	if err != nil {
		return nil, errors.Join(fmt.Errorf("reading %s results: %w", format, neverEOF(err)), source.Close())
	}
	if result.Kind == Boolean {
		rows.err, result.Variables = io.EOF, nil
	}
	rows.builder = rowBuilder{variables: result.Variables, terms: make([]rdf.Term, len(result.Variables))}
	result.Rows = rows
	return result, nil
}

// neverEOF keeps the end of the input from passing for the end of the rows.
func neverEOF(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutShort
	}
	return err
}

type parsedRows struct {
	io.Closer
	format  Format
	input   *meteredReader
	parser  rowParser
	builder rowBuilder
	count   int
	err     error
}

func (p *parsedRows) Next() ([]rdf.Term, error) {
	if p.err != nil {
		return nil, p.err
	}
	clear(p.builder.terms)
	p.input.used = 0
	p.count++
	switch found, err := p.parser.row(&p.builder); {
	case err != nil:
		p.err = fmt.Errorf("reading %s results, row %d: %w", p.format, p.count, neverEOF(err))
	case !found:
		p.err = io.EOF
	default:
		return p.builder.terms, nil
	}
	return nil, p.err
}

type meteredReader struct {
	source io.Reader
	used   int
}

func (m *meteredReader) Read(buffer []byte) (int, error) {
	if m.used > maxRowBytes {
		return 0, errRowTooLong
	}
	count, err := m.source.Read(buffer)
	m.used += count
	return count, err
}

type rowBuilder struct {
	variables []string
	terms     []rdf.Term
}

// binding is a term as JSON and XML describe it.
type binding struct {
	Kind     string  `json:"type"`
	Value    *string `json:"value"`
	Datatype string  `json:"datatype"`
	Language string  `json:"xml:lang"`
}

func (r *rowBuilder) bind(variable string, b binding) error {
	column := slices.Index(r.variables, variable)
	switch {
	case column < 0:
		return fmt.Errorf("the variable %.40q is not in the head", variable)
	case b.Value == nil:
		return fmt.Errorf("?%s has no value", variable)
	case b.Kind == "uri":
		r.terms[column] = rdf.IRI(*b.Value)
	case b.Kind == "bnode":
		r.terms[column] = rdf.Blank(syntax.WritableLabel(*b.Value))
	case b.Kind != "literal" && b.Kind != "typed-literal": // Virtuoso still uses the second, from a draft.
		return fmt.Errorf("?%s has the unknown type %.40q", variable, b.Kind)
	case b.Language == "":
		r.terms[column] = rdf.Typed(*b.Value, b.Datatype)
	case rdf.IsLanguageTag(b.Language):
		r.terms[column] = rdf.Text(*b.Value, b.Language)
	default:
		return fmt.Errorf("?%s has the invalid language tag %.40q", variable, b.Language)
	}
	return nil
}
