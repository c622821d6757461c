// Package field fills the fields of a record from values as catalogues write them.
package field

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// Add appends to a field's values those that are neither empty nor a repeat of a recent one.
func Add[Value comparable](values *[]Value, more ...Value) {
	// Looking back only so far keeps a field with thousands of values from taking quadratic time.
	const recent = 64
	var empty Value
	for _, value := range more {
		if value != empty && !slices.Contains((*values)[max(0, len(*values)-recent):], value) {
			*values = append(*values, value)
		}
	}
}

// Join joins the parts that are not empty.
func Join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}

// Subdivision stands between the parts of a subject heading.
const Subdivision = " -- "

// AddHeading adds an access point, and its authority if it has one.
func AddHeading(record *loader.Record, kind loader.HeadingKind, name string, authority loader.Authority) {
	Add(Headings(record, kind), name)
	if name != "" && authority.ID != "" {
		Add(&record.Authorities, loader.Heading{Kind: kind, Name: name, Authority: authority})
	}
}

// Headings returns the field that holds a kind of heading.
func Headings(record *loader.Record, kind loader.HeadingKind) *[]string {
	return [...]*[]string{
		loader.SubjectHeading: &record.Subjects, loader.PlaceHeading: &record.Places,
		loader.GenreHeading: &record.Genres, loader.FunctionHeading: &record.Functions,
	}[kind]
}

// AddLink is Add for a link, which is empty if it has no address.
func AddLink(links *[]loader.Link, address, title string) {
	if address = strings.TrimSpace(address); address != "" {
		Add(links, loader.Link{Address: address, Title: title})
	}
}

// AddLinksIn adds the addresses that are written out in a note.
func AddLinksIn(record *loader.Record, note string) {
	for _, address := range text.Addresses(note) {
		AddLink(&record.Related, address, "")
	}
}

// Private returns the part of a record that takes fields meant for staff.
func Private(record *loader.Record) *loader.Record { return part(&record.Private) }

// Hidden returns the part of a record that takes the fields which its catalogue keeps from view.
func Hidden(record *loader.Record) *loader.Record { return part(&record.Hidden) }

func part(held **loader.Record) *loader.Record {
	if *held == nil {
		*held = &loader.Record{}
	}
	return *held
}
