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
	"strings"
	"syscall"
	"time"
)

type settings struct {
	datasets, peers []string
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

func main() {
	log.SetFlags(log.Ltime)
	s := settings{suites: os.Getenv("RICOGRAPH_SUITES"), nodeModules: os.Getenv("RICOGRAPH_NODE_MODULES")}
	datasets := flag.String("data", findingAids+",100000", "the datasets: "+findingAids+", or a number of generated AtoM records")
	peers := flag.String("peers", virtuosoName+","+oxigraphName, "the stores to compare with; may be empty")
	queries := flag.String("queries", "", "run only the queries whose names match this regular expression")
	flag.DurationVar(&s.limit, "limit", 5*time.Second, "give up on a query after this long")
	flag.DurationVar(&s.repeatFor, "repeat", time.Second, "repeat each query for about this long")
	flag.DurationVar(&s.crowdFor, "crowd", time.Minute, "how long 32 clients query during loads; 0 leaves that out")
	flag.StringVar(&s.program, "ricograph", "", "the binary to measure (default: built from this tree)")
	flag.StringVar(&s.work, "work", "", "a new folder in which to keep the data, stores and queries (default: a temporary one)")
	flag.Parse()
	s.datasets, s.peers = commaList(*datasets), commaList(*peers)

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
	return all, nil
}
