package pages

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/correct"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

// correct applies one correction, as a row of `ricograph correct` would.
func (s *Site) correct(reply *exchange.Reply, request *http.Request) error {
	if request.Method != http.MethodPost {
		http.Redirect(reply, request, "/doubts", http.StatusSeeOther)
		return nil
	}
	form, err := s.formOf(request)
	if err != nil {
		return err
	}
	row, err := correctionOf(form)
	if err == nil && row.Extent != "" && isIRI(row.Record) {
		err = s.read(request, func(r reading) (err error) {
			row.Besides, err = r.besidesLength(rdf.IRI(row.Record))
			return err
		})
	}
	if err != nil {
		return err
	}
	err = s.Guard.Write(request.Context(), func(ctx context.Context) error {
		_, err := correct.Apply(ctx, s.Store, []correct.Row{row}, s.Desk.Options.Vocabulary)
		return err
	})
	if bad, isBad := errors.AsType[*correct.RowsError](err); isBad {
		return exchange.Failf(http.StatusBadRequest, "%s. Nothing was changed", strings.Join(bad.Causes, "\n"))
	}
	if err != nil {
		return err
	}
	next := "/doubts?settled=" + url.QueryEscape(row.Record)
	if row.Action == string(report.Withdraw) {
		next += "&withdrawn"
	}
	if form.Get("return") == "record" && isIRI(row.Record) {
		next = resourceAddress(row.Record)
	}
	http.Redirect(reply, request, next, http.StatusSeeOther)
	return nil
}

// correctionOf reads the button that was pressed. It sends an action, or a whole extent, or the word "figure".
func correctionOf(form url.Values) (correct.Row, error) {
	row := correct.Row{Record: form.Get("record"), Action: form.Get("action"), Extent: form.Get("extent"), Reason: strings.TrimSpace(form.Get("reason"))}
	if row.Action == "figure" {
		figure, _, err := apd.NewFromString(strings.TrimSpace(form.Get("figure")))
		if err != nil || figure.Form != apd.Finite || figure.Negative || max(figure.Exponent, -figure.Exponent) > 20 {
			return row, exchange.Failf(http.StatusBadRequest, "give the length as a number, such as 2.5, not %q", display.Line(form.Get("figure")))
		}
		if row.Extent = figure.Text('f') + " linear metres"; form.Get("unit") == "feet" {
			row.Extent = figure.Text('f') + " linear feet"
		}
	}
	if row.Extent != "" {
		row.Action = string(report.Replace)
	}
	return row, nil
}

// besidesLength words what a record's extent says apart from the figure of its length. A correction
// replaces the whole extent, and the pages ask only for that figure.
func (r reading) besidesLength(record rdf.Term) (phrases []string, err error) {
	d := r.newDirectory()
	if err := r.lookUp(d, record); err != nil {
		return nil, err
	}
	corrected, err := r.correctionsOn(d, []rdf.Term{record})
	if err != nil {
		return nil, err
	}
	corrected = slices.DeleteFunc(corrected, func(one report.Correction) bool { return one.Action != report.Replace })
	measures, err := r.measures(d, record, nil, corrected)
	var materials []string
	for _, one := range measures {
		switch quantity := strings.ReplaceAll(one.Quantity, ",", ""); {
		case one.Verdict != counted:
		case one.isLength:
			materials = append(materials, one.material())
		case one.Unit == "":
			phrases = append(phrases, ". - "+quantity+" "+strings.ToLower(one.Type))
		default:
			phrases = append(phrases, ". - "+quantity+" "+one.Unit+one.material())
		}
	}
	// One figure cannot be shared out among several materials.
	if materials = slices.Compact(materials); len(materials) == 1 {
		phrases = append(materials, phrases...)
	}
	return phrases, err
}

// material is " of textual records", or nothing for a type that only names a unit.
func (m measure) material() string {
	label := strings.ToLower(m.Type)
	if label == "" || strings.HasPrefix(label, "linear ") || strings.HasPrefix(label, "cubic ") || strings.EqualFold(label, m.Unit) {
		return ""
	}
	return " of " + label
}
