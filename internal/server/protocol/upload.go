package protocol

import (
	"context"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/server/exchange"
	sparqlsyntax "github.com/ricograph/ricograph/internal/sparql/syntax"
)

// maxUploadBytes bounds a graph as N-Triples. It leaves room for the update around it.
const maxUploadBytes = sparqlsyntax.MaxUpdateBytes - 2<<20

// statementBytes is the memory of a statement, beside its text, which is held once more as part of the update.
const statementBytes = 64

// upload gathers the RDF documents of one request as N-Triples, which is also SPARQL.
type upload struct {
	base       string
	statements []statement
	clusters   clusters
	size       int
	held       *budget.Account
}

func (u *upload) read(contentType string, body string) error {
	mediaType, options, _ := mime.ParseMediaType(contentType) // A bad option still leaves the type.
	if mediaType != "multipart/form-data" {
		return u.readDocument(strings.NewReader(body), contentType, "")
	}
	parts := multipart.NewReader(strings.NewReader(body), options["boundary"])
	for {
		part, err := parts.NextPart()
		if err == io.EOF { // A form that is cut short gives a wrapped io.EOF.
			return nil
		}
		if err != nil {
			return exchange.Failf(http.StatusBadRequest, "the form cannot be read: %v", err)
		}
		if err := u.readDocument(part, part.Header.Get("Content-Type"), part.FileName()); err != nil {
			return err
		}
	}
}

func (u *upload) readDocument(source io.Reader, contentType, fileName string) error {
	format, known := syntax.FormatByMediaType(contentType)
	if !known {
		format, known = syntax.FormatByFileName(fileName)
	}
	if !known {
		return exchange.Failf(http.StatusUnsupportedMediaType, "the Content-Type must be that of an RDF syntax, such as text/turtle, not %q", contentType)
	}
	numbers := map[string]int{}
	err := syntax.Parse(source, format, syntax.Options{Base: u.base, Budget: u.held}, func(quad rdf.Quad, line int) error {
		if !quad.Graph.IsZero() && quad.Graph != rdf.IRI(u.base) {
			return exchange.Failf(http.StatusBadRequest, "line %d: a statement is in the graph %v, which is not the one being written", line, quad.Graph)
		}
		return u.add(quad.Triple, numbers)
	})
	if _, told := errors.AsType[*exchange.Failure](err); err == nil || told || errors.Is(err, budget.ErrOverLimit) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	if fileName != "" {
		return exchange.Failf(http.StatusBadRequest, "%q: %v", fileName, err)
	}
	return exchange.Failf(http.StatusBadRequest, "%v", err)
}

// add gives blank nodes new labels, since those of a document may not be SPARQL's, or may be another document's too.
func (u *upload) add(triple rdf.Triple, numbers map[string]int) error {
	var text []byte
	blank := 0
	for _, term := range [...]rdf.Term{triple.Subject, triple.Predicate, triple.Object} {
		if term.Kind == rdf.KindBlank {
			if numbers[term.Value] == 0 {
				numbers[term.Value] = u.clusters.add()
			}
			if blank != 0 {
				u.clusters.join(blank, numbers[term.Value])
			}
			blank = numbers[term.Value]
			term.Value = "b" + strconv.Itoa(blank)
		}
		text = append(term.Append(text), ' ')
	}
	made := statement{text: string(text) + ".\n", blank: blank}
	if u.size += len(made.text); u.size > maxUploadBytes {
		return exchange.Failf(http.StatusRequestEntityTooLarge, "the graph is over %d MiB as N-Triples; POST it in parts, or use `ricograph load`", maxUploadBytes>>20)
	}
	u.statements = append(u.statements, made)
	return u.held.Use(statementBytes + 2*len(made.text))
}
