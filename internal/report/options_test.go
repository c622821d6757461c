package report_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/report"
)

func bankFile(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "own.rq")
	must(0, os.WriteFile(path, []byte(text), 0o600))(t)
	return path
}

func TestScopeThatNamesNothingIsAnErrorNotZero(t *testing.T) {
	store := storeOf(t, described("harbour", "F1", "", "2 m"))
	for _, options := range []report.Options{
		{Sources: []string{"harbor"}}, {Holder: "Nobody"}, {Within: "F2"}, {Within: base + "record/harbour/F2"},
	} {
		if _, err := tryReport(store, "linear-metres", options); !errors.As(err, new(*report.NotFoundError)) {
			t.Errorf("%+v gave %v", options, err)
		}
	}
}

func TestRecordNamedTwiceMustBeToldApart(t *testing.T) {
	store := storeOf(t, described("a", "F1", "", "2 m"), described("b", "F1", "", "3 m"))
	if _, err := tryReport(store, "explain", report.Options{Within: "F1"}); err == nil || !strings.Contains(err.Error(), base+"record/b/F1") {
		t.Errorf("got %v", err)
	}
	for _, options := range []report.Options{{Within: "f1", Sources: []string{"b"}}, {Within: base + "record/b/F1"}} {
		expectRows(t, columns(t, run(t, store, "explain", options), "linearMetres"), []string{"3"})
	}
}

func TestOptionThatAReportWouldIgnoreIsRefused(t *testing.T) {
	store := storeOf(t, described("a", "F1", "", "2 m"))
	bank := bankFile(t, "# tag: all\nSELECT * { ?s ?p ?o }")
	for name, options := range map[string]report.Options{
		"all": {Sources: []string{"a"}}, "digital": {Estimate: true}, "duration": {Feet: true}, "explain": {},
	} {
		if _, err := tryReport(store, name, options, bank); !errors.As(err, new(*report.OptionError)) {
			t.Errorf("%s with %+v gave %v", name, options, err)
		}
	}
}

func TestNamesStayTextInAQuery(t *testing.T) {
	const hostile = "\" } {{.Holder}} \\u0022 #\n>"
	record := described(hostile, hostile, "", "2 m")
	record.Holder = hostile
	store := storeOf(t, record, described("other", "F2", "", "5 m"))
	table := run(t, store, "linear-metres", report.Options{Sources: []string{hostile}, Holder: hostile, Within: hostile})
	expectRows(t, columns(t, table, "linearMetres"), []string{"2"})
}

func TestOwnBank(t *testing.T) {
	store := storeOf(t, described("a", "F1", "", "2 m"), described("a", "F2", "", "5 m"), described("a", "7", "", "9 m"))
	bank := bankFile(t, "\ufeff# tag: over\r\n# Lengths over a threshold.\r\n# total: metres\r\n"+
		"SELECT ?metres {\r\n  # a comment\r\n  ?r rico:title ?t ; rico:hasExtent/rg:linearMetres ?metres\r\n"+
		"  FILTER (?metres > {{.Least}} && STR(?t) != {{.Except}})\r\n}\r\n")
	parameters := []report.Parameter{{Name: "Least", Value: "2.5"}, {Name: "Except", Value: `"7"`}}
	table := must(tryReport(store, "over", report.Options{Parameters: parameters}, bank))(t)
	expectRows(t, columns(t, table, "metres"), []string{"5"})
	if total := table.Columns[0].Total; total == nil || total.String() != "5" {
		t.Errorf("the total is %v", total)
	}
	if _, err := tryReport(store, "over", report.Options{}, bank); err == nil || !strings.Contains(err.Error(), "--param Least=") {
		t.Errorf("without its parameter: %v", err)
	}
}

func TestBadBankIsRefusedWithItsPlace(t *testing.T) {
	for text, want := range map[string]string{
		"":                             "own.rq: no queries",
		"\nSELECT * {}":                "own.rq: line 2: a query must follow",
		"# tag: a\nASK {}\n# tag: a":   "own.rq: line 3: a tag needs a name",
		"\n# tag: a\nASK { {{.X }":     "own.rq: line 2: template",
		"# tag: linear-metres\nASK {}": "already a report named",
	} {
		if _, err := report.OpenBank(bankFile(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
}

func TestFeetAndLimitKeepTheTotalWhole(t *testing.T) {
	store := storeOf(t, described("a", "F1", "", "10 linear feet"), described("a", "F2", "", "1 m"))
	table := run(t, store, "collections", report.Options{Feet: true, Limit: 1})
	expectRows(t, columns(t, table, "linearFeet"), []string{"10"})
	if total := table.Columns[table.Bar].Total.Text('f'); total != "13.280839895" || table.Omitted != 1 {
		t.Errorf("the total is %s, with %d rows omitted", total, table.Omitted)
	}
}
