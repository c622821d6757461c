package report_test

import (
	"cmp"
	"flag"
	"maps"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
)

// sums holds the non-zero totals, by the text of a row's key column.
type sums map[string]*big.Rat

func (s sums) add(key string, amount *big.Rat) {
	if amount.Sign() != 0 {
		s[key] = new(big.Rat).Add(cmp.Or(s[key], new(big.Rat)), amount)
	}
}

// trial is a random archive, and a report's scope within it.
type trial struct {
	t       *rapid.T
	units   []*unit
	store   *memoryStore
	options report.Options
	in      scope
}

func drawTrial(t *rapid.T) *trial {
	trial := &trial{t: t, units: drawUnits(t)}
	var records []loader.Record
	for _, u := range rapid.Permutation(trial.units).Draw(t, "order in the files") {
		records = append(records, u.record)
	}
	trial.store = storeOf(t, records...)
	example, options := rapid.SampledFrom(trial.units).Draw(t, "example of the scope"), &trial.options
	if rapid.Bool().Draw(t, "by source") {
		options.Sources = []string{example.record.Position.File}
	}
	if rapid.Bool().Draw(t, "by holder") {
		options.Holder = example.holder()
	}
	if rapid.Bool().Draw(t, "within") {
		options.Within = example.record.ID
	}
	trial.in = func(u *unit) bool {
		return (options.Sources == nil || u.record.Position.File == options.Sources[0]) &&
			(options.Holder == "" || u.holder() == options.Holder) &&
			(options.Within == "" || u.nearest(func(u *unit) bool { return u == example }) != nil)
	}
	return trial
}

func (tr *trial) expected(family string, key func(*unit) string) sums {
	factor := func(statement string) *big.Rat {
		return rational(parser.Read([]loader.Statement{{Text: statement}}, extent.Context{})[0].Measures[0].EstimatedMetres.Text('f'))
	}
	want := sums{}
	add := func(u *unit, amount *big.Rat) { want.add(key(u), amount) }
	for _, u := range tr.units {
		if u.parent == nil && family == "estimate" {
			tr.in.visitEstimated(u, factor("1 box"), factor("1 cubic metre"), add)
		} else if u.parent == nil {
			tr.in.visitCounted(u, family, add)
		}
	}
	return want
}

func (tr *trial) compare(table *report.Table, keyColumn, column string, want sums, keep func(key string) (string, bool)) {
	got := sums{}
	for _, row := range columns(tr.t, table, keyColumn, column) {
		if key, kept := keep(row[0]); kept && row[1] != "" {
			got.add(key, rational(row[1]))
		}
	}
	if !maps.EqualFunc(got, want, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 }) {
		tr.t.Fatalf("%s %+v: %s by %s is %v, want %v", table.Name, tr.options, column, keyColumn, got, want)
	}
}

func eachKey(key string) (string, bool) { return key, true }
func allKeys(string) (string, bool)     { return "all", true }
func inAll(*unit) string                { return "all" }

func (tr *trial) topOf(u *unit) string { return tr.in.top(u).record.ID }

func creatorsOf(u *unit) []loader.Agent {
	if credited := u.nearest(func(u *unit) bool { return u.record.Creators != nil }); credited != nil {
		return credited.record.Creators
	}
	return []loader.Agent{{Name: "(no creator)"}}
}

func creatorOf(u *unit) string {
	if creators := creatorsOf(u); len(creators) == 1 {
		return creators[0].Name
	}
	return "(several creators)"
}

func decadeOf(u *unit) string {
	if dated := u.nearest(func(u *unit) bool { return u.record.Dates != nil }); dated != nil {
		return dated.record.Dates[0].Begin[:3] + "0s"
	}
	return "undated"
}

func levelOf(u *unit) string {
	if u.record.Level != "Item" && u.nearest(func(u *unit) bool { return u.record.Level == "Item" }) != nil {
		return "Part"
	}
	return u.record.Level
}

