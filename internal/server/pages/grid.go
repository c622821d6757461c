package pages

import (
	"cmp"
	"fmt"
	"net/url"
	"regexp"
	"slices"

	"github.com/ricograph/ricograph/internal/report"
)

// grid is a table as a page shows it.
type grid struct {
	Caption  string
	Headings []heading
	Rows     []gridRow
	Totals   []cell
	HasBars  bool
	// HasShares is set if the bars are parts of a total.
	HasShares bool
	// Abridged is set if the downloads have more columns.
	Abridged bool
}

type heading struct {
	Text string
	// Minor columns are left out on a narrow screen.
	Numeric, Minor bool
	// Address sorts by the column; Sorted is "ascending" or "descending" if it is sorted now.
	Address, Sorted string
	name            string
}

type gridRow struct {
	Cells []cell
	// Share is a percentage, or empty for a row with no value to draw.
	Share string
}

type cell struct {
	Text, Address, Language string
	// Outside is an address on the web, which stands in place of Address.
	Outside string
	// Tag is a literal's language or datatype.
	Tag                    string
	Numeric, Minor, IsName bool
}

func percentage(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

// gridOf lays out the table's rows from first, up to last. A title stands for its record, and links to it.
func gridOf(table *report.Table, first, last int, to links) *grid {
	column := func(name string) int {
		return slices.IndexFunc(table.Columns, func(column report.Column) bool { return column.Name == name })
	}
	title, record := column("title"), column("record")
	shown := &grid{Caption: titleOf(table.Name), HasBars: table.Bar >= 0, Rows: make([]gridRow, last-first)}
	shown.HasShares = shown.HasBars && table.Columns[table.Bar].Total != nil
	for i, described := range table.Columns {
		if i == record && title >= 0 || i != record && described.Detail {
			shown.Abridged = shown.Abridged || i != record
			continue
		}
		minor := title >= 0 && !described.Numeric && (described.Name == "source" || described.Name == "identifier")
		shown.Headings = append(shown.Headings, heading{Text: described.Heading(), Numeric: described.Numeric, Minor: minor, name: described.Name})
		for r, row := range table.Rows[first:last] {
			made := cell{Text: described.Show(row[i]), Numeric: described.Numeric, Minor: minor, IsName: row[i].IsIRI}
			if row[i].IsIRI {
				made.Text, made.Address = shortened(row[i].Text), to.to(row[i].Text)
			} else if i == title && record >= 0 && row[record].IsIRI {
				made.Text, made.Address = cmp.Or(made.Text, untitled), to.to(row[record].Text)
			}
			shown.Rows[r].Cells = append(shown.Rows[r].Cells, made)
		}
		if table.HasTotals() {
			shown.Totals = append(shown.Totals, totalOf(described, minor, shown.Totals))
		}
	}
	for r, share := range table.Shares() {
		if r >= first && r < last && table.Rows[r][table.Bar].Number != nil {
			shown.Rows[r-first].Share = percentage(share)
		}
	}
	return shown
}

// totalOf puts the word "Total" in the first column that every screen shows.
func totalOf(column report.Column, minor bool, before []cell) cell {
	switch {
	case column.Total != nil:
		return cell{Text: column.Rounded(column.Total), Numeric: true}
	case !minor && !slices.ContainsFunc(before, func(other cell) bool { return !other.Minor }):
		return cell{Text: "Total"}
	}
	return cell{Minor: minor}
}

var reportMention = regexp.MustCompile(` \(report ([\w-]+)\)`)

// note is a sentence under a table, and the report that it points to, if any.
type note struct {
	Text   string
	Report link
}

// notesOf keeps the scope in its links, so that they list what the note counts.
func notesOf(table *report.Table, scope url.Values) (notes []note) {
	for _, sentence := range table.Remarks {
		notes = append(notes, note{Text: sentence})
	}
	if table.Coverage == nil {
		return notes
	}
	for _, sentence := range table.Coverage.Notes {
		notes = append(notes, noteOf(sentence, scope))
	}
	return notes
}

func noteOf(sentence string, scope url.Values) note {
	made := note{Text: reportMention.ReplaceAllString(sentence, "")}
	if mention := reportMention.FindStringSubmatch(sentence); mention != nil {
		made.Report = link{titleOf(mention[1]), reportAddress(mention[1], scope)}
	}
	return made
}

func reportAddress(name string, parameters url.Values) string {
	return (&url.URL{Path: "/reports/" + name, RawPath: "/reports/" + url.PathEscape(name), RawQuery: parameters.Encode()}).String()
}
