package history

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/report"
)

// The catalogue's own figures and the effect of corrections on them are kept apart.
const byCatalogue, byCorrection = "catalogue", "correction"

// never sorts after every day.
const never = "9999"

// account is the part of a collection's history that one scope and cause can see. It has digests for names.
type account struct {
	cause, source, holder string
}

// amount is a number of top-level records, and their shelf length.
type amount struct {
	records int
	metres  apd.Decimal
}

func (a *amount) isZero() bool { return a.records == 0 && a.metres.IsZero() }

// entry is the net change of an account on a day.
type entry struct {
	day string
	account
	*amount
}

// String is one literal and not a node of six triples, since a shelf list has an entry for every row.
func (e entry) String() string {
	var metres apd.Decimal
	metres.Reduce(&e.metres)
	return fmt.Sprintf("%s %s records=%d metres=%s source=%s holder=%s", e.day, e.cause, e.records, metres.Text('f'), e.source, e.holder)
}

func parseEntry(text string) (read entry, ok bool) {
	fields := strings.Fields(text)
	if len(fields) != 6 {
		return read, false
	}
	value := func(i int) string { return fields[i][strings.IndexByte(fields[i], '=')+1:] }
	read = entry{fields[0], account{fields[1], value(4), value(5)}, &amount{}}
	var err error
	if read.records, err = strconv.Atoi(value(2)); err == nil {
		_, _, err = read.metres.SetString(value(3))
	}
	return read, err == nil
}

// bookkeeper enters one event.
type bookkeeper struct {
	apd.ErrDecimal
	// resumes has, for each of the event's sources, the next day after the event's on which it changed, or never.
	resumes map[string]string
}

func (b *bookkeeper) add(to *amount, sign int, other *amount) {
	to.records += sign * other.records
	if sign < 0 {
		b.Sub(&to.metres, &to.metres, &other.metres)
	} else {
		b.Add(&to.metres, &to.metres, &other.metres)
	}
}

// enter makes every account's balance what the store now holds.
func (l *ledger) enter(event Event, day string) error {
	b := &bookkeeper{ErrDecimal: apd.MakeErrDecimal(&apd.BaseContext), resumes: map[string]string{}}
	for _, source := range event.Sources {
		b.resumes[report.Digest(source)] = never
	}
	for _, one := range l.collections {
		for _, made := range one.entries {
			if next, loaded := b.resumes[made.source]; loaded && made.cause == byCatalogue && made.day > day {
				b.resumes[made.source] = min(next, made.day)
			}
		}
	}
	for _, one := range l.collections {
		for in, held := range b.held(one) {
			next, loaded := b.resumes[in.source]
			if !loaded || next == never || in.cause == byCorrection {
				b.settle(one, in, held, max(day, one.lastDay(in)))
				continue
			}
			// An older catalogue goes between the others, whose totals stay as they were. That it has
			// also replaced them in the store is a change of today's, which loading the newest undoes.
			then, last := b.settle(one, in, held, day), max(today(), one.lastDay(in))
			b.add(one.on(next, in), -1, then)
			now := b.settle(one, in, held, last)
			if undone := then.isZero() && one.on(last, in).isZero(); !now.isZero() && !undone {
				l.overtaken = max(l.overtaken, next)
			}
		}
		one.entries = slices.DeleteFunc(one.entries, func(made entry) bool { return made.isZero() })
	}
	return b.Err()
}

// held gives what the store has in each of a collection's accounts, past and present.
func (b *bookkeeper) held(one *collection) map[account]*amount {
	held := map[account]*amount{}
	for _, made := range one.entries {
		held[made.account] = &amount{}
	}
	count := func(cause string, holding *report.Holding, sign int, metres *apd.Decimal) {
		in := account{cause, report.Digest(holding.Source), report.Digest(holding.Holder)}
		if held[in] == nil {
			held[in] = &amount{}
		}
		if metres != nil {
			record := &amount{records: 1}
			record.metres.Set(metres)
			b.add(held[in], sign, record)
		}
	}
	for _, holding := range one.holdings {
		count(byCatalogue, holding, 1, holding.Catalogue)
		if holding.Corrected != holding.Catalogue {
			count(byCorrection, holding, 1, holding.Corrected)
			count(byCorrection, holding, -1, holding.Catalogue)
		}
	}
	return held
}

func (c *collection) lastDay(in account) (last string) {
	for _, made := range c.entries {
		if made.account == in {
			last = max(last, made.day)
		}
	}
	return last
}

// settle enters on a day what brings an account's balance on that day to held, and returns it.
func (b *bookkeeper) settle(one *collection, in account, held *amount, day string) *amount {
	due := &amount{}
	b.add(due, 1, held)
	for _, made := range one.entries {
		if made.account == in && made.day <= day {
			b.add(due, -1, made.amount)
		}
	}
	b.add(one.on(day, in), 1, due)
	return due
}

// on returns an account's entry for a day, which it makes if need be.
func (c *collection) on(day string, in account) *amount {
	at := slices.IndexFunc(c.entries, func(made entry) bool { return made.account == in && made.day == day })
	if at < 0 {
		at, c.entries = len(c.entries), append(c.entries, entry{day, in, &amount{}})
	}
	return c.entries[at].amount
}
