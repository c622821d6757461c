package harvest

import (
	"bufio"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/syndtr/goleveldb/leveldb"
	"github.com/syndtr/goleveldb/leveldb/util"

	"github.com/ricograph/ricograph/internal/backend"
)

// resumableFor is how long the records of a broken run are trusted. It spans a daily refresh.
const resumableFor = 48 * time.Hour

// A key of the mirror is stateKey, or a record's id after one of the prefixes.
const (
	stateKey      = "!"
	contentPrefix = "c"
	// metPrefix marks a record that the run has come to, with the number of the pass.
	metPrefix = "m"
)

// mirror is a copy of a site's records, by id. Each write takes the state with it, so a run can stop anywhere.
type mirror struct {
	folder string
	db     *leveldb.DB
	state  state
}

type state struct {
	// Complete is the site's time at the start of the last run that finished.
	Complete time.Time `json:"complete,omitzero"`
	// Run is the one that has not.
	Run *run `json:"run,omitempty"`
	// File is the name of a plain file, and the others tell its version.
	File     string `json:"file,omitempty"`
	ETag     string `json:"etag,omitempty"`
	Modified string `json:"modified,omitempty"`
}

// run is one harvest, over however many tries.
type run struct {
	Began time.Time `json:"began"`
	// Since is zero for a run that fetches everything.
	Since   time.Time `json:"since,omitzero"`
	Records int       `json:"records"`
	// Pass counts the readings of an OAI-PMH list, Token is where this one stands, and Shifted says that it may have skipped a record.
	Pass    byte   `json:"pass"`
	Token   string `json:"token,omitempty"`
	Shifted bool   `json:"shifted,omitempty"`
}

// record is one of the site's. Its content is nil if it is deleted, and empty if it is not wanted.
type record struct {
	id      string
	content []byte
}

func mirrorFolder(parent string, of backend.Harvest) string {
	return filepath.Join(parent, digestOf(fmt.Appendf(nil, "%q %q %q %q", of.Kind, of.Address, of.Prefix, of.Set)))
}

func openMirror(folder string) (*mirror, error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	db, err := leveldb.OpenFile(filepath.Join(folder, "records"), nil)
	if errors.Is(err, syscall.EAGAIN) {
		return nil, errors.New("another harvest of it is under way")
	} else if err != nil {
		return nil, fmt.Errorf("its copy in %s cannot be opened: %w; with that folder removed, the harvest starts afresh", folder, err)
	}
	m := &mirror{folder: folder, db: db}
	if text, err := db.Get([]byte(stateKey), nil); err == nil && json.Unmarshal(text, &m.state) != nil {
		m.state = state{}
	}
	return m, nil
}

func (m *mirror) close() { m.db.Close() }

func (m *mirror) write(batch *leveldb.Batch) error {
	text, err := json.Marshal(m.state)
	if err != nil {
		return err
	}
	batch.Put([]byte(stateKey), text)
	return m.db.Write(batch, nil)
}

// each visits the keys under a prefix, in order. The value lasts only for the call.
func (m *mirror) each(prefix string, visit func(id string, value []byte)) error {
	keys := m.db.NewIterator(util.BytesPrefix([]byte(prefix)), nil)
	defer keys.Release()
	for keys.Next() {
		visit(string(keys.Key()[1:]), keys.Value())
	}
	return keys.Error()
}

// begin starts a run, which has met no record.
func (m *mirror) begin(fresh *run) error {
	var batch leveldb.Batch
	if err := m.each(metPrefix, func(id string, _ []byte) { batch.Delete([]byte(metPrefix + id)) }); err != nil {
		return err
	}
	m.state.Run = fresh
	return m.write(&batch)
}

func (m *mirror) put(records []record) error {
	var batch leveldb.Batch
	for _, one := range records {
		if batch.Put([]byte(metPrefix+one.id), []byte{m.state.Run.Pass}); one.content == nil {
			batch.Delete([]byte(contentPrefix + one.id))
		} else {
			batch.Put([]byte(contentPrefix+one.id), one.content)
		}
	}
	return m.write(&batch)
}

// content takes a record that cannot be read for one that is missing, which is then fetched. The export reports the fault.
func (m *mirror) content(id string) (content []byte, held bool) {
	content, err := m.db.Get([]byte(contentPrefix+id), nil)
	return content, err == nil
}

// met reports whether the run has come to a record, and whether it has in this pass.
func (m *mirror) met(id string) (inRun, inPass bool) {
	pass, err := m.db.Get([]byte(metPrefix+id), nil)
	return err == nil, len(pass) == 1 && pass[0] == m.state.Run.Pass
}

// unmeet has the run fetch a record again.
func (m *mirror) unmeet(id string) error { return m.db.Delete([]byte(metPrefix+id), nil) }

// finish ends the run, and removes the records that the site does not have.
func (m *mirror) finish(onSite func(id string) bool) error {
	var batch leveldb.Batch
	err := m.each(contentPrefix, func(id string, _ []byte) {
		if !onSite(id) {
			batch.Delete([]byte(contentPrefix + id))
		}
	})
	if err != nil {
		return err
	}
	m.state = state{Complete: m.state.Run.Began}
	return m.write(&batch)
}

var errNoRecords = errors.New("the site gives no records, so nothing is loaded or replaced; if it truly has none, remove its source")

// export writes the records to a file, a line apart and in the order of their ids, so that the same records give the same file.
func (m *mirror) export(name, start, end string) (path string, err error) {
	file, err := os.OpenFile(filepath.Join(m.folder, "next"), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return "", err
	}
	defer os.Remove(file.Name())
	// The writer keeps its first error for Flush.
	out, empty := bufio.NewWriter(file), true
	_, _ = out.WriteString(start)
	err = m.each(contentPrefix, func(_ string, content []byte) {
		if len(content) > 0 {
			_, _ = fmt.Fprintf(out, "%s\n", content)
			empty = empty && isGap(content)
		}
	})
	_, _ = out.WriteString(end)
	if err := errors.Join(err, out.Flush(), file.Close()); err != nil {
		return "", err
	}
	if empty {
		return "", errNoRecords
	}
	path = filepath.Join(m.folder, name)
	return path, os.Rename(file.Name(), path)
}

func digestOf(content []byte) string {
	digest := sha256.Sum256(content)
	return fmt.Sprintf("%x", digest[:8])
}
