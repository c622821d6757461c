package words

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

const (
	// fullScore is that of a title which is the search and nothing else. A query sees it as 1.
	fullScore = 10_000
	// The bytes of a dataset.ID, and of a hit with what it takes to find and sort it.
	idSize, hitSize = 4, 80
)

// hit is a resource that has every phrase, with its best literal. Graph is set only within GRAPH ?g.
type hit struct {
	resource, graph, property, literal dataset.ID
	score                              int
}

// finder runs one search. It finds the literals with each phrase, and then
// looks at the resources that have one of the rarest.
type finder struct {
	*search
	account *budget.Account
	data    dataset.Dataset
	// text decodes a term that is not kept beyond the dataset.
	text    func(dataset.ID) rdf.Term
	length  func(dataset.ID) int
	scope   scope
	graphs  map[dataset.ID]bool
	weights map[dataset.ID]float64
	// literals are those with each phrase, in ascending order.
	literals [][]dataset.ID
}

func newFinder(account *budget.Account, data dataset.Dataset, s *search, within scope) *finder {
	f := &finder{search: s, account: account, data: data, text: data.Term, scope: within}
	if lender, lends := data.(dataset.Lender); lends {
		f.text = lender.Borrow
	}
	f.length = func(id dataset.ID) int { return len(f.text(id).Value) }
	if index, indexed := data.(dataset.WordIndex); indexed {
		f.length = index.TextLength
	}
	f.graphs, f.weights = map[dataset.ID]bool{}, map[dataset.ID]float64{}
	for _, graph := range within.listed {
		if id, found := data.Lookup(graph); found || graph.IsZero() {
			f.graphs[id] = true
		}
	}
	for _, property := range s.properties {
		if id, found := data.Lookup(property); found && slices.Contains(notes(), property) {
			f.weights[id] = noteWeight
		} else if found {
			f.weights[id] = 1
		}
	}
	return f
}

// find returns the hits, best first.
func (f *finder) find() ([]hit, error) {
	if len(f.phrases) == 0 {
		return nil, nil
	}
	for _, p := range f.phrases {
		literals, err := f.literalsWith(p)
		if err != nil || len(literals) == 0 {
			return nil, err
		}
		f.literals = append(f.literals, literals)
	}
	hits, err := f.candidates()
	if err != nil {
		return nil, err
	}
	cursor := f.data.Cursor(dataset.SPOG)
	for i := 0; i < len(hits) && len(f.phrases) > 1; i++ {
		if err := f.rate(&hits[i], cursor); err != nil {
			return nil, err
		}
	}
	return bestOf(hits, f.limit), nil
}

// bestOf sorts hits by score, less those with none. It sorts numbers, which is several times faster than sorting hits.
func bestOf(hits []hit, limit int64) []hit {
	ranks := make([]uint64, 0, len(hits))
	for place, h := range hits {
		if h.score > 0 {
			ranks = append(ranks, uint64(fullScore-h.score)<<32|uint64(place))
		}
	}
	if slices.Sort(ranks); limit >= 0 && limit < int64(len(ranks)) {
		ranks = ranks[:limit]
	}
	best := make([]hit, len(ranks))
	for i, rank := range ranks {
		best[i] = hits[uint32(rank)]
	}
	return best
}

// literalsWith asks the index, if there is one, and reads the terms that it has not.
func (f *finder) literalsWith(p phrase) (literals []dataset.ID, err error) {
	read := func(id dataset.ID) bool {
		term := f.text(id)
		err = cmp.Or(err, f.account.Work(1+len(term.Value)))
		return err == nil && p.isIn(term)
	}
	var lastIndexed dataset.ID
	if index, indexed := f.data.(dataset.WordIndex); indexed {
		exact := false
		for i, word := range p.words {
			var found []dataset.ID
			if found, exact = index.FindWord(word, p.prefix && i == len(p.words)-1); i > 0 {
				found = slices.DeleteFunc(found, func(id dataset.ID) bool { return !has(literals, id) })
			}
			if literals, err = found, f.account.Work(len(found)); err != nil {
				return nil, err
			}
		}
		if lastIndexed = index.LastIndexed(); !exact || len(p.words) > 1 {
			literals = slices.DeleteFunc(literals, func(id dataset.ID) bool { return !read(id) })
		}
	}
	for id := lastIndexed + 1; id <= f.data.LastID() && err == nil; id++ {
		if read(id) {
			literals = append(literals, id)
		}
	}
	return literals, cmp.Or(err, f.account.Use(idSize*cap(literals)))
}

