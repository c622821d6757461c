package extent

import (
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// This stage makes one token of each number, however many pieces it is written in:
// "1 250", "2 1/2", "two and a half", "[ca. 300]".

type numberReader struct {
	tokens
	style notation
}

func joinNumbers(words tokens, style notation, buffer tokens) tokens {
	r := numberReader{words, style}
	joined := buffer[:0]
	for i := 0; i < len(words); {
		current := words[i]
		n, next := r.decorated(i)
		if next > i {
			current = token{kind: numberToken, start: current.start, end: words[next-1].end, glued: current.glued, number: n}
		} else if next = i + 1; current.kind == numeralToken {
			current.kind = clockToken
			current.number, _ = readClock(current.text)
		}
		joined, i = append(joined, current), next
	}
	return markAsides(joined)
}

// decorated reads a number with what may surround it: "[6]", "100+", "three (3)", "434 [i.e. 443]".
func (r numberReader) decorated(i int) (number, int) {
	if t := r.at(i); t.kind != numeralToken && !t.opens() && !t.is("<") && !t.has(roleNumber|roleArticle|roleMultiplier|roleFraction) {
		return number{}, i
	}
	if n, next := r.inBrackets(i); next > i {
		return n, next
	}
	// MARC puts a figure that may yet change in angle brackets: "<4> linear ft."
	if after := r.at(i + 3); r.at(i).is("<") && r.at(i+2).is(">") && r.at(i+1).kind == numeralToken && (after.has(roleLinear) || after.unit != nil || after.noun != nil) {
		n, _ := r.digits(i + 1)
		n.approximate = true
		return n, i + 3
	}
	n, next := r.plain(i)
	if next == i {
		return n, i
	}
	if again, after := r.inBrackets(next); after > next {
		if r.at(next+1).has(roleEquals) || n.spelled || r.at(next+1).kind == wordToken && again.spelled {
			again.bracketed = false
			return again, after
		}
	}
	// "Une centaine de photographies" is about a hundred of them.
	if last := r.at(next - 1); last.has(roleMultiplier) {
		n.approximate = last.has(roleApproximately)
		if r.at(next).has(roleOf) {
			next++
		}
	}
	if mark := r.at(next); mark.is("?") || mark.is("+") && mark.glued && r.at(next+1).kind == wordToken {
		n.approximate, n.year = true, n.year && mark.is("?")
		next++
	}
	return n, next
}

func (r numberReader) inBrackets(i int) (number, int) {
	if !r.at(i).opens() {
		return number{}, i
	}
	first := i + 1
	if r.at(first).has(roleApproximately | roleEquals) {
		if first++; r.at(first).is(",") {
			first++
		}
	}
	n, next := r.plain(first)
	n.approximate, n.bracketed = r.at(i+1).has(roleApproximately), true
	if next > first && r.at(next).is("?") {
		n.approximate = true
		next++
	}
	if next == first || n.article || !r.at(next).closes() {
		return number{}, i
	}
	return n, next + 1
}

func (r numberReader) plain(i int) (number, int) {
	if n, next := r.fraction(i); next > i {
		return n, next
	}
	n, next := r.digits(i)
	if next == i {
		n, next = r.words(i)
	}
	if next == i || n.value == nil {
		return n, next
	}
	if !n.spelled && r.multiplies(next) {
		return number{value: trimmed(product(n.value, decimalOf(r.at(next).value)))}, next + 1
	}
	partAt := next
	if r.at(next).has(roleAnd) || r.at(next).is("-") && r.at(next).glued {
		partAt++
	}
	part, after := r.fraction(partAt)
	if after == partAt || n.value.Exponent != 0 || n.year || r.namesSize(after, n) {
		return n, next
	}
	part.value = sum(n.value, part.value)
	return part, after
}

// namesSize finds the unit and noun that make "2 1/4-inch tapes" two tapes.
func (r numberReader) namesSize(i int, count number) bool {
	if r.at(i).is("-") {
		i++
	}
	unit, noun := r.at(i), r.at(i+1)
	return (unit.has(roleInch) || unit.unit != nil && unit.singular || unit.is(`"`)) && (noun.plural || count.isOne()) && noun.noun != nil && noun.noun.Form == woundForm
}

// multiplies tells the English "3 dozen maps" from the Dutch "3 dozen", which is three boxes.
func (r numberReader) multiplies(i int) bool {
	return r.at(i).has(roleMultiplier) && (r.at(i).noun == nil || r.at(i+1).kind == wordToken)
}

// digits reads a numeral, with any further groups of thousands after spaces.
func (r numberReader) digits(i int) (number, int) {
	text := r.at(i).text
	if r.at(i).kind != numeralToken {
		return number{}, i
	}
	if _, isClock := readClock(text); isClock {
		return number{}, i
	}
	next := i + 1
	for len(text) <= mostDigits && len(r.at(i).text) <= 3 && r.continuesThousands(next) && !r.at(i-1).has(roleReference) {
		text += " " + r.at(next).text
		next++
	}
	return readNumeral(text, r.style), next
}

// continuesThousands is true of the 250 in "1 250 photographs", and false of the 100 in "2 100-foot reels".
func (r numberReader) continuesThousands(i int) bool {
	group, before, after := r.at(i), r.at(i-1), r.at(i+1)
	if group.kind != numeralToken || !allDigits(before.text) || len(group.text) < 3 || !allDigits(group.text[:3]) ||
		len(group.text) > 3 && !strings.ContainsAny(group.text[3:4], ".,") {
		return false
	}
	if group.text[0] == '0' {
		return true
	}
	noun := r.at(i + 2).noun
	sized := after.unit != nil && !after.has(roleLinear) && noun != nil && noun.Form != materialForm
	return !sized && !after.has(roleBy|roleTechnical) && (!after.is("-") || !after.glued) && !after.is("/")
}

// fraction reads "1/2", "½", "half a" or "three quarters".
func (r numberReader) fraction(i int) (number, int) {
	first := r.at(i)
	if first.kind == numeralToken {
		numerator, denominator, vulgar := strings.Cut(first.text, "/")
		next := i + 1
		if !vulgar && r.at(i+1).is("/") && r.at(i+2).kind == numeralToken && !r.at(i+3).is("/") && !r.at(i-1).is("/") {
			denominator, next = r.at(i+2).text, i+3
		}
		if n, ok := readFraction(numerator, denominator); ok {
			return n, next
		}
		return number{}, i
	}
	times, next := one, i
	if first.has(roleArticle | roleNumber) {
		times, next = decimalOf(first.value), r.afterHyphen(i+1)
	}
	if !r.at(next).has(roleFraction) || r.at(i-1).kind == numeralToken {
		return number{}, i
	}
	n := number{value: product(times, decimalOf(r.at(next).value)), spelled: true}
	if n.value.Cmp(one) >= 0 {
		return number{}, i
	}
	if next++; r.at(next).has(roleOf) && r.at(next+1).has(roleArticle) {
		next++
	}
	if r.at(next).has(roleArticle) {
		next++
	}
	// Only a unit or a noun makes "half" a number: "half bound" is not one.
	if after := r.at(r.afterHyphen(next)); after.unit == nil && after.noun == nil && !after.has(roleLinear) {
		return number{}, i
	}
	return n, next
}

// words reads "twenty-five", "two hundred and six" or "a dozen".
func (r numberReader) words(i int) (number, int) {
	if r.at(i).has(roleArticle) && !r.multiplies(i+1) {
		return number{value: one, spelled: true, article: true}, i + 1
	}
	thousands, rest := zero, zero
	// room is the bound on what may yet be added: after "twenty" only units, after "hundred" tens too.
	var room *apd.Decimal
	next := i
	for at := i; at < i+mostDigits; {
		word := r.at(at)
		if !word.has(roleNumber|roleArticle) && !r.multiplies(at) {
			break
		}
		value := decimalOf(word.value)
		switch {
		case !word.has(roleMultiplier) && (room != nil && value.Cmp(room) >= 0 || word.has(roleArticle) && at > i && r.at(at-1).has(roleAnd) && r.at(at+1).has(roleFraction)):
			return number{value: sum(thousands, rest), spelled: true}, next
		case !word.has(roleMultiplier):
			rest, room = sum(rest, value), roomAfter(value)
		case value.NumDigits() > 3:
			thousands, rest, room = sum(thousands, product(atLeastOne(rest), value)), zero, value
		default:
			rest, room = product(atLeastOne(rest), value), value
		}
		next = at + 1
		if at = r.afterHyphen(next); r.at(at).has(roleAnd) {
			at++
		}
	}
	return number{value: sum(thousands, rest), spelled: true}, next
}

func roomAfter(value *apd.Decimal) *apd.Decimal {
	reduced, zeros := new(apd.Decimal).Reduce(value)
	if reduced.IsZero() || value.Cmp(apd.New(20, 0)) < 0 {
		return zero
	}
	// French counts on to nineteen from sixty and eighty.
	if text := value.String(); text == "60" || text == "80" {
		return apd.New(20, 0)
	}
	return apd.New(1, int32(zeros))
}

func atLeastOne(x *apd.Decimal) *apd.Decimal {
	if x.IsZero() {
		return one
	}
	return x
}

// markAsides drops each pair of brackets that holds no number, and marks the words between them.
func markAsides(all tokens) tokens {
	kept := all[:0]
	opened := -1
	for _, t := range all {
		switch {
		case t.opens():
			opened = len(kept)
		case t.closes() && opened >= 0:
			kept = append(kept[:opened], kept[opened+1:]...)
			for i := opened; i < len(kept); i++ {
				kept[i].aside, kept[i].glued = true, kept[i].glued && i > opened
			}
			opened = -1
			continue
		case t.kind != wordToken && t.kind != markToken:
			opened = -1
		}
		kept = append(kept, t)
	}
	return kept
}
