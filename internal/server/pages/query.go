package pages

import (
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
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
	// maxSheetCells bounds a download for a spreadsheet, which is made in memory.
	maxSheetCells = 2_000_000
)

type queryPage struct {
	frame
	Text     string
	Examples []link
	Prefixes string
	Warnings []string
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
	// A form sends its line ends as CR LF.
	text := strings.ReplaceAll(request.URL.Query().Get("query"), "\r\n", "\n")
	if format := request.URL.Query().Get("format"); format == "csv" || format == "xlsx" {
		return s.querySheet(reply, request, text, format)
	}
	page := queryPage{frame: frame{Title: "Query", Section: "/query"}, Text: text}
	if page.Pager, err = pagerOf(request, rowsPerPage); err != nil {
		return err
	}
	if err := page.addHelp(); err != nil {
		return err
	}
	if strings.TrimSpace(text) != "" {
		page.Warnings = sparql.Warnings(request.Context(), sparql.Request{Text: text})
		err = s.read(request, page.run)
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
		if p.Examples = append(p.Examples, link{example.Summary, queryAddress(text)}); strings.TrimSpace(p.Text) == "" {
			p.Text = text
		}
	}
	for _, prefix := range rdf.WellKnownPrefixes() {
		p.Prefixes += prefix.Name + ": "
	}
	return nil
}

func (p *queryPage) run(r reading) error {
	started := time.Now()
	result, err := r.store.Query(r.ctx, backend.Request{Text: p.Text})
	if err != nil {
		return err
	}
	defer result.Close() // The rows that matter have been read by then.
	if result.Kind == results.Boolean {
		p.Answer = "No"
		if result.Boolean {
			p.Answer = "Yes"
		}
		return nil
	}
	rows, err := p.readPage(result)
	if err != nil {
		return err
	}
	p.Took = display.Integer(max(1, int(time.Since(started).Milliseconds()))) + " ms"
	p.Grid = termGrid(result, rows, r.links)
	own, endpoint := queryAddress(p.Text)+"&format=", "/sparql?query="+url.QueryEscape(p.Text)+"&format="
	p.Downloads = []link{{"Excel", own + "xlsx"}, {"CSV", own + "csv"}, {"JSON", endpoint + "json"}, {"XML", endpoint + "xml"}}
	if result.Kind == results.Graph {
		p.Downloads = []link{{"Turtle", endpoint + "turtle"}, {"JSON-LD", endpoint + "jsonld"}, {"RDF/XML", endpoint + "rdfxml"}}
	}
	return nil
}

// readPage returns the rows of the page asked for, or of the last page if they end before it.
func (p *queryPage) readPage(rows results.Rows) (page [][]rdf.Term, err error) {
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
			}
			page = append(page, slices.Clone(row))
		}
		total++
	}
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
func (s *Site) querySheet(reply *exchange.Reply, request *http.Request, text, format string) error {
	var table *report.Table
	err := s.read(request, func(r reading) error {
		result, err := r.store.Query(r.ctx, backend.Request{Text: text})
		if err != nil {
			return err
		}
		if result.Kind != results.Solutions {
			return errors.Join(exchange.Failf(http.StatusBadRequest, "only a SELECT query fits a spreadsheet"), result.Close())
		}
		rows, err := results.Collect(&sheetRows{Rows: result.Rows})
		if err == nil {
			table, err = report.TableOf(result.Variables, rows)
		}
		return err
	})
	if err != nil {
		return err
	}
	return sendTable(reply, request, table, format)
}

// sheetRows fails once there are too many cells.
type sheetRows struct {
	results.Rows
	cells int
}

func (s *sheetRows) Next() ([]rdf.Term, error) {
	row, err := s.Rows.Next()
	// A worksheet has about a million rows, however narrow.
	if s.cells += max(2, len(row)); err == nil && s.cells > maxSheetCells {
		return nil, exchange.Failf(http.StatusUnprocessableEntity, "the answer is too large for a spreadsheet; add a LIMIT, or get it from /sparql")
	}
	return row, err
}
