package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// patience is for the requests that are not being timed.
const patience = 2 * time.Minute

var client = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: crowdSize, DisableCompression: true}}

// lostError is a request that got no response, so the store may be dead or still at work on it.
type lostError struct{ error }

func (e lostError) Unwrap() error { return e.error }

var errTooSlow = errors.New("over")

// send returns once the whole answer has arrived.
func (q query) send(ctx context.Context, endpoint string, limit time.Duration) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	form := url.Values{"query": {q.text}}
	if q.infer {
		form.Set("infer", "true")
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, endpoint, strings.NewReader(form.Encode()))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	request.Header.Set("Accept", results.JSON.MediaType())
	if q.givesGraph() {
		request.Header.Set("Accept", "application/n-triples")
	}
	body, err := fetch(request)
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return nil, lostError{fmt.Errorf("%w %v", errTooSlow, limit)}
	}
	return body, err
}

func fetch(request *http.Request) ([]byte, error) {
	response, err := client.Do(request)
	if err != nil {
		return nil, lostError{fmt.Errorf("no response: %w", errors.Unwrap(err))}
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode != http.StatusOK {
		firstLine, _, _ := strings.Cut(string(body), "\n")
		return nil, fmt.Errorf("refused: %.120s", firstLine)
	}
	return body, err
}

func allRows(ctx context.Context, endpoint, text string) ([][]rdf.Term, error) {
	body, err := query{text: prefixes + text}.send(ctx, endpoint, patience)
	if err != nil {
		return nil, err
	}
	return solutions(body)
}

func firstRow(ctx context.Context, endpoint, text string) ([]rdf.Term, error) {
	rows, err := allRows(ctx, endpoint, text)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("no answer to %s", text)
	}
	return rows[0], nil
}

func solutions(body []byte) ([][]rdf.Term, error) {
	result, err := results.Read(io.NopCloser(bytes.NewReader(body)), results.JSON)
	if err != nil {
		return nil, err
	}
	return results.Collect(result)
}

func triples(body []byte) (rows [][]rdf.Term, err error) {
	quads, err := syntax.ReadAll(bytes.NewReader(body), syntax.Turtle, syntax.Options{})
	for _, quad := range quads {
		rows = append(rows, []rdf.Term{quad.Subject, quad.Predicate, quad.Object})
	}
	return rows, err
}

// answer is a line for each row, sorted.
type answer []string

// cellEnd cannot occur in a cell, where it is escaped.
const cellEnd = "\t"

func (q query) read(body []byte) (answer, error) {
	decode := solutions
	if q.givesGraph() {
		decode = triples
	}
	rows, err := decode(body)
	lines := make(answer, len(rows))
	for i, row := range rows {
		for _, term := range row {
			lines[i] += cell(term) + cellEnd
		}
	}
	slices.Sort(lines)
	return lines, err
}

// numberCell has twelve digits, since stores differ in spelling and precision.
func numberCell(number float64) string { return strconv.FormatFloat(number, 'g', 12, 64) }

func cell(term rdf.Term) string {
	if number, err := strconv.ParseFloat(term.Value, 64); err == nil && term.IsNumber() {
		return numberCell(number)
	}
	return term.String()
}

var errDiffers = errors.New("another answer")

func (a answer) compare(want answer) error {
	if len(a) != len(want) {
		return fmt.Errorf("%w: %d rows, not %d", errDiffers, len(a), len(want))
	}
	for i := range a {
		if a[i] == want[i] {
			continue
		}
		got, wanted := strings.Split(a[i], cellEnd), strings.Split(want[i], cellEnd)
		column := 0
		for column < min(len(got), len(wanted))-1 && got[column] == wanted[column] {
			column++
		}
		return fmt.Errorf("%w: `%.100s`, not `%.100s`", errDiffers, got[column], wanted[column])
	}
	return nil
}
