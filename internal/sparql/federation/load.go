package federation

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
)

// detectionBytes is how much of a document is looked at when nothing declares its format.
const detectionBytes = 16 << 10

// Load reads the RDF document at an IRI.
func (c *Client) Load(ctx context.Context, iri string, handle func(rdf.Quad) error) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, iri, nil)
	switch {
	case err != nil:
	case request.URL.Scheme == "file":
		err = c.loadFile(ctx, request.URL, handle)
	default:
		err = c.loadRemote(request, handle)
	}
	if err != nil {
		return failure("LOAD", iri, err)
	}
	return nil
}

func (c *Client) loadRemote(request *http.Request, handle func(rdf.Quad) error) error {
	var mediaTypes []string
	for _, format := range syntax.Formats() {
		mediaTypes = append(mediaTypes, format.MediaType())
	}
	response, err := c.send(request, strings.Join(mediaTypes, ", ")+", */*;q=0.1")
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.Request != nil {
		request = response.Request // the last of any redirects
	}
	return readDocument(request.Context(), response.Body, *request.URL, response.Header.Get("Content-Type"), handle)
}

func (c *Client) loadFile(ctx context.Context, address *url.URL, handle func(rdf.Quad) error) error {
	if !c.LocalFiles {
		return fmt.Errorf("reading a local file is %w here", ErrNotAllowed)
	}
	if address.Host != "" && address.Host != "localhost" || address.Path == "" || strings.HasPrefix(address.Path, "//") {
		return errors.New("a file needs its whole path on this machine, as in <file:///data/records.ttl>")
	}
	path := filepath.FromSlash(address.Path)
	if filepath.VolumeName(path[1:]) != "" { // file:///C:/records.ttl
		path = path[1:]
	}
	// Opening a pipe could wait for ever.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return errors.New("it is not an ordinary file")
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return readDocument(ctx, file, *address, "", handle)
}

// readDocument goes by the content type, or else by the content and the name.
func readDocument(ctx context.Context, source io.Reader, address url.URL, contentType string, handle func(rdf.Quad) error) error {
	format, known := syntax.FormatByMediaType(contentType)
	buffered := bufio.NewReaderSize(source, detectionBytes)
	if !known {
		head, err := buffered.Peek(detectionBytes)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if format, known = syntax.Detect(head, address.Path); !known {
			format, known = syntax.FormatByFileName(address.Path)
		}
	}
	if !known {
		return errors.New("the document is not in a known RDF syntax")
	}
	address.User = nil // A password must not get into the data's IRIs.
	account := budget.Open(ctx, budget.DefaultMemory)
	defer account.Close()
	return syntax.Parse(buffered, format, syntax.Options{Base: address.String(), Budget: account}, func(quad rdf.Quad, _ int) error {
		return handle(quad)
	})
}
