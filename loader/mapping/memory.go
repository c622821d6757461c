package mapping

import (
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
)

// memory is all that a Mapper keeps for each record, which goes to disk if the source is
// large. The collector cannot see into it: a string there is a spill.Text, and a pointer leads to one of these piles.
type memory struct {
	area   *spill.Area
	texts  spill.Texts
	nodes  spill.Pile[node]
	traits spill.Pile[traits]
	tops   spill.Pile[topRecord]

	// idUses counts the records of each path, and keyUses the top-level records of a file with a match key.
	idUses, keyUses spill.Map[int32]
	// contexts holds the records that are no units of description, by id.
	contexts spill.Map[*node]
	// containers has those that listings have counted.
	containers spill.Map[struct{}]
	listings   spill.Map[listing]
	// localIDs and authorityNames give the IRIs of things.
	localIDs, authorityNames spill.Map[spill.Text]
	agentKinds               spill.Map[loader.AgentKind]
}

func newMemory(area *spill.Area) (m memory) {
	m.area, m.texts.Area, m.nodes.Area, m.traits.Area, m.tops.Area = area, area, area, area, area
	m.idUses, m.keyUses, m.contexts = spill.NewMap[int32](area), spill.NewMap[int32](area), spill.NewMap[*node](area)
	m.containers, m.listings = spill.NewMap[struct{}](area), spill.NewMap[listing](area)
	m.localIDs, m.authorityNames = spill.NewMap[spill.Text](area), spill.NewMap[spill.Text](area)
	m.agentKinds = spill.NewMap[loader.AgentKind](area)
	return m
}

// forget frees the memory, and all that leads into it.
func (m *Mapper) forget() {
	m.area.Close()
	m.memory, m.foreign, m.figures = memory{}, &foreignGraph{}, newFigures()
	clear(m.tree.scopes)
}
