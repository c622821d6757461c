package backend

import (
	"fmt"
	"time"
)

// Source is the store's entry for what one load put in one named graph.
type Source struct {
	Name   string       `json:"name"`
	Graph  string       `json:"graph"`
	Format string       `json:"format"`
	Files  []SourceFile `json:"files"`
	// Settings is a digest of all but the files that shaped the graph: options, vocabulary and mapping.
	Settings string    `json:"settings"`
	LoadedAt time.Time `json:"loadedAt"`
	// AsOf is the day that the load gave for the catalogue, if it gave one.
	AsOf    string `json:"asOf,omitempty"`
	Records int    `json:"records"`
	// Statements counts extent statements, of which Unread could not be read.
	Statements int `json:"statements"`
	Unread     int `json:"unread"`
	// PublicOnly says that the load left out what is not public.
	PublicOnly bool `json:"publicOnly,omitempty"`
	// Harvest is set for a source that was loaded from an address.
	Harvest *Harvest `json:"harvest,omitempty"`
	// Edited is set by the store when an update changes the graph after its load.
	Edited bool `json:"edited,omitempty"`
}

// Harvest is what a refresh needs to fetch a source again, and to read it as before. It holds no credentials.
type Harvest struct {
	Address string  `json:"address"`
	Kind    string  `json:"kind"`
	Prefix  string  `json:"prefix,omitempty"`
	Set     string  `json:"set,omitempty"`
	Rate    float64 `json:"rate,omitempty"`
	// Login says that the site was sent credentials.
	Login bool `json:"login,omitempty"`

	// The rest are the load's options, beside Source.PublicOnly. Each of Columns is a field and its column.
	From           string      `json:"from,omitempty"`
	Encoding       string      `json:"encoding,omitempty"`
	Language       string      `json:"language,omitempty"`
	Columns        [][2]string `json:"columns,omitempty"`
	PublicStatuses []string    `json:"publicStatuses,omitempty"`
	Vocabulary     string      `json:"vocabulary,omitempty"`
}

// SourceFile is a file that a source was read from.
type SourceFile struct {
	// Path is absolute. For a member of an archive, it is the archive's path, "!/" and the member's.
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// FindSource returns the source with a name, or an error that wraps ErrNoSource.
func FindSource(sources []Source, name string) (Source, error) {
	for _, source := range sources {
		if source.Name == name {
			return source, nil
		}
	}
	return Source{}, fmt.Errorf("%w %q; `ricograph sources` lists those loaded", ErrNoSource, name)
}
