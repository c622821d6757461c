// Command bench measures ricograph against Virtuoso and Oxigraph on the same
// triples, and checks that their answers agree. docs/speed.md gives the method.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

// The parts of the benchmark. The last two make their own data.
const (
	wordingPart   = "wording"
	mixPart       = "mix"
	loadPart      = "load"
	remotePart    = "remote"
	crowdPart     = "crowd"
	memoryPart    = "memory"
	csvMemoryPart = "csv-memory"
)

var allParts = []string{wordingPart, mixPart, loadPart, remotePart, crowdPart, memoryPart, csvMemoryPart}

type settings struct {
	parts, datasets, peers []string
	// triples is the size of the smaller source whose memory is measured, and commands are run after its load.
	triples  int
	commands []string
	// queries picks the queries of the mix by name.
	queries *regexp.Regexp
	// limit bounds one run of a query, and repeatFor the time spent on its repeats.
	limit, repeatFor time.Duration
	// crowdFor is how long many clients query during loads.
	crowdFor time.Duration
	// program is ricograph's binary, suites the shared corpora, and nodeModules where oxigraph is.
	program, suites, nodeModules string
	work                         string
}

func (s settings) wants(parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return slices.Contains(s.parts, part) })
}

func main() {
	log.SetFlags(log.Ltime)
	s := settings{suites: os.Getenv("RICOGRAPH_SUITES"), nodeModules: os.Getenv("RICOGRAPH_NODE_MODULES")}
	parts := flag.String("parts", strings.Join(allParts, ","), "the parts to run")
	flag.IntVar(&s.triples, "triples", 10_000_000, "measure memory on a source of this size, and on three times as much")
	commands := flag.String("commands", "check", "whose memory to measure besides load's: dry-run, check, compact, export")
	datasets := flag.String("data", findingAids, "the datasets: "+findingAids+", or a number of generated AtoM records")
	peers := flag.String("peers", virtuosoName, "the stores to compare with, of "+virtuosoName+" and "+oxigraphName+"; may be empty")
	queries := flag.String("queries", "", "run only the queries and reports whose names match this regular expression")
	flag.DurationVar(&s.limit, "limit", 5*time.Second, "give up on a query after this long")
	flag.DurationVar(&s.repeatFor, "repeat", time.Second, "repeat each query for about this long")
	flag.DurationVar(&s.crowdFor, "crowd", time.Minute, "how long 32 clients query during loads")
	flag.StringVar(&s.program, "ricograph", "", "the binary to measure (default: built from this tree)")
	flag.StringVar(&s.work, "work", "", "a new folder in which to keep the data, stores and queries (default: a temporary one)")
	flag.Parse()
	s.parts, s.commands, s.datasets, s.peers = commaList(*parts), commaList(*commands), commaList(*datasets), commaList(*peers)

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	var err error
	if s.queries, err = regexp.Compile(*queries); err == nil {
		_, err = run(ctx, s, os.Stdout)
	}
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func commaList(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' })
}

// run measures each dataset in turn, and writes its figures as Markdown.
func run(ctx context.Context, s settings, out io.Writer) (all []*figures, err error) {
	for _, part := range s.parts {
		if !slices.Contains(allParts, part) {
			return nil, fmt.Errorf("no part %q; there are %s", part, strings.Join(allParts, ", "))
		}
	}
	if !s.wants(wordingPart, mixPart, loadPart, remotePart, crowdPart) {
		s.datasets = nil
	}
	if s.work == "" {
		if s.work, err = os.MkdirTemp("", "ricograph-bench"); err != nil {
			return nil, err
		}
		defer os.RemoveAll(s.work)
	}
	if s.work, err = filepath.Abs(s.work); err != nil {
		return nil, err
	}
	if s.program == "" {
		s.program = filepath.Join(s.work, "ricograph")
		build := exec.CommandContext(ctx, "go", "build", "-o", s.program, "github.com/ricograph/ricograph/cmd/ricograph")
		if printed, err := build.CombinedOutput(); err != nil {
			return nil, fmt.Errorf("build ricograph: %w: %s", err, printed)
		}
	}
	for _, name := range s.datasets {
		measured, err := measure(ctx, s, name)
		if measured != nil {
			measured.write(out, all)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		all = append(all, measured)
	}
	if s.wants(memoryPart) {
		err = measureMemory(ctx, s, rdfSource, out)
	}
	if err == nil && s.wants(csvMemoryPart) {
		err = measureMemory(ctx, s, csvSource, out)
	}
	return all, err
}
