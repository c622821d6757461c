package virtuoso

import (
	"cmp"
	"fmt"
	"strings"
)

// defaultBuffers is that of Virtuoso's own sample settings.
const defaultBuffers = 10_000

// Options are the settings that differ between uses. The zero value suits a test.
type Options struct {
	// Buffers is the size of the page cache, in pages of 8 KiB.
	Buffers int
	// RowCap is ResultSetMaxRows. Zero leaves only Virtuoso's built-in cap.
	RowCap int
	// AllowedFolders are those, besides the database's, that the bulk loader may read.
	AllowedFolders []string
	// Parameters are further lines of the [Parameters] section, such as "ThreadsPerQuery = 2".
	Parameters []string
}

func (o Options) ini(folder, sqlAddress, httpAddress string) []byte {
	buffers := cmp.Or(o.Buffers, defaultBuffers)
	text := fmt.Appendf(nil, `[Database]
DatabaseFile = %[1]s/virtuoso.db
ErrorLogFile = %[1]s/virtuoso.log
LockFile = %[1]s/virtuoso.lck
TransactionFile = %[1]s/virtuoso.trx
xa_persistent_file = %[1]s/virtuoso.pxa
TempStorage = TempDatabase

[TempDatabase]
DatabaseFile = %[1]s/virtuoso-temp.db
TransactionFile = %[1]s/virtuoso-temp.trx

[Parameters]
ServerPort = %[2]s
DisableUnixSocket = 1
CaseMode = 2
NumberOfBuffers = %[4]d
MaxDirtyBuffers = %[5]d
DirsAllowed = %[6]s
%[7]s

[HTTPServer]
ServerPort = %[3]s
ServerRoot = %[1]s
ServerThreads = 10
MaxClientConnections = 10
MaxKeepAlives = 10
KeepAliveTimeout = 10

[SPARQL]
`, folder, sqlAddress, httpAddress, buffers, buffers*3/4,
		strings.Join(append([]string{folder}, o.AllowedFolders...), ", "), strings.Join(o.Parameters, "\n"))
	if o.RowCap > 0 {
		text = fmt.Appendf(text, "ResultSetMaxRows = %d\n", o.RowCap)
	}
	return text
}
