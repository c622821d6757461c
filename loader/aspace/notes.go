package aspace

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// note is a note of one part or several, or one of those parts.
type note struct {
	Model     string     `json:"jsonmodel_type"`
	Type      string     `json:"type"`
	Publish   flag       `json:"publish"`
	Content   values     `json:"content"`
	Label     value      `json:"label"`
	Items     []listItem `json:"items"`
	Subnotes  []note     `json:"subnotes"`
	Inherited *reference `json:"_inherited"`
}

// listItem is an entry of a list, a chronology or an index, as a line.
type listItem struct{ line string }

func (l *listItem) UnmarshalJSON(content []byte) error {
	var entry struct {
		Label  value  `json:"label"`
		Date   value  `json:"event_date"`
		Value  value  `json:"value"`
		Events values `json:"events"`
	}
	var err error
	if content[0] == '{' {
		err = json.Unmarshal(content, &entry)
	} else {
		err = json.Unmarshal(content, &entry.Value)
	}
	l.line = field.Join(": ", line(cmp.Or(entry.Label, entry.Date)), strings.Join(paragraphs(values{entry.Value}, entry.Events), "; "))
	return err
}

// noteText is what a note says, to the public or to staff.
type noteText struct{ prose, lists, addresses []string }

// isWithheld takes a missing "publish" for a no where the note's siblings are marked public.
func (n note) isWithheld(siblings []note) bool {
	return n.Publish.isNo() || n.Publish == "" && slices.ContainsFunc(siblings, func(other note) bool { return other.Publish == "true" })
}

func (n note) gather(public, hidden *noteText, withheld bool) {
	to := public
	if withheld {
		to = hidden
	}
	to.prose = append(to.prose, paragraphs(n.Content)...)
	for _, content := range n.Content {
		to.addresses = append(to.addresses, text.Addresses(string(content))...)
	}
	for _, item := range n.Items {
		field.Add(&to.lists, item.line)
	}
	for _, part := range n.Subnotes {
		part.gather(public, hidden, withheld || part.isWithheld(n.Subnotes))
	}
}

// addNotes hides what is unpublished. In a record that is measured, a physical description restates.
func addNotes(notes []note, record *loader.Record, measured bool) {
	for _, one := range notes {
		var public, hidden noteText
		one.gather(&public, &hidden, one.isWithheld(notes))
		one.addTo(record, public, measured)
		if len(hidden.prose)+len(hidden.lists) > 0 {
			one.addTo(field.Hidden(record), hidden, measured)
		}
	}
}

// biography is the public text of the biographical notes.
func biography(notes []note) string {
	var public, hidden noteText
	for _, one := range notes {
		if one.Type == "bioghist" && one.Inherited == nil {
			one.gather(&public, &hidden, one.isWithheld(notes))
		}
	}
	return strings.Join(public.prose, "\n")
}

func (n note) addTo(record *loader.Record, said noteText, measured bool) {
	prose, kind := strings.Join(said.prose, "\n"), cmp.Or(n.Type, strings.TrimPrefix(n.Model, "note_"))
	switch {
	case kind == "odd" && n.Inherited == nil && field.NamesExtent(line(n.Label)):
		field.Add(&record.Notes, field.Labelled(line(n.Label), prose), strings.Join(said.lists, "\n"))
	case kind != "physdesc" && kind != "dimensions":
		for _, target := range noteFields(record, kind) {
			field.Add(target, prose, strings.Join(said.lists, "\n"))
		}
	case prose == "" || n.Inherited != nil:
	case kind == "physdesc":
		record.Extents = append(record.Extents, loader.Statement{Text: prose, Restates: measured})
	default:
		record.Extents = append(record.Extents, field.Dimensions(prose))
	}
	if kind == "physloc" && prose != "" {
		record.Copies = append(record.Copies, loader.Copy{Location: text.PlainLine(prose)})
	}
	for _, address := range said.addresses {
		field.AddLink(&record.Related, address, "")
	}
}

func noteFields(record *loader.Record, kind string) []*[]string {
	switch kind {
	case "scopecontent", "abstract":
		return []*[]string{&record.ScopeAndContent}
	case "accessrestrict":
		return []*[]string{&record.AccessConditions}
	case "userestrict":
		return []*[]string{&record.UseConditions}
	case "custodhist", "acqinfo", "bioghist":
		return []*[]string{&record.History}
	case "arrangement":
		return []*[]string{&record.Notes, &record.Arrangement}
	case "accruals":
		return []*[]string{&record.Notes, &record.Accruals}
	case "physfacet", "phystech":
		return []*[]string{&record.Notes, &record.PhysicalDescription}
	}
	return []*[]string{&record.Notes}
}
