// Package oai takes the pages of an OAI-PMH harvest that describe nothing, and so are in no other format.
package oai

import (
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
)

// EmptyPage has only deletions, or the server's reason for having nothing. The readers of the source's other pages heed its deletions.
var EmptyPage = loader.Format{
	Name:   "oai-deletions",
	Detect: xmlrecords.Detector(xmlrecords.EmptyPage),
	Read:   xmlrecords.Streamer(xmlrecords.EmptyPage, nil),
}
