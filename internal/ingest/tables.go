package ingest

import (
	"errors"
	"slices"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/table"
)

// Table is the files that have the same headings, with the first one's columns for a person to choose from.
type Table struct {
	Files []string
	table.Columns
}

// readingOf gives the options for one file's reader.
func (o Options) readingOf(file string) loader.Options {
	reading := o.Reading
	if own, found := o.ColumnsOf[file]; found {
		reading.Columns = own
	}
	return reading
}

// tablesAmong lists the tables that are no system's export, whether or not they can be read as they stand.
func (o Options) tablesAmong(files []examined) (tables []Table) {
	for _, file := range files {
		_, isUnknown := errors.AsType[*table.UnknownColumnsError](file.err)
		if !isUnknown && o.ColumnsOf[file.Name] == nil && !file.format.isTable() {
			continue
		}
		columns, err := table.ColumnsOf(file.forReader(), loader.Options{Encoding: o.Reading.Encoding})
		if err != nil {
			continue // The load reports it.
		}
		if same := slices.IndexFunc(tables, func(other Table) bool { return slices.Equal(other.Headings, columns.Headings) }); same >= 0 {
			tables[same].Files = append(tables[same].Files, file.Name)
		} else {
			tables = append(tables, Table{Files: []string{file.Name}, Columns: columns})
		}
	}
	return tables
}

func (f *format) isTable() bool { return f != nil && f.Name == table.Format.Name }