func (tr *trial) checkLengths() {
	for _, breakdown := range []struct {
		report, column string
		key            func(*unit) string
		keep           func(string) (string, bool)
	}{
		{"linear-metres", "extentType", inAll, allKeys},
		{"collections", "identifier", tr.topOf, eachKey},
		{"largest", "identifier", tr.topOf, eachKey},
		{"by-holder", "holder", func(u *unit) string { return cmp.Or(u.holder(), "(no holder)") }, eachKey},
		{"by-level", "level", levelOf, eachKey},
		{"by-creator", "creator", creatorOf, eachKey},
		{"by-decade", "decade", decadeOf, eachKey},
	} {
		options := tr.options
		options.Estimate = rapid.Bool().Draw(tr.t, "estimate")
		table := run(tr.t, tr.store, breakdown.report, options)
		tr.compare(table, breakdown.column, "linearMetres", tr.expected("length", breakdown.key), breakdown.keep)
		if options.Estimate {
			tr.compare(table, breakdown.column, "estimatedMetres", tr.expected("estimate", breakdown.key), breakdown.keep)
		}
	}
	shared := sums{}
	for id, metres := range tr.expected("length", func(u *unit) string { return u.record.ID }) {
		creators := creatorsOf(tr.units[slices.IndexFunc(tr.units, func(u *unit) bool { return u.record.ID == id })])
		for i := 0; i < len(creators) && len(creators) > 1; i++ {
			shared.add(creators[i].Name, metres)
		}
	}
	tr.compare(run(tr.t, tr.store, "by-creator", tr.options), "creator", "sharedMetres", shared, eachKey)
	if tr.options.Within != "" {
		byRecord := tr.expected("length", func(u *unit) string { return u.record.ID })
		tr.compare(run(tr.t, tr.store, "explain", tr.options), "identifier", "linearMetres", byRecord, eachKey)
	}
}

func (tr *trial) checkOtherFamilies() {
	types := run(tr.t, tr.store, "extent-types", tr.options)
	for family, label := range map[string]string{"Boxes": "Boxes", "Photographs": "Photographs", "volume": "Cubic metres"} {
		only := func(key string) (string, bool) { return "all", strings.EqualFold(key, label) }
		tr.compare(types, "extentType", "quantity", tr.expected(family, inAll), only)
	}
	digital := run(tr.t, tr.store, "digital", tr.options)
	tr.compare(digital, "identifier", "bytes", tr.expected("bytes", tr.topOf), eachKey)
	tr.compare(digital, "identifier", "files", tr.expected("Digital files", tr.topOf), eachKey)
	tr.compare(run(tr.t, tr.store, "duration", tr.options), "identifier", "seconds", tr.expected("seconds", tr.topOf), eachKey)
}

func (tr *trial) checkCoverage() {
	var tops, without, partly, unread int
	for _, u := range tr.units {
		if tr.in(u) {
			unread += u.unread
		}
		if tr.in.top(u) != u {
			continue
		}
		if tops++; !tr.in.statesLength(u) {
			without++
		} else if u.amounts["length"] == nil {
			partly++
		}
	}
	table := run(tr.t, tr.store, "collections", tr.options)
	got := []int{
		len(table.Rows), table.Coverage.TopLevelRecords, table.Coverage.WithoutShelfLength,
		table.Coverage.PartlyMeasured, table.Coverage.UnreadStatements,
	}
	if want := []int{tops, tops, without, partly, unread}; !slices.Equal(got, want) {
		tr.t.Fatalf("%+v: rows and coverage are %v, want %v", tr.options, got, want)
	}
}

func TestReportsAgreeWithPlainRecursion(t *testing.T) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		must(0, seed.Value.Set("1887"))(t)
	}
	rapid.Check(t, func(t *rapid.T) {
		trial := drawTrial(t)
		trial.checkLengths()
		trial.checkOtherFamilies()
		trial.checkCoverage()
	})
}
