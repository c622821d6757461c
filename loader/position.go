package loader

import "fmt"

// Position is a place in an input file.
type Position struct {
	// File is the File's Name.
	File string
	Unit PositionUnit
	// Number counts from 1. Zero means the file as a whole.
	Number int
}

// PositionUnit is what a Position counts.
type PositionUnit string

// Row is a row as a spreadsheet numbers it. RecordNumber is for formats without lines.
const (
	Line         PositionUnit = "line"
	Row          PositionUnit = "row"
	RecordNumber PositionUnit = "record"
)

func (p Position) String() string {
	if p.Number == 0 {
		return p.File
	}
	return fmt.Sprintf("%s: %s %d", p.File, p.Unit, p.Number)
}

// Error is bad input. It prints as one line: file, place and cause.
type Error struct {
	Position Position
	Cause    error
}

// Errorf returns an *Error at this position.
func (p Position) Errorf(format string, args ...any) error {
	return &Error{Position: p, Cause: fmt.Errorf(format, args...)}
}

func (e *Error) Error() string { return e.Position.String() + ": " + e.Cause.Error() }

func (e *Error) Unwrap() error { return e.Cause }
