package field

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

// Departure is a set of the ways in which a text may say that material has left.
type Departure []string

// The hints that tell of a departure, by where they stand.
var (
	// InHistory leaves out "in the possession of", which there tells of the past.
	InHistory = Departure{"removed", "returned"}
	InNote    = Departure{"removed", "returned", "elsewhere"}
	// InPlace is for a location or a status, where "transferred to" is not about the material's arrival.
	InPlace = Departure{"removed", "returned", "elsewhere", "moved"}
)

var hintMeaning, subjectMeaning = words.Lookup("extent-hint"), words.Lookup("extent-subject")

// Doubt asks about a record if one of the texts opens with such words, perhaps after "This collection has been".
func (d Departure) Doubt(record *loader.Record, texts ...string) []loader.Doubt {
	const mostBytes = 80
	if len(record.Extents) == 0 {
		return nil
	}
	for _, text := range texts {
		opening := strings.Fields(strings.ToValidUTF8(text[:min(len(text), mostBytes)], ""))
		subject, _ := longestOpening(opening, subjectMeaning)
		// German has the year before its verb.
		if opening = opening[subject:]; subject > 0 && len(opening) > 0 && hasYear(opening[0]) {
			opening = opening[1:]
		}
		size, meaning := longestOpening(opening, hintMeaning)
		// "The collection was retained by the family" is about the past.
		if slices.Contains(d, meaning) && (subject == 0 && (size > 1 || !describesNext(opening)) || subject > 0 && slices.Contains(InHistory, meaning)) {
			return []loader.Doubt{{
				Kind: loader.MayHaveLeft, Statement: record.Extents[0].Text, LeftOut: true,
				Question: "The description says “" + strings.TrimRight(strings.Join(opening[:size], " "), ".,;:") + "”. Does the archive still hold this material? It was counted.",
			}}
		}
	}
	return nil
}

// longestOpening returns the length, in words, and the meaning of the longest known phrase that opens a text.
func longestOpening(opening []string, meaningOf func(string) string) (size int, meaning string) {
	const longestHint = 4
	for size = min(len(opening), longestHint); size > 0; size-- {
		if meaning = meaningOf(strings.Join(opening[:size], " ")); meaning != "" {
			break
		}
	}
	return size, meaning
}

// describesNext is true of "Discarded drafts are in box 2" and "Destroyed: 2 m", and false of "Withdrawn by the owner" and "Destroyed 1998".
func describesNext(opening []string) bool {
	return len(opening) > 1 && !slices.ContainsFunc(opening[1:min(len(opening), 3)], hasYear) &&
		!slices.ContainsFunc(words.List("extent-word"), func(row words.Row) bool {
			return row.Meaning == "by" && slices.Contains(row.Spellings, opening[1])
		})
}

var yearInWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\b(?:19|20)\d\d\b`) })

func hasYear(word string) bool { return yearInWord().MatchString(word) }
