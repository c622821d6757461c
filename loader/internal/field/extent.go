package field

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
)

const numberWords = `one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve`

var (
	// quantity matches a leading number, range or size that no unit follows, such as "ca. 2,5",
	// "12 x 40" or the start of "12 in 24 boxes". A playing time such as 01:20 is none.
	quantity = regexp.MustCompile(`(?i)^((?:(?:ca?|circa|approx|approximately|about|over|under|(?:less|more) than|env|environ|etwa|aprox)\.?\s*)?` +
		`(?:[~<>\[]?\.?\d(?:[\d\pZ.,'/x×½¼¾–-]*[\d½¼¾])?\]?|[½¼¾]|` + numberWords + `))(\.?|\s*[(;].*|\s*:(?:\D.*)?| in \d+ \pL{3}.*)$`)
	numberWord = regexp.MustCompile(`(?i)^(?:` + numberWords + `)\s`)
	// shelfUnit matches the units in which no single object is measured.
	shelfUnit = regexp.MustCompile(`(?i)\d\s*(?:lin(?:ear|\.)? ?(?:f[eot]|met|m\b|in|cm)|cu(?:bic|\.) ?f[eot]|m(?:ètres?|etros?|etri)? lin[ée]a|m\.l\.|lfm\b|lfd)`)
)

// LacksUnit reports whether a statement starts with a number that no unit follows.
func LacksUnit(statement string) bool {
	return !countsWord(statement) && quantity.MatchString(statement)
}

// countsWord finds "3 boxes", which is most statements, without the cost of a pattern.
func countsWord(statement string) bool {
	rest := strings.TrimLeft(statement, "0123456789.,")
	return len(rest) < len(statement) && len(rest) > 2 && rest[0] == ' ' && rest[1] != 'x' && 'a' <= rest[1] && rest[1] <= 'z' &&
		!strings.HasPrefix(rest, " in ")
}

// StartsWithNumberWord finds a quantity that has no digits, as in "Two boxes".
func StartsWithNumberWord(statement string) bool { return numberWord.MatchString(statement) }

// WithUnit puts a unit that a format keeps apart after a statement's number, unless a word is there already.
func WithUnit(statement, unit string) string {
	if unit == "" {
		return statement
	}
	match := quantity.FindStringSubmatch(statement)
	if match == nil {
		return statement
	}
	return match[1] + " " + strings.ReplaceAll(unit, "_", " ") + match[2]
}

// Dimensions is the statement for a field that holds an object's size. Cataloguers also put
// "0.5 linear feet" there, which then counts unless the extent has a shelf length of its own.
func Dimensions(written string) loader.Statement {
	shelved := shelfUnit.MatchString(written)
	return loader.Statement{Text: written, Dimensions: !shelved, Restates: shelved}
}

// StatesShelving reports whether a statement has a unit in which no single object is measured.
func StatesShelving(statement loader.Statement) bool { return shelfUnit.MatchString(statement.Text) }

// setTypes are the keys of the types and genres that make a record a set.
var setTypes = []string{
	"collection", "collections", "archivalcollection", "manuscriptcollection", "fonds", "subfonds", "sousfonds", "recordgroup", "recordgrp",
	"series", "subseries", "serie", "sousserie", "dossier", "bestand", "fondo", "fundo", "coleccion",
}

// NamesSet reports whether a type or genre is a level of description above the item.
func NamesSet(kind string) bool { return slices.Contains(setTypes, text.Key(kind)) }
