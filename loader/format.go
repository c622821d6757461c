package loader

import (
	"errors"
	"io"
)

// ErrNotCatalogue is wrapped by errors for sound files that hold no archival
// descriptions. In a folder such a file is skipped; named outright, it is refused.
var ErrNotCatalogue = errors.New("not catalogue records")

// Format is a kind of catalogue file.
type Format struct {
	// Name is what --from takes and `sources` shows.
	Name string
	// Detect looks at the start of a file's content. An error means that the file
	// is of this format's sort and cannot be loaded, and says why.
	Detect func(file File, options Options) (bool, error)
	// Read streams the records of one source's files of this format, in order.
	// It stops at the first error, which is an *Error unless it came from sink.
	Read func(files []File, options Options, sink Sink) error
	// Series, if set, returns a key shared by the files of a folder that make up
	// one export and so one source, or "" for a file that stands alone.
	Series func(file File) string
}

// File is an input that can be read more than once.
type File struct {
	// Name is the path to show in messages.
	Name string
	Open func() (io.ReadCloser, error)
}

// Options settle what a file leaves ambiguous.
type Options struct {
	// Encoding is the character encoding given by --encoding.
	Encoding string
	// Language is the language given by --lang, for records that name none.
	Language string
	// Columns are the assignments given by --map.
	Columns []ColumnMapping
	// PublicOnly says that internal records will be left out, so a reader warns if its files cannot show which they are.
	PublicOnly bool
	// Source has all the files of the source, in any format, since one page of a harvest may delete a record on another.
	Source []File
}

// ColumnMapping says that a table's column holds a field, such as "extent".
type ColumnMapping struct {
	Field, Column string
}

// Sink receives what a reader finds.
type Sink interface {
	// Record takes ownership of a record.
	Record(record *Record) error
	// Warn reports something that the user should check.
	Warn(at Position, message string)
	// Inform reports how a file was read, such as the columns used.
	Inform(at Position, message string)
}
