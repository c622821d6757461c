package cayley

import (
	"encoding/binary"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// Cayley's buckets. Those for nodes are a letter and the first two bytes of the node's hash.
const (
	metaBucket       = "meta"
	logBucket        = "log"
	forwardBucket    = "sp"  // subject, predicate: a list of quad ids
	backwardBucket   = "ops" // object, predicate, subject: a list of quad ids
	nodeIDLetter     = 'v'
	nodeCountLetter  = 'n'
	nodeBucketLength = 3
	idSize           = 8
)

// A key is its parts with separator between them. Within a part, escape comes before either.
const (
	separator = '/'
	escape    = '\\'
)

func appendEscaped(key []byte, part ...byte) []byte {
	for _, c := range part {
		if c == separator || c == escape {
			key = append(key, escape)
		}
		key = append(key, c)
	}
	return key
}

func appendID(key []byte, id dataset.ID) []byte {
	var part [idSize]byte
	binary.BigEndian.PutUint64(part[:], uint64(id))
	return appendEscaped(key, part[:]...)
}

// order maps bytes to bytes.
type order [256]byte

// An escaped separator sorts just before an escaped escape. So ids, mapped by toRank, sort as their keys do.
var toRank, fromRank = func() (to, from order) {
	for c := range to {
		switch rank := byte(c); {
		case c == separator:
			to[c] = escape - 1
		case c > separator && c < escape:
			to[c] = rank - 1
		default:
			to[c] = rank
		}
		from[to[c]] = byte(c)
	}
	return to, from
}()

func (o *order) of(id dataset.ID) dataset.ID {
	return dataset.ID(o[id>>24])<<24 | dataset.ID(o[byte(id>>16)])<<16 | dataset.ID(o[byte(id>>8)])<<8 | dataset.ID(o[byte(id)])
}
