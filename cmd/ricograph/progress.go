package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/harvest"
)

// logInterval is how often a long load reports progress to a log or a pipe, where a bar would be noise.
const logInterval = 5 * time.Second

// loadProgress shows a load's progress and notices on one stream.
type loadProgress struct {
	out *os.File
	// bar is nil except on a terminal.
	bar         *progressbar.ProgressBar
	read, total int64
	lastLogged  time.Time
	// counting says that a harvest's count is on the terminal's last line.
	counting bool
}

func newLoadProgress(out *os.File) *loadProgress {
	return &loadProgress{out: out, lastLogged: time.Now()}
}

// A bar that cannot be drawn is no reason to stop a load, so its errors are dropped.

// Fetching counts records, or else bytes. A site need not say how many are to come, so there is no bar.
func (p *loadProgress) Fetching(progress harvest.Progress) {
	interval, layout := logInterval, "Fetched %s\n"
	if isTerminal(p.out) {
		interval, layout = logInterval/25, "\rFetched %s\x1b[K"
	}
	if time.Since(p.lastLogged) < interval {
		return
	}
	fetched := fmt.Sprintf("%.1f MB", float64(progress.Bytes)/1e6)
	if progress.Records > 0 {
		fetched = display.Count(progress.Records, "record")
	}
	if progress.Records > 0 && progress.Total >= progress.Records {
		fetched += " of " + display.Integer(progress.Total)
	}
	p.lastLogged, p.counting = time.Now(), isTerminal(p.out)
	fmt.Fprintf(p.out, layout, fetched)
}

func (p *loadProgress) Reading(bytes int64) {
	p.clear()
	p.total, p.lastLogged = bytes, time.Now()
	if isTerminal(p.out) && bytes > 0 {
		// The extra byte keeps the bar up while the store catches up.
		p.bar = progressbar.NewOptions64(bytes+1,
			progressbar.OptionSetWriter(p.out), progressbar.OptionSetDescription("Reading"), progressbar.OptionShowBytes(true),
			progressbar.OptionSetWidth(30), progressbar.OptionThrottle(100*time.Millisecond))
	}
}

func (p *loadProgress) Progress(bytes int64) {
	p.read += bytes
	if p.bar != nil {
		_ = p.bar.Set64(min(p.read, p.total))
	} else if time.Since(p.lastLogged) > logInterval && p.total > 0 {
		p.lastLogged = time.Now()
		fmt.Fprintf(p.out, "Reading %3d%%\n", 100*p.read/p.total)
	}
}

func (p *loadProgress) Storing() {
	if p.bar != nil {
		p.bar.Describe("Storing")
	}
}

func (p *loadProgress) Notice(notice ingest.Notice) {
	p.clear()
	prefix := [...]string{ingest.Information: "note:", ingest.Warning: "warning:", ingest.Refusal: "error:"}[notice.Severity]
	fmt.Fprintln(p.out, prefix, display.Line(notice.Message))
}

func (p *loadProgress) clear() {
	if p.counting {
		p.counting = false
		fmt.Fprint(p.out, "\r\x1b[K")
	}
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
