package extent

import "strings"

// measuresOf shares a statement's text out between its phrases, so that no word is lost.
func measuresOf(text string, phrases []*phrase, work *workspace) []Measure {
	if strings.TrimSpace(text) == "" {
		return nil
	}
	phrases = withoutAsides(phrases)
	switch len(phrases) {
	case 0:
		return []Measure{{Text: text, Omission: Description}}
	case 1:
		phrases[0].Text = text
		return []Measure{phrases[0].Measure}
	}
	measures := make([]Measure, len(phrases))
	end := len(text)
	for i := len(phrases) - 1; i >= 0; i-- {
		start := phrases[i].start
		if i == 0 {
			start = 0
		}
		measures[i] = phrases[i].Measure
		measures[i].Text = tidyShare(text[start:end], work)
		end = start
	}
	return measures
}

// withoutAsides drops the phrases that stay in the text of a neighbour: descriptions,
// a dimension in the middle of a clause, and all but the first of several dimensions.
func withoutAsides(phrases []*phrase) []*phrase {
	var kept []*phrase
	for _, p := range phrases {
		continues := len(kept) > 0 && (p.embedded || kept[len(kept)-1].Omission == Dimension)
		if p.Omission != Description && (p.Omission != Dimension || !continues) {
			kept = append(kept, p)
		}
	}
	return kept
}

// tidyShare takes off the punctuation and tags that only parted a share from its neighbours.
func tidyShare(share string, work *workspace) string {
	parts := work.scan(share)
	first, last := 0, len(parts)-1
	unmatched := strings.Count(share, "(") + strings.Count(share, "[") - strings.Count(share, ")") - strings.Count(share, "]")
	for first < last {
		head, tail := parts.at(first), parts.at(last)
		switch {
		case separates(head):
			first++
		case separates(tail):
			last--
		case head.opens() && unmatched > 0:
			first, unmatched = first+1, unmatched-1
		case tail.opens():
			last, unmatched = last-1, unmatched-1
		case tail.closes() && unmatched < 0:
			last, unmatched = last-1, unmatched+1
		case head.is("(") && tail.is(")") && strings.Count(share, "(") == 1:
			first, last = first+1, last-1
		default:
			return withoutFullStop(share[head.start:tail.end], tail)
		}
	}
	if first > last {
		return share
	}
	return share[parts[first].start:parts[last].end]
}

func separates(t *token) bool {
	return t.kind == breakToken || t.isAnyOf(",;:./-=+")
}

// withoutFullStop keeps the dot of an abbreviation.
func withoutFullStop(share string, last *token) string {
	if last.dotted && len(last.text) > longestCode {
		return strings.TrimSuffix(share, ".")
	}
	return share
}