func has(sorted []dataset.ID, id dataset.ID) bool {
	_, found := slices.BinarySearch(sorted, id)
	return found
}

// reads reports whether the search looks at an SPOG key, and gives the graph of its hit.
func (f *finder) reads(quad dataset.Key) (graph dataset.ID, read bool) {
	if f.scope.each {
		graph = quad[3]
	}
	return graph, f.weights[quad[1]] > 0 && (f.scope.all || f.graphs[quad[3]]) && (!f.scope.each || graph != 0)
}

// candidates are the resources that have the rarest phrase, rated as if it were the only one.
func (f *finder) candidates() (hits []hit, err error) {
	only, _ := f.data.Lookup(f.resource.Term)
	rarest := slices.MinFunc(f.literals, func(a, b []dataset.ID) int { return len(a) - len(b) })
	places := make(map[uint64]int32, len(rarest))
	take := func(h hit) error {
		resource := uint64(h.resource)<<32 | uint64(h.graph)
		if place, met := places[resource]; met {
			if h.score > hits[place].score {
				hits[place] = h
			}
			return nil
		}
		places[resource], hits = int32(len(hits)), append(hits, h)
		return f.account.Use(hitSize)
	}
	cursor := f.data.Cursor(dataset.OSPG)
	for _, literal := range rarest {
		cursor.Seek(dataset.Key{literal}, 1)
		for keys := cursor.Next(); len(keys) > 0 && err == nil; keys = cursor.Next() {
			err = f.account.Work(len(keys))
			for _, key := range keys {
				quad := dataset.OSPG.Restore(key)
				if graph, read := f.reads(quad); read && err == nil && (f.resource.IsVariable() || quad[0] == only) {
					_, worth := f.worth(quad)
					err = take(hit{resource: quad[0], graph: graph, property: quad[1], literal: literal, score: scoreOf(worth)})
				}
			}
		}
	}
	return hits, err
}

// rate gives a candidate its best literal and its score, which is zero if it lacks a phrase.
// A literal is worth more the more of it the search accounts for, and each phrase counts where it is worth most.
func (f *finder) rate(h *hit, cursor dataset.Cursor) error {
	var (
		room [maxWords]float64
		top  float64
	)
	best := room[:len(f.phrases)]
	cursor.Seek(dataset.Key{h.resource}, 1)
	for keys := cursor.Next(); len(keys) > 0; keys = cursor.Next() {
		if err := f.account.Work(len(keys) * len(best)); err != nil {
			return err
		}
		for _, quad := range keys {
			if graph, read := f.reads(quad); !read || graph != h.graph {
				continue
			}
			found, worth := f.worth(quad)
			if worth > top {
				top, h.property, h.literal = worth, quad[1], quad[2]
			}
			for i := range best {
				best[i] = max(best[i], worth*float64(found>>i&1))
			}
		}
	}
	if h.score = 0; slices.Min(best) > 0 {
		var sum float64
		for _, worth := range best {
			sum += worth
		}
		h.score = scoreOf(sum / float64(len(best)))
	}
	return nil
}

func scoreOf(worth float64) int { return min(int(math.Ceil(fullScore*worth)), fullScore) }

// worth returns the set of phrases in a quad's object, and what each is worth there.
func (f *finder) worth(quad dataset.Key) (found uint64, worth float64) {
	length := 0
	for i, literals := range f.literals {
		if has(literals, quad[2]) {
			found, length = found|1<<i, length+f.phrases[i].length()
		}
	}
	if found == 0 {
		return 0, 0
	}
	share := min(float64(length)/float64(f.length(quad[2])+1), 1)
	// Words that are together beat the same words apart, even where each has a literal to itself.
	together := float64(bits.OnesCount64(found)) / float64(len(f.phrases))
	return found, f.weights[quad[1]] * together * math.Sqrt(share)
}
