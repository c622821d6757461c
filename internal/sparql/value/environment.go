package value

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	mathrand "math/rand/v2"
	"strconv"
	"time"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
)

// Environment is what the functions of one query share. It is for one goroutine at a time.
type Environment struct {
	base    string
	account *budget.Account
	now     Value
	// blankPrefix keeps new blank nodes apart from stored ones, and from those of other queries.
	blankPrefix  string
	blankCount   int
	namedBlanks  map[[sha256.Size]byte]Value
	patterns     map[patternKey]*pattern
	patternBytes int
	// lowered is room for the subject of a REGEX.
	lowered []byte
}

// NewEnvironment starts a query, given its base IRI (which may be empty), the time that NOW returns, and what regular expressions are charged to.
func NewEnvironment(base string, now time.Time, account *budget.Account) *Environment {
	return &Environment{
		base:        base,
		account:     account,
		now:         calendar(kindDateTime, now.UTC().Truncate(time.Millisecond), 0),
		namedBlanks: map[[sha256.Size]byte]Value{},
		patterns:    map[patternKey]*pattern{},
	}
}

// NextSolution ends the scope in which BNODE("name") gives the same node for the same name.
func (e *Environment) NextSolution() {
	if len(e.namedBlanks) > 0 {
		clear(e.namedBlanks)
	}
}

// NewBlank returns a blank node that is distinct from all others.
func (e *Environment) NewBlank() Value {
	if e.blankPrefix == "" {
		e.blankPrefix = fmt.Sprintf("n%016xx", mathrand.Uint64())
	}
	e.blankCount++
	return Value{kind: kindBlank, text: e.blankPrefix + strconv.Itoa(e.blankCount)}
}

func (e *Environment) blankNode(arguments []Value) Value {
	if len(arguments) == 0 {
		return e.NewBlank()
	}
	name := arguments[0]
	if name.kind != kindString {
		return Value{}
	}
	key := sha256.Sum256([]byte(name.text)) // A name may be as long as any string.
	node, found := e.namedBlanks[key]
	if !found {
		node = e.NewBlank()
		e.namedBlanks[key] = node
	}
	return node
}

func (e *Environment) iri(arguments []Value) Value {
	reference := arguments[0]
	if reference.kind == kindIRI {
		return reference
	}
	iri, err := rdf.ResolveIRI(e.base, reference.text)
	if reference.kind != kindString || err != nil || rdf.CheckIRI(iri) != nil {
		return Value{}
	}
	return Value{kind: kindIRI, text: iri}
}

func randomDouble() Value { return floatNumber(kindDouble, mathrand.Float64()) }

// randomUUID returns a version 4 UUID.
func randomUUID() string {
	var id [16]byte
	_, _ = rand.Read(id[:]) // It never fails.
	id[6] = id[6]&0x0f | 0x40
	id[8] = id[8]&0x3f | 0x80
	return fmt.Sprintf("%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
}
