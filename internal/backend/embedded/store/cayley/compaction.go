package cayley

import (
	"context"
	"fmt"
	"strings"
	"time"
)

const (
	// Listing a large database's tables is not free, so the pause between looks doubles from the first to the last.
	firstPause = time.Millisecond
	lastPause  = 50 * time.Millisecond
	// compactionStall is how long compaction may write nothing before it is taken to be stuck.
	compactionStall = 5 * time.Second
)

// AwaitCompaction waits until LevelDB has no compaction due, and reports false if it gave up waiting.
// Closing the database abandons a compaction, so a run of short-lived writers
// would otherwise start the same one again and again, and leave it ever larger.
func (d *Database) AwaitCompaction(ctx context.Context) bool {
	steps, progressed := d.files.steps.Load(), time.Now()
	for pause := firstPause; d.compactionDue(); pause = min(2*pause, lastPause) {
		select {
		case <-ctx.Done():
			return false
		case <-d.files.failed:
			return false
		case <-time.After(pause):
		}
		if now := d.files.steps.Load(); now != steps {
			steps, progressed = now, time.Now()
		} else if time.Since(progressed) > compactionStall {
			return false
		}
	}
	return true
}

// compactionDue applies LevelDB's own rule to its list of tables.
func (d *Database) compactionDue() bool {
	for level, tables := range d.tables() {
		var total int64
		for _, table := range tables {
			total += table.size
		}
		if level == 0 && len(tables) >= d.options.GetCompactionL0Trigger() || level > 0 && total >= d.options.GetCompactionTotalSize(level) {
			return true
		}
	}
	return false
}

// listedTable is a table that LevelDB's manifest lists.
type listedTable struct {
	number, size int64
}

// tables lists each level's tables. A closed database has none.
func (d *Database) tables() (levels [][]listedTable) {
	listing, _ := d.level.GetProperty("leveldb.sstables")
	for line := range strings.Lines(listing) {
		var table listedTable
		if _, err := fmt.Sscanf(line, "%d:%d", &table.number, &table.size); err != nil {
			levels = append(levels, nil) // The heading of the next level.
		} else {
			levels[len(levels)-1] = append(levels[len(levels)-1], table)
		}
	}
	return levels
}
