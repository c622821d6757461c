package cayley

import (
	"encoding/binary"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

const (
	// logPage is how many ids share all but their last two bytes, and so have keys with no other between them.
	logPage = 1 << 16
	// fieldID is the tag of an entry's first field.
	fieldID = 1 << 3
)

// logWriter writes the log of a new database. Escapes make the order of keys
// differ from that of ids, so it holds a page of entries and gives it tables of its own.
type logWriter struct {
	area   *spill.Area
	out    *tableWriter
	lastID dataset.ID
	// page has the entries end to end, and ends says where each does. Id 0 stands for the bucket's own key, which has no value.
	page []byte
	ends []int
}

// add takes the fields of an entry that follow its id, and returns that id.
func (l *logWriter) add(fields []byte) dataset.ID {
	if l.lastID == 0 {
		l.ends = append(l.ends, 0)
	} else if len(l.ends) == logPage {
		_ = l.flush() // The table writer keeps its error.
	}
	l.lastID++
	var id [1 + binary.MaxVarintLen32]byte
	l.page = spill.Append(l.area, l.page, binary.AppendUvarint(append(id[:0], fieldID), uint64(l.lastID))...)
	l.page = spill.Append(l.area, l.page, fields...)
	l.ends = append(l.ends, len(l.page))
	return l.lastID
}

func (l *logWriter) flush() error {
	first, key := l.lastID&^(logPage-1), append([]byte(logBucket), separator)
	if first == 0 {
		l.out.put(key, nil)
	}
	for rank := range dataset.ID(logPage) {
		place, start := fromRank.of(rank), 0
		if int(place) >= len(l.ends) || first+place == 0 {
			continue
		} else if place > 0 {
			start = l.ends[place-1]
		}
		key = appendID(key[:len(logBucket)+1], first+place)
		l.out.put(key, l.page[start:l.ends[place]])
	}
	l.page, l.ends = l.page[:0], l.ends[:0]
	return l.out.cut()
}
