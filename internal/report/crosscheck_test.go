package report_test

import (
	"context"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// careless loses the rule for ancestors, in the query for by-holder alone.
type careless struct{ backend.Reader }

func (c careless) Query(ctx context.Context, request backend.Request) (*results.Result, error) {
	if strings.Contains(request.Text, "(no holder)") {
		request.Text = strings.ReplaceAll(request.Text, "?above rico:hasExtent", "?above rico:nothing")
	}
	return c.Reader.Query(ctx, request)
}

func TestABreakdownThatMissesTheHeadlineIsRefused(t *testing.T) {
	store := storeOf(t, described("a", "fonds", "", "5 m"), described("a", "series", "fonds", "2 m"))
	_, err := tryReport(careless{store}, "by-holder", report.Options{})
	if err == nil || !strings.Contains(err.Error(), "add up to 7, but those of linear-metres to 5") {
		t.Errorf("got %v", err)
	}
}
