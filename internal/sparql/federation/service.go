package federation

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// maxURLBytes is what any server takes in a GET. A longer query is posted.
const maxURLBytes = 2000

// Select sends a SELECT query to an endpoint and streams its solutions.
func (c *Client) Select(ctx context.Context, endpoint, query string) (*results.Result, error) {
	result, err := c.selectFrom(ctx, endpoint, query)
	if err != nil {
		return nil, failure("SERVICE", endpoint, err)
	}
	result.Rows = &serviceRows{Rows: result.Rows, endpoint: endpoint}
	return result, nil
}

func (c *Client) selectFrom(ctx context.Context, endpoint, query string) (*results.Result, error) {
	request, err := queryRequest(ctx, endpoint, query)
	if err != nil {
		return nil, err
	}
	response, err := c.send(request, results.JSON.MediaType()+", "+results.XML.MediaType()+";q=0.9")
	if err != nil {
		return nil, err
	}
	contentType := response.Header.Get("Content-Type")
	format, known := results.FormatByMediaType(contentType)
	if !known {
		return nil, errors.Join(fmt.Errorf("the answer is %q, not SPARQL results", contentType), response.Body.Close())
	}
	result, err := results.Read(response.Body, format)
	if err == nil && result.Kind != results.Solutions {
		return nil, errors.Join(errors.New("the answer is not that of a SELECT"), result.Close())
	}
	return result, err
}

// queryRequest prefers GET, which survives every sort of redirect.
func queryRequest(ctx context.Context, endpoint, query string) (*http.Request, error) {
	form := url.Values{"query": {query}}.Encode()
	if len(endpoint)+len(form) < maxURLBytes {
		request, err := http.NewRequestWithContext(ctx, http.MethodGet, endpoint, nil)
		if err == nil {
			request.URL.RawQuery = strings.TrimPrefix(request.URL.RawQuery+"&"+form, "&")
		}
		return request, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, endpoint, strings.NewReader(form))
	if err == nil {
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	return request, err
}

// serviceRows names the endpoint in an error that comes partway through its answer.
type serviceRows struct {
	results.Rows
	endpoint string
}

func (s *serviceRows) Next() ([]rdf.Term, error) {
	row, err := s.Rows.Next()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, failure("SERVICE", s.endpoint, err)
	}
	return row, err
}
