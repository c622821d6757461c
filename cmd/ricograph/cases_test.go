package main

import (
	"encoding/json"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/report"
)

// TestCases loads each case of testdata/cases into a new store, and holds the total against its label.
func TestCases(t *testing.T) {
	for _, kind := range []string{"totals", "formats"} {
		folder := filepath.Join("../../testdata/cases", kind)
		table, err := os.ReadFile(filepath.Join(folder, "cases.tsv"))
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
			cells := strings.Split(line, "\t")
			path, flags, metres, accept, why := cells[0], strings.Fields(cells[1]), json.Number(cells[2]), cells[3], cells[4]
			t.Run(kind+"/"+path, func(t *testing.T) {
				t.Parallel()
				store := t.TempDir()
				runIn(t, store, append([]string{"load", filepath.Join(folder, path)}, flags...)...)
				checkTotal(t, store, exactly(t, metres), accept, why)
			})
		}
	}
}

func checkTotal(t *testing.T, store string, want *big.Rat, accept, why string) {
	headline, total := reportOf(t, store, "linear-metres"), new(big.Rat)
	for _, row := range headline.Rows {
		total.Add(total, exactly(t, row.LinearMetres))
	}
	var stakes []*big.Rat
	if accept == "or-doubt" {
		for _, row := range reportOf(t, store, "doubts").Rows {
			stakes = append(stakes, exactly(t, row.MetresAtStake))
		}
	}
	if !reaches(total, want, stakes) {
		t.Errorf("the total is %s with %v at stake, want %s (%s): %s", total.FloatString(4), stakes, want.FloatString(4), accept, why)
	}
	if left := headline.Coverage; accept == "no-doubt" && left.OpenDoubts+left.SeeminglyDuplicated+left.WithoutShelfLength > 0 {
		t.Errorf("a false alarm in %q: %s", left.Notes, why)
	}
}

// reaches reports whether total becomes want by adding some of the stakes.
func reaches(total, want *big.Rat, stakes []*big.Rat) bool {
	if len(stakes) == 0 {
		return total.Cmp(want) == 0
	}
	return reaches(total, want, stakes[1:]) || reaches(new(big.Rat).Add(total, stakes[0]), want, stakes[1:])
}

func exactly(t *testing.T, number json.Number) *big.Rat {
	value, isNumber := new(big.Rat).SetString(number.String())
	if !isNumber {
		t.Fatalf("%q is no number", number)
	}
	return value
}

type printedReport struct {
	Rows     []struct{ LinearMetres, MetresAtStake json.Number }
	Coverage report.Coverage
}

func reportOf(t *testing.T, store, name string) (printed printedReport) {
	if err := json.Unmarshal(runIn(t, store, "report", name, "--format", "json"), &printed); err != nil {
		t.Fatal(err)
	}
	return printed
}

func runIn(t *testing.T, store string, arguments ...string) []byte {
	var complaints strings.Builder
	command := exec.CommandContext(t.Context(), "ricograph", slices.Concat(arguments, []string{"--store", store})...)
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", arguments[0], err, &complaints)
	}
	return output
}
