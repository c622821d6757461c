package cayley

// LevelDB takes a manifest that has lost its end for a whole one, and on opening
// deletes the tables that it does not list. So a database is first opened
// read-only, and compared with all that bears witness to its last commit.

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/syndtr/goleveldb/leveldb/journal"
	"github.com/syndtr/goleveldb/leveldb/storage"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
)

// witnessName is a file in the database's folder, which LevelDB ignores. It counts the commits that are durable.
const witnessName = "COMMITS"

// ErrLost is wrapped by the error for a database that lacks a write which it once held.
var ErrLost = errors.New("Cayley has lost a write") //nolint:staticcheck // Cayley is a name.

// Expected is what the index says of the database. The zero value says nothing.
type Expected struct {
	// Stamp is that of the last commit known to be complete.
	Stamp string
	// Interrupted is true if a later commit was begun.
	Interrupted bool
}

func witnessText(commits uint64) string {
	return fmt.Sprintf("%d %08x\n", commits, crc32.ChecksumIEEE(fmt.Append(nil, commits)))
}

// readWitness returns zero if the file is missing or damaged.
func readWitness(folder string) (commits uint64) {
	text, _ := os.ReadFile(filepath.Join(folder, witnessName))
	if _, err := fmt.Sscan(string(text), &commits); err != nil || string(text) != witnessText(commits) {
		return 0
	}
	return commits
}

func writeWitness(folder string, commits uint64) error {
	return disk.WriteFile(filepath.Join(folder, witnessName), []byte(witnessText(commits)))
}

// updateWitness records the commits that the database holds.
func (d *Database) updateWitness() error {
	commits, err := counter(d.get, commitsKey)
	if err != nil || commits == readWitness(d.folder) {
		return err
	}
	return writeWitness(d.folder, commits)
}

// requireWhole fails if the database in a folder lacks a commit. It changes no file.
func requireWhole(folder string, expected Expected) error {
	d, err := open(folder, true)
	if err != nil {
		return err
	}
	defer d.Close()
	evidence, err := d.evidenceOfLoss(expected)
	if err != nil {
		return fmt.Errorf("read %s: %w", folder, err)
	}
	if evidence != "" {
		return fmt.Errorf("%w: in %s, %s", ErrLost, folder, evidence)
	}
	return nil
}

func (d *Database) evidenceOfLoss(expected Expected) (string, error) {
	if hole, err := d.manifestHasHole(); hole || err != nil {
		return "a record in the middle of LevelDB's manifest is damaged", err
	}
	present, err := d.files.List(storage.TypeTable)
	if err != nil {
		return "", err
	}
	var newest int64
	for _, table := range slices.Concat(d.tables()...) {
		if file := (storage.FileDesc{Type: storage.TypeTable, Num: table.number}); !slices.Contains(present, file) {
			return fmt.Sprintf("LevelDB's manifest lists %s, which is missing", file), nil
		}
		newest = max(newest, table.number)
	}
	commits, commitsErr := counter(d.get, commitsKey)
	stamp, stampErr := d.Stamp()
	witnessed := readWitness(d.folder)
	switch err := errors.Join(commitsErr, stampErr); {
	case err != nil:
		return "", err
	case commits < witnessed:
		return fmt.Sprintf("LevelDB's manifest reaches commit %d of %d", commits, witnessed), nil
	case witnessed > 0 || stamp == expected.Stamp:
		return "", nil
	// A database with no witness is judged by the index, and by the tables that a lost commit leaves.
	case horizonOf(stamp) < horizonOf(expected.Stamp) && !expected.Interrupted:
		return "the log is shorter than the index remembers", nil
	case slices.ContainsFunc(present, func(file storage.FileDesc) bool { return file.Num > newest }):
		return "there are tables newer than LevelDB's manifest", nil
	}
	return "", nil
}

// manifestHasHole reports whether a sound record follows a damaged one. A crash can tear only the last.
func (d *Database) manifestHasHole() (bool, error) {
	name, err := d.files.GetMeta()
	if err != nil {
		return false, err
	}
	file, err := d.files.Open(name)
	if err != nil {
		return false, err
	}
	defer file.Close()
	var damaged dropNote
	for records := journal.NewReader(file, &damaged, false, true); ; {
		record, err := records.Next()
		if errors.Is(err, io.EOF) {
			return false, nil
		} else if err != nil {
			return false, err
		}
		if _, err := io.Copy(io.Discard, record); err == nil && damaged {
			return true, nil
		}
	}
}

// dropNote is set when a journal's reader passes over damage.
type dropNote bool

func (n *dropNote) Drop(error) { *n = true }
