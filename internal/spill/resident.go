package spill

import (
	"os"
	"sync"
	"time"

	"github.com/edsrzf/mmap-go"
)

const (
	// residentLimit is the memory past which a frugal process gives back the pages of its mapped files.
	residentLimit = 800 << 20
	// leastMapped of them it keeps however large its heap is, so that work goes on.
	leastMapped   = 128 << 20
	residentPause = 20 * time.Millisecond
)

// mappings are those made by MapFile. The lock keeps one from being unmapped while its pages are given back.
var mappings struct {
	sync.Mutex
	open map[*byte]mmap.MMap
}

// MapFile maps a whole file, in a way that Frugal knows of.
func MapFile(file *os.File, protection int) (mmap.MMap, error) {
	mapped, err := mmap.Map(file, protection, 0)
	if err != nil {
		return nil, err
	}
	mappings.Lock()
	defer mappings.Unlock()
	if mappings.open == nil {
		mappings.open = map[*byte]mmap.MMap{}
	}
	mappings.open[&mapped[0]] = mapped
	return mapped, nil
}

// Unmap ends what MapFile began.
func Unmap(mapped *mmap.MMap) {
	mappings.Lock()
	delete(mappings.open, &(*mapped)[0])
	mappings.Unlock()
	_ = mapped.Unmap() // It fails only for what is not a mapping.
}

var frugal struct {
	sync.Mutex
	users int
	stop  chan struct{}
}

// Frugal is for work that passes over more mapped data than it needs at once. Until
// end is called, pages go back to the system's file cache whenever too many are held.
func Frugal() (end func()) {
	frugal.Lock()
	defer frugal.Unlock()
	if frugal.users++; frugal.users == 1 {
		frugal.stop = make(chan struct{})
		go limitResident(frugal.stop)
	}
	return func() {
		frugal.Lock()
		defer frugal.Unlock()
		if frugal.users--; frugal.users == 0 {
			close(frugal.stop)
		}
	}
}

func limitResident(stop chan struct{}) {
	for ticks := time.Tick(residentPause); ; {
		select {
		case <-stop:
			return
		case <-ticks:
		}
		if all, mapped := residentBytes(); all > residentLimit && mapped-inTables.Load() > leastMapped {
			mappings.Lock()
			for _, mapped := range mappings.open {
				giveBack(mapped)
			}
			mappings.Unlock()
		}
	}
}
