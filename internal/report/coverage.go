package report

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
)

// coverageKind is what a bank's "# coverage:" line asks for. Any other value asks for unread statements alone.
type coverageKind string

const shelfCoverage coverageKind = "shelf length"

// Coverage is what a total leaves out.
type Coverage struct {
	TopLevelRecords int `json:"topLevelRecords"`
	// WithoutShelfLength have none stated at any level; PartlyMeasured only on records beneath.
	WithoutShelfLength int `json:"withoutShelfLength"`
	PartlyMeasured     int `json:"partlyMeasured"`
	UnreadStatements   int `json:"unreadStatements"`
	// WithoutQuantity are statements that give no figure, such as "Typescript". They are no failure, and get no note.
	WithoutQuantity     int `json:"withoutQuantity"`
	SeeminglyDuplicated int `json:"seeminglyDuplicated"`
	DisagreeingLengths  int `json:"disagreeingLengths"`
	OpenDoubts          int `json:"openDoubts"`
	// LeastMetres and MostMetres are the range that open doubts allow a total of shelf length, if there are any.
	LeastMetres       json.Number `json:"leastMetres,omitempty"`
	MostMetres        json.Number `json:"mostMetres,omitempty"`
	Corrections       int         `json:"corrections"`
	LapsedCorrections int         `json:"lapsedCorrections"`
	// Notes say the same in sentences.
	Notes []string `json:"notes"`
}

func measureCoverage(ctx context.Context, store backend.Reader, options Options, kind coverageKind, table *Table) (*Coverage, error) {
	values := placeholdersFor(options)
	rows, err := rowsOf(ctx, store, named(builtIn().reports, "coverage"), values)
	if err != nil {
		return nil, fmt.Errorf("coverage: %w", err)
	}
	if len(rows) != 1 {
		return nil, fmt.Errorf("coverage: the store answered with %d rows, not one", len(rows))
	}
	var counts [7]int
	for i := range counts {
		if counts[i], err = strconv.Atoi(rows[0][i].Value); err != nil {
			return nil, fmt.Errorf("coverage: %w", err)
		}
	}
	tops, withOwn, withAny := counts[0], counts[1], counts[2]
	coverage := &Coverage{
		TopLevelRecords: tops, WithoutShelfLength: tops - withAny, PartlyMeasured: withAny - withOwn,
		UnreadStatements: counts[3], WithoutQuantity: counts[4], SeeminglyDuplicated: counts[5], DisagreeingLengths: counts[6],
	}
	coverage.describe(kind)
	if err := coverage.addCorrections(ctx, store, options); err != nil || kind != shelfCoverage {
		return coverage, err
	}
	coverage.pointToMaterials(table)
	if err := coverage.addVolume(ctx, store, options); err != nil {
		return nil, err
	}
	if err := coverage.addDoubts(ctx, store, options, table); err != nil || options.Within == "" {
		return coverage, err
	}
	if rows, err = lookUp(ctx, store, "covering", values); len(rows) > 0 {
		coverage.note("In a wider total, the shelf length of %q stands for this record.", rows[0][0].Value)
	}
	return coverage, err
}

func (c *Coverage) note(format string, args ...any) {
	c.Notes = append(c.Notes, fmt.Sprintf(format, args...))
}

func (c *Coverage) describe(kind coverageKind) {
	if kind == shelfCoverage {
		c.note("Coverage: %s of %s with a shelf length; %s with none (report collections).",
			display.Integer(c.TopLevelRecords-c.WithoutShelfLength), display.Count(c.TopLevelRecords, "top-level record"),
			display.Integer(c.WithoutShelfLength))
		if c.PartlyMeasured > 0 {
			c.note("Measured only at lower levels, so perhaps not in full: %s.", display.Count(c.PartlyMeasured, "top-level record"))
		}
	}
	if c.UnreadStatements == 0 {
		c.note("Not read: 0 statements.")
	} else {
		c.note("Not read: %s (report unread).", display.Count(c.UnreadStatements, "statement"))
	}
	if kind == shelfCoverage && c.DisagreeingLengths > 0 {
		c.note("With shelf lengths that disagree: %s (report discrepancies).", display.Count(c.DisagreeingLengths, "record"))
	}
	if c.SeeminglyDuplicated > 0 {
		c.note("Seemingly loaded more than once, and counted each time: %s (report duplicates).",
			display.Count(c.SeeminglyDuplicated, "top-level record"))
	}
}
