package report

import (
	"context"
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
)

// unitTypes are the ExtentTypes of lengths that name nothing but their unit.
var unitTypes = []string{"Linear metres", "Linear feet", "Linear inches"}

// mostlyUnits is the share of the headline in unitTypes at which its rows say nothing.
const mostlyUnits = 0.9

func (c *Coverage) pointToMaterials(table *Table) {
	if table.Name != Headline().Name {
		return
	}
	share := 0.0
	for i, part := range table.Shares() {
		if slices.Contains(unitTypes, table.Rows[i][0].Text) {
			share += part
		}
	}
	if share >= mostlyUnits {
		c.note("These types are units, and do not say what kind of material is held (report by-material).")
	}
}

func (c *Coverage) addVolume(ctx context.Context, store backend.Reader, options Options) error {
	if !options.survey.has("HasVolumes") {
		return nil
	}
	rows, err := lookUp(ctx, store, "volume-left-out", placeholdersFor(options))
	if err != nil || len(rows) == 0 {
		return err
	}
	metres := cellOf(rows[0][0]).Number
	if metres == nil || metres.IsZero() {
		return nil
	}
	feet := new(apd.Decimal)
	_, err = rounding.Quo(feet, metres, cubicMetresPerFoot)
	c.note("Measured by volume, and in no stated length: %s cubic metres, or %s cubic feet (report cubic).", display.Fixed(metres, 2), display.Fixed(feet, 2))
	return err
}
