package main

// Many clients query while one source is replaced over and over, by each of two
// versions in turn. An answer that belongs to neither version is torn.

import (
	"context"
	"fmt"
	"log"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	crowdSize = 32
	// churnRecords is the size of the source that is replaced.
	churnRecords = 10_000
	// memoryPeriods divide the run, each with its own peak.
	memoryPeriods  = 4
	memoryInterval = 100 * time.Millisecond
)

type crowdFigures struct {
	loads                 int
	answers, errors, torn int64
	peakMemory            [memoryPeriods]int64
}

type crowd struct {
	tool     ricograph
	server   *server
	versions [2]string
	queries  []query
	// right has each query's answer in each version.
	right                 map[string][]answer
	answers, errors, torn atomic.Int64
}

func measureCrowd(ctx context.Context, tool ricograph, folder string, records int, duration time.Duration) (f crowdFigures, err error) {
	c := &crowd{tool: tool, right: map[string][]answer{}}
	if c.server, err = tool.serve(ctx); err != nil {
		return f, err
	}
	defer c.server.stop()
	if err := c.prepare(ctx, folder, records); err != nil {
		return f, err
	}
	start := time.Now()
	running := func() bool { return time.Since(start) < duration && ctx.Err() == nil }
	var group sync.WaitGroup
	for client := range crowdSize {
		group.Go(func() {
			for turn := client; running(); turn++ {
				c.check(ctx, c.queries[turn%len(c.queries)])
			}
		})
	}
	group.Go(func() {
		for ; running(); time.Sleep(memoryInterval) {
			peak := &f.peakMemory[min(time.Since(start)*memoryPeriods/duration, memoryPeriods-1)]
			*peak = max(*peak, memoryOf(c.server.command.Process.Pid, "RssAnon"))
		}
	})
	for ; err == nil && running(); f.loads++ {
		err = c.load(ctx, f.loads%len(c.versions))
	}
	group.Wait()
	f.answers, f.errors, f.torn = c.answers.Load(), c.errors.Load(), c.torn.Load()
	return f, err
}

func (c *crowd) prepare(ctx context.Context, folder string, records int) error {
	headline, err := c.tool.run(ctx, "report", linearMetres, "--format", "sparql")
	if err != nil {
		return err
	}
	c.queries = slices.DeleteFunc(adHocQueries(examples{}), func(q query) bool { return q.name != sumByType && q.name != "group-by" })
	c.queries = append(c.queries, query{name: linearMetres, text: headline})
	for version := range c.versions {
		c.versions[version] = filepath.Join(folder, fmt.Sprint("version", version))
		if err := writeAtoM(c.versions[version], records, atomRowsPerFile, uint64(2+version)); err != nil {
			return err
		}
		if err := c.load(ctx, version); err != nil {
			return err
		}
		for _, q := range c.queries {
			right, err := c.ask(ctx, q)
			if err != nil {
				return err
			}
			c.right[q.name] = append(c.right[q.name], right)
		}
	}
	return nil
}

func (c *crowd) load(ctx context.Context, version int) error {
	_, err := c.tool.run(ctx, "load", "--source", "churn", c.versions[version])
	return err
}

func (c *crowd) ask(ctx context.Context, q query) (answer, error) {
	body, err := q.send(ctx, c.server.url+"/sparql", patience)
	if err != nil {
		return nil, err
	}
	return q.read(body)
}

func (c *crowd) check(ctx context.Context, q query) {
	got, err := c.ask(ctx, q)
	switch {
	case err != nil:
		if c.errors.Add(1) == 1 {
			log.Println(q.name, err)
		}
	case !slices.ContainsFunc(c.right[q.name], func(right answer) bool { return slices.Equal(got, right) }):
		c.torn.Add(1)
	default:
		c.answers.Add(1)
	}
}
