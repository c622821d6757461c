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
	listing, err := d.level.GetProperty("leveldb.sstables")
	if err != nil {
		return false
	}
	level, count, total := -1, 0, int64(0)
	for line := range strings.Lines(listing) {
		var number, size int64
		if _, err := fmt.Sscanf(line, "%d:%d", &number, &size); err != nil {
			level, count, total = level+1, 0, 0 // The heading of the next level.
			continue
		}
		count, total = count+1, total+size
		if level == 0 && count >= d.options.GetCompactionL0Trigger() || level > 0 && total >= d.options.GetCompactionTotalSize(level) {
			return true
		}
	}
	return false
}
