package extent

import (
	"strings"

	"github.com/ricograph/ricograph/ontology"
)

// Hints are words that are evidence about a length and no part of the grammar.
// They are sought in a pass of their own, and only in statements that have a length.

// hints is a set of the meanings in the list extent-hint.
type hints uint16

const (
	hintAddition hints = 1 << iota
	hintCopy
	hintRemark
	hintElsewhere
	hintMoved
	hintRemoved
	hintFormer
	hintRemaining
	hintAmount
	hintKept
	hintAfter
	hintLost

	hintCustody = hintElsewhere | hintMoved | hintRemoved
)

var hintsByName = map[string]hints{
	"addition": hintAddition, "copy": hintCopy, "remark": hintRemark, "elsewhere": hintElsewhere, "moved": hintMoved,
	"removed": hintRemoved, "former": hintFormer, "remaining": hintRemaining, "amount": hintAmount, "kept": hintKept,
	"returned": hintElsewhere, "placed": hintMoved, "after": hintAfter, "lost": hintLost,
}

func (h hints) has(others hints) bool { return h&others != 0 }

// withAfter settles whether an "after" tells what remains.
func (h hints) withAfter(tells bool) hints {
	if h.has(hintAfter) && tells {
		h |= hintRemaining
	}
	return h &^ hintAfter
}

// hintEntry is what a sequence of folded words hints at. continues is true if a longer one begins with it.
type hintEntry struct {
	hints
	languages languages
	continues bool
}

var hyphensSpaced = strings.NewReplacer("-", " ")

func (l *lexicon) addHint(spelling ontology.Spelling) {
	key := fold(hyphensSpaced.Replace(strings.ToLower(spelling.Text)))
	for i := range len(key) {
		if key[i] == ' ' {
			start := l.hints[key[:i]]
			start.continues = true
			l.hints[key[:i]] = start
		}
	}
	e := l.hints[key]
	e.hints, e.languages = e.hints|hintsByName[spelling.Value], e.languages|l.habits.named(spelling.Language)
	l.hints[key] = e
}

// hintAt returns the longest hint at an index, and the index after it. A short word counts only in its own language.
func (l *lexicon) hintAt(words tokens, first int, written languages) (found hints, next int) {
	key, next := words[first].text, first+1
	for i := first; ; key += " " + words[i].text {
		e := l.hints[key]
		if e.hints != 0 && (len(key) > shortForeignWord || e.languages.meets(written)) {
			found, next = e.hints, i+1
		}
		if i++; words.at(i).isAnyOf("-'") {
			i++
		}
		if !e.continues || words.at(i).kind != wordToken {
			break
		}
	}
	switch {
	case found == hintMoved:
		// The next words may say where to.
		next = first + 1
	case found == hintRemaining && next == first+1 && len(words[first].text) <= shortForeignWord && words.at(next).kind != numeralToken:
		// "Now" says what is left only just before a figure.
		found = 0
	}
	return found, next
}

// attachHints gives each phrase the hints in its share of the statement.
func (l *lexicon) attachHints(s *statement, words tokens) {
	var owner *phrase
	var outer []*phrase
	// loose are the hints after a semicolon or a break, which may be the label of the next phrase.
	var loose hints
	ahead, parted := s.phrases, false
	for i := 0; i < len(words); i++ {
		t := &words[i]
		if t.opens() {
			outer = append(outer, owner)
		}
		for ; len(ahead) > 0 && ahead[0].start <= t.start; ahead = ahead[1:] {
			ahead[0].hints |= loose
			owner, parted, loose = ahead[0], false, 0
		}
		switch {
		case t.closes() && len(outer) > 0:
			if outer[len(outer)-1] != nil {
				owner = outer[len(outer)-1]
			}
			outer = outer[:len(outer)-1]
		case (t.kind == breakToken || t.is(";") || t.is(".")) && owner != nil && t.start >= owner.to:
			parted, loose = true, 0
		case t.kind == wordToken:
			found, next := l.hintAt(words, i, s.written|s.claimed)
			// "8 m after" anything but a date is what is left.
			found = found.withAfter(owner != nil && words.at(i-1).end == owner.to && words.at(next).kind != numeralToken)
			if i = next - 1; owner == nil || parted {
				loose |= found
			} else {
				owner.hints |= found
			}
			if owner != nil && endsSentence(&words[i], words.at(i+1), owner) {
				parted, loose = true, 0
			}
		}
	}
}

// endsSentence tells a full stop from an abbreviation's, after a phrase.
func endsSentence(word, next *token, owner *phrase) bool {
	return word.dotted && next.capital && (word.end == owner.to || word.end > owner.to && len(word.text) > longestCode)
}

// readLabel notes what a statement's label says, in any language.
func (l *lexicon) readLabel(s *statement, work *workspace) {
	if s.Label == "" || len(s.Label) > longestTag {
		return
	}
	words := work.scan(s.Label)
	for i := 0; i < len(words); {
		var found hints
		found, i = l.hintAt(words, i, s.written|s.claimed)
		s.labelHints |= found.withAfter(words.at(i).kind == wordToken)
	}
	words, _ = l.classify(words, s.claimed)
	s.unknownLabel = s.labelHints == 0
	for i := range words {
		if t := &words[i]; t.noun != nil || t.unit != nil || t.kind == numeralToken || t.has(roleHolding|roleExtent|roleTotal|roleQualifier|roleLinear|roleDimension) {
			s.unknownLabel = false
		}
		if len(words[i].text) > shortWord {
			s.label |= words[i].roles
		}
	}
	for _, p := range s.phrases {
		p.hints |= s.labelHints &^ (hintRemark | hintAmount)
		if p.parent() == nil {
			p.notes |= s.label & roleTotal
		}
		if p.isLength() && s.label.has(roleLinear) && !p.notes.has(roleDimension) {
			p.notes |= roleLinear
		}
	}
}

// namesOnlyFilm is true of "16mm film, silent", and false of "films and photographs".
func (l *lexicon) namesOnlyFilm(text string, claimed languages, work *workspace) bool {
	words, _ := l.classify(work.scan(text[:min(len(text), longestTag)]), claimed)
	film := false
	for i := range words {
		t := &words[i]
		if t.noun != nil && t.noun.Form != woundForm && t.plural {
			return false
		}
		gauge := false
		if unit := words.at(i + 1).unit; t.kind == numeralToken && unit != nil {
			gauge = isGauge(product(firstDecimal(readNumeral(t.text, notation{}).value, zero), unit.Factor))
		}
		// "Super 8" has no unit.
		gauge = gauge || t.text == "8" && words.at(i-1).has(roleReference)
		film = film || gauge || t.noun != nil && t.noun.Form == woundForm
	}
	return film
}
