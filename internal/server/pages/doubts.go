package pages

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/loader"
)

const doubtsPerPage = 10

type doubtsPage struct {
	frame
	shelf
	Doubts []doubt
	Pager  *pager
	// Settled is the record that was corrected last, and Withdrawn says that its correction was removed.
	Settled   *summary
	SettledID string
	Withdrawn bool
}

// shelf is the headline's total, and how far it could move.
type shelf struct {
	Metres, Least, Most string
	Coverage            report.Coverage
}

func shelfOf(headline *report.Table) shelf {
	made := shelf{Metres: metres(headline.Columns[headline.Bar].Total), Coverage: *headline.Coverage}
	least, _, leastErr := apd.NewFromString(string(made.Coverage.LeastMetres))
	most, _, mostErr := apd.NewFromString(string(made.Coverage.MostMetres))
	if leastErr == nil && mostErr == nil {
		made.Least, made.Most = metres(least), metres(most)
	}
	return made
}

// doubt is all that is asked about one record, since a correction speaks for the whole record.
type doubt struct {
	summary
	Record, Source, Counted string
	Statements              []string
	Questions               []question
}

// question comes with the correction that takes its other reading. Without an Extent, that leaves the record out.
type question struct{ Text, Stake, Other, Extent string }

// leavingOut are the doubts whose other reading is that the record should not count at all.
var leavingOut = []loader.DoubtKind{loader.SumRow, loader.SeenTwice, loader.MayHaveLeft}

func (s *Site) doubts(reply *exchange.Reply, request *http.Request) (err error) {
	page := doubtsPage{frame: frame{Title: "Doubts", Section: "/doubts"}}
	page.SettledID, page.Withdrawn = request.URL.Query().Get("settled"), request.URL.Query().Has("withdrawn")
	if page.Pager, err = pagerOf(request, doubtsPerPage); err != nil {
		return err
	}
	query, err := s.Bank.Find("doubts")
	if err != nil {
		return err
	}
	err = s.read(request, func(r reading) error {
		headline, err := report.Headline().Run(r.ctx, r.store, report.Options{})
		if err != nil {
			return err
		}
		if page.Settled, err = r.recordAt(page.SettledID); err != nil {
			return err
		}
		if page.shelf = shelfOf(headline); page.Coverage.OpenDoubts == 0 {
			return nil
		}
		table, err := query.WithoutCoverage().Run(r.ctx, r.store, report.Options{})
		if err != nil {
			return err
		}
		page.Doubts = pageOf(page.Pager, doubtsIn(table))
		return r.describeDoubted(page.Doubts)
	})
	if err != nil {
		return err
	}
	return render(reply, "doubts", &page)
}

// doubtsIn keeps the report's order, in which each record comes where its largest doubt does.
func doubtsIn(table *report.Table) (doubts []doubt) {
	places := map[string]int{}
	for _, row := range table.Rows {
		at := func(column string) report.Cell { return row[table.Column(column)] }
		record, counted, stake := at("record").Text, at("countedMetres").Number, at("metresAtStake").Number
		if counted == nil || stake == nil {
			continue
		}
		if _, met := places[record]; !met {
			places[record], doubts = len(doubts), append(doubts, doubt{Record: record, Source: at("source").Text, Counted: metres(counted)})
			doubts[places[record]].Name.Text = at("title").Text
		}
		made, other := &doubts[places[record]], new(apd.Decimal)
		_, _ = apd.BaseContext.Add(other, counted, stake) // With no precision set, a sum is exact.
		asked := question{Text: at("question").Text, Stake: signed(stake), Other: metres(other), Extent: other.Text('f') + " linear metres"}
		if other.Sign() < 0 || other.IsZero() && slices.Contains(leavingOut, loader.DoubtKind(at("kind").Text)) {
			asked.Extent = ""
		}
		made.Questions = append(made.Questions, asked)
		if statement := at("statement").Text; statement != "" && !slices.Contains(made.Statements, statement) {
			made.Statements = append(made.Statements, statement)
		}
	}
	return doubts
}

func signed(change *apd.Decimal) string {
	if change.Sign() < 0 {
		return "−" + metres(new(apd.Decimal).Neg(change))
	}
	return "+" + metres(change)
}

func (r reading) describeDoubted(doubts []doubt) error {
	records := make([]rdf.Term, len(doubts))
	for i, doubted := range doubts {
		// A record with no IRI keeps the title that the report gave.
		if records[i] = rdf.String(cmp.Or(doubted.Name.Text, untitled)); isIRI(doubted.Record) {
			records[i] = rdf.IRI(doubted.Record)
		}
	}
	described, err := r.summaries(records, true)
	for i := range described {
		doubts[i].summary = described[i]
	}
	return err
}
