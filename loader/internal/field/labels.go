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
	telling := slices.DeleteFunc(wordsOfLabel(label), func(word string) bool { return noteType(word) == "filler" })
	return len(telling) > 0 && noteType(strings.Join(telling, " ")) == "staff"
}

// wordsOfLabel also parts "staffNote".
func wordsOfLabel(label string) []string {
	if label == "" {
		return nil
	}
	return words.Fold(strings.ReplaceAll(strings.ToLower(label), "note", " note"))
}
