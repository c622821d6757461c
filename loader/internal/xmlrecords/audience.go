package xmlrecords

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
	"github.com/ricograph/ricograph/ontology/words"
)

// Audience is who an element of EAD or EAC-CPF is for. Any other value than the two named is as written, and is not public.
type Audience string

// The audiences that the standards have.
const (
	Public   Audience = ""
	Internal Audience = "internal"
)

// blank is the audience of a status that is there and empty.
const blank Audience = " "

var statusMeaning = words.Lookup("status")

// AudienceOf reads an element's own mark. ArchivesSpace has written it with XLink's prefix.
func AudienceOf(element *xmlstream.Node) (audience Audience) {
	for written := range element.Attributes("audience") {
		switch {
		case strings.EqualFold(written, string(Internal)):
			return Internal
		case written != "" && !strings.EqualFold(written, "external") && !strings.EqualFold(written, "public"):
			audience = Audience(written)
		}
	}
	return audience
}

// IsWithheld reports whether an element has EAD's or MODS's mark against publishing it.
func IsWithheld(element *xmlstream.Node) bool {
	for value := range element.Attributes("shareable") {
		if value != "" && !strings.EqualFold(value, "yes") {
			return true
		}
	}
	return AudienceOf(element) != Public
}

// AudienceByGivenStatus is AudienceByStatus for a field that is there, so that a blank is unknown.
func AudienceByGivenStatus(written string) Audience {
	if written == "" {
		return blank
	}
	return AudienceByStatus(written)
}

// AudienceByStatus reads a publication status.
func AudienceByStatus(written string) Audience {
	switch meaning := statusMeaning(written); {
	case meaning == "internal":
		return Internal
	case (meaning == "public" || strings.EqualFold(written, "approved")) && !strings.Contains(written, "?"):
		return Public
	}
	return Audience(written)
}

// And is the narrower of two audiences.
func (a Audience) And(other Audience) Audience {
	if other == Internal {
		return Internal
	}
	return cmp.Or(a, other)
}

// Mark gives a whole record the audience.
func (a Audience) Mark(record *loader.Record) {
	if a == Internal {
		record.Internal = true
	} else {
		field.Add(&record.Statuses, string(a))
	}
}

// Part returns where in a record the fields for the audience go.
func (a Audience) Part(record *loader.Record) *loader.Record {
	switch a {
	case Public:
		return record
	case Internal:
		return field.Hidden(record)
	}
	return field.Private(record)
}
