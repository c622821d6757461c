package index

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

var _ dataset.Lender = (*View)(nil)

// Borrow is Term without the copy. The term's text is part of the mapping, and ends with the view.
func (v *View) Borrow(id dataset.ID) rdf.Term { return spill.Decode(v.encoded(id)) }
