package pages

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

const (
	// rowsCounted is how far past a page the rows are counted, to say how many there are.
	rowsCounted = 2000
	// longestShown is how many bytes of a value a page shows. The downloads have it whole.
	longestShown = 10_000
)

type queryPage struct {
	frame
	Text string
	// InfersUsually is set if a form that leaves inference off has to say so.
	Infer, InfersUsually bool
	Examples             []link
	Prefixes             string
	Warnings             []string
	// Inferred is the address of the query with inference, if it finds nothing without and something with it.
	Inferred string
	Plan     string
	Problem  string
	// Fault is set if the problem has a place in the text.
	Fault *syntax.Error
	// Answer is an ASK query's.
	Answer    string
	Grid      *grid
	Pager     *pager
	Took      string
	Downloads []link
}

func queryAddress(text string) string { return "/query?query=" + url.QueryEscape(text) }

func (s *Site) query(reply *exchange.Reply, request *http.Request) (err error) {
	parameters := request.URL.Query()
	// A form sends its line ends as CR LF.
	asked := backend.Request{Text: strings.ReplaceAll(parameters.Get("query"), "\r\n", "\n")}
	if asked.Infer, err = exchange.Switch(parameters, "infer", s.Infer); err != nil {
		return err
	}
	if format := parameters.Get("format"); format == "csv" || format == "xlsx" {
		return s.querySheet(reply, request, asked, format)
	}
	page := queryPage{frame: frame{Title: "Query", Section: "/query", Script: "editor.js"}, Text: asked.Text, Infer: asked.Infer, InfersUsually: s.Infer}
	if page.Pager, err = pagerOf(request, rowsPerPage); err != nil {
		return err
	}
	if err := page.addHelp(); err != nil {
		return err
	}
	if strings.TrimSpace(asked.Text) != "" {
		err = s.Guard.Read(request.Context(), func(ctx context.Context) (err error) {
			if page.Warnings = sparql.Warnings(ctx, asked); parameters.Has("plan") {
				page.Plan, err = backend.Explain(ctx, s.Store, asked)
				return err
			}
			return s.answer(ctx, &page, asked)
		})
	}
	if err != nil {
		page.Problem = capitalised(exchange.FailureOf(err).Message)
		if page.Fault, _ = errors.AsType[*syntax.Error](err); page.Fault != nil && page.Fault.Code == syntax.UpdateAsQuery {
			page.Fault.Message = "this is an update, and this page only reads"
		}
	}
	return renderFailed(reply, "query", &page, err)
}

// addHelp also puts the first example in an empty editor.
func (p *queryPage) addHelp() error {
	for _, example := range report.Examples() {
		text, err := report.PageText(example.Name, nil)
		if err != nil {
			return err
		}
		address := queryAddress(text)
		if example.Name == "example-inferred" {
			address += "&infer=true"
		}
		if p.Examples = append(p.Examples, link{example.Summary, address}); strings.TrimSpace(p.Text) == "" {
			p.Text = text
		}
	}
	for _, prefix := range rdf.WellKnownPrefixes() {
		p.Prefixes += prefix.Name + ": "
	}
	return nil
}

func (s *Site) answer(ctx context.Context, p *queryPage, asked backend.Request) error {
	base, err := s.Store.Base(ctx)
	if err != nil {
		return err
	}
	started := time.Now()
	result, err := s.Store.Query(ctx, asked)
	if err != nil {
		return err
	}
	hint := backend.WatchForHint(result)
	rows, err := p.readPage(result, budget.Open(ctx, budget.Unlimited))
	if _ = result.Close(); err != nil { // The rows that matter have been read.
		return err
	}
	p.Took = display.Integer(max(1, int(time.Since(started).Milliseconds()))) + " ms"
	if hint.InferenceWouldHelp(ctx, s.Store, asked) {
		p.Inferred = queryAddress(asked.Text) + "&infer=true"
	}
	if result.Kind == results.Boolean {
		if p.Answer = "No"; result.Boolean {
			p.Answer = "Yes"
		}
		return nil
	}
	p.Grid = termGrid(result, rows, linksUnder(base))
	parameters := url.Values{"query": {asked.Text}}
	if asked.Infer != s.Infer {
		parameters.Set("infer", strconv.FormatBool(asked.Infer))
	}
	own, endpoint := "/query?"+parameters.Encode()+"&format=", "/sparql?"+parameters.Encode()+"&format="
	p.Downloads = []link{{"Excel", own + "xlsx"}, {"CSV", own + "csv"}, {"JSON", endpoint + "json"}, {"XML", endpoint + "xml"}}
	if result.Kind == results.Graph {
		p.Downloads = []link{{"Turtle", endpoint + "turtle"}, {"JSON-LD", endpoint + "jsonld"}, {"RDF/XML", endpoint + "rdfxml"}}
	}
	return nil
}

