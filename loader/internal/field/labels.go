package field

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/ontology/words"
)

var noteType = words.Lookup("note type")

// ForStaff reports whether the type or label of a note says that it is not for the public.
func ForStaff(label string) bool {
	found := OnlyForStaff(label)
	for _, word := range wordsOfLabel(label) {
		switch noteType(word) {
		case "staff", "maybe staff":
			found = true
		case "history":
			return false
		}
	}
	return found
}

// OnlyForStaff is ForStaff for a heading, or the label of any other field, where "Private papers" is no such mark.
func OnlyForStaff(label string) bool {
	return meaningWithout(wordsOfLabel(label), "filler") == "staff"
}

// PlainlyForStaff is OnlyForStaff for a name, where one word such as "Staff" or "Private" may be its subject.
func PlainlyForStaff(name string) bool { return len(wordsOfLabel(name)) > 1 && OnlyForStaff(name) }

// LinkForStaff reports whether a link's label, or a clause of it, is one like "Internal master" or "staff only".
func LinkForStaff(label string) bool {
	says := func(clause string) bool {
		all := wordsOfLabel(clause)
		return len(all) > 1 && meaningWithout(all, "filler", "link filler") == "staff"
	}
	clauses := strings.FieldsFunc(strings.ReplaceAll(label, " - ", ";"), func(mark rune) bool { return strings.ContainsRune("()[];:,.–—", mark) })
	return slices.ContainsFunc(clauses, says) || len(clauses) > 1 && says(label)
}

// SaysClosed reports whether a label says "closed", and nothing more.
func SaysClosed(label string) bool { return meaningWithout(wordsOfLabel(label), "filler") == "closed" }

// meaningWithout gives the meaning of what is left of a label without some kinds of word. It overwrites the label.
func meaningWithout(label []string, kinds ...string) string {
	telling := slices.DeleteFunc(label, func(word string) bool { return slices.Contains(kinds, noteType(word)) })
	if len(telling) == 0 {
		return ""
	}
	return noteType(strings.Join(telling, " "))
}

// wordsOfLabel also parts "staffNote".
func wordsOfLabel(label string) []string {
	if label == "" {
		return nil
	}
	return words.Fold(strings.ReplaceAll(strings.ToLower(label), "note", " note"))
}