// readPage returns the rows of the page asked for, or of the last page if they end before it.
func (p *queryPage) readPage(rows results.Rows, held *budget.Account) (page [][]rdf.Term, err error) {
	end, total := p.Pager.skipped()+p.Pager.size, 0
	for {
		row, err := rows.Next()
		ended := err == io.EOF //nolint:errorlint // A dropped connection's error may wrap it.
		if err != nil && !ended {
			return nil, err
		}
		if p.Pager.More = !ended && total == p.Pager.skipped()+rowsCounted; ended || p.Pager.More {
			p.Pager.setTotal(total)
			return page, nil
		}
		if total < end {
			if total%p.Pager.size == 0 {
				page = nil
				held.Close()
			}
			page = append(page, abridged(row))
			if err := held.Charge(rowBytes(page[len(page)-1])); err != nil {
				return nil, err
			}
		}
		total++
	}
}

// abridged copies a row, and cuts its long values.
func abridged(row []rdf.Term) []rdf.Term {
	row = slices.Clone(row)
	for i, term := range row {
		if len(term.Value) > longestShown {
			row[i] = rdf.String(strings.ToValidUTF8(term.Value[:longestShown], "") + "…")
		}
	}
	return row
}

func termGrid(result *results.Result, rows [][]rdf.Term, to links) *grid {
	names := result.Variables
	if result.Kind == results.Graph {
		names = []string{"subject", "predicate", "object"}
	}
	shown := &grid{Caption: "Results", Rows: make([]gridRow, len(rows))}
	for i, name := range names {
		numeric := !slices.ContainsFunc(rows, func(row []rdf.Term) bool { return !row[i].IsZero() && !row[i].IsNumber() })
		shown.Headings = append(shown.Headings, heading{Text: name, Numeric: numeric})
		for r, row := range rows {
			made := termCell(row[i], to)
			made.Numeric = numeric
			shown.Rows[r].Cells = append(shown.Rows[r].Cells, made)
		}
	}
	return shown
}

func termCell(term rdf.Term, to links) cell {
	made := cell{Text: term.Value, Language: term.Language, IsName: term.Kind != rdf.KindLiteral}
	switch {
	case term.Kind == rdf.KindBlank:
		made.Text = term.String()
	case term.Kind == rdf.KindIRI:
		if made.Text = shortened(term.Value); !isVocabulary(term.Value) {
			made.Address = to.to(term.Value)
		}
	case term.Language != "":
		made.Tag = "@" + term.Language
	case !term.IsNumber():
		made.Tag = shortened(term.Datatype)
	}
	return made
}

// querySheet differs from the endpoint's CSV in that no text can become a formula.
func (s *Site) querySheet(reply *exchange.Reply, request *http.Request, asked backend.Request, format string) error {
	return s.Guard.Read(request.Context(), func(ctx context.Context) error {
		result, err := s.Store.Query(ctx, asked)
		if err != nil {
			return err
		}
		defer result.Close() // Once the last row is read, nothing that Close could say matters.
		if result.Kind != results.Solutions {
			return exchange.Failf(http.StatusBadRequest, "only a SELECT query fits a spreadsheet")
		}
		return report.WriteAnswer(download(reply, request, "query", format), result, format)
	})
}
