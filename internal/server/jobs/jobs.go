// Package jobs runs the loads that pages ask for. A load outlasts the request that starts
// it, so a job works apart, and later requests look at its state.
package jobs

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/harvest"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

// maxJobs bounds the jobs that are remembered, each of which may hold uploaded files. A new one displaces the oldest that is idle.
const maxJobs = 8

// Desk holds the jobs of one server. It is safe for concurrent use.
type Desk struct {
	Store backend.Backend
	// Options are what every load starts from.
	Options   ingest.Options
	Harvester harvest.Harvester

	mutex sync.Mutex
	jobs  []*Job
}

// Job is one input on its way into the store, or one change to a source.
type Job struct {
	ID string
	// Title names what it is about.
	Title string

	desk *Desk
	// steps is held while a step starts, or the job ends, so that neither overtakes the other.
	steps sync.Mutex
	input source
	stop  context.CancelFunc
	ended bool

	mutex sync.Mutex
	state State
	// idle is closed when the step under way is over.
	idle chan struct{}
}

// source is what a job has gathered. It can be loaded more than once.
type source interface {
	load(ctx context.Context, options ingest.Options, watching *watcher) (ingest.Outcome, error)
	Close() error
}

// add takes over input, which may be nil.
func (d *Desk) add(title string, input source) (*Job, error) {
	job := &Job{ID: strings.ToLower(rand.Text()), Title: title, desk: d, input: input, stop: func() {}, idle: make(chan struct{})}
	close(job.idle)
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if len(d.jobs) == maxJobs {
		oldest := slices.IndexFunc(d.jobs, func(job *Job) bool { return !job.State().Busy })
		if oldest < 0 {
			job.End()
			return nil, exchange.Failf(http.StatusServiceUnavailable, "%d loads are under way; wait for one to end", maxJobs)
		}
		d.jobs[oldest].End()
		d.jobs = slices.Delete(d.jobs, oldest, oldest+1)
	}
	d.jobs = append(d.jobs, job)
	return job, nil
}

// All lists the jobs, the oldest first.
func (d *Desk) All() []*Job {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return slices.Clone(d.jobs)
}

// Find returns the job with an ID.
func (d *Desk) Find(id string) (*Job, error) {
	for _, job := range d.All() {
		if job.ID == id {
			return job, nil
		}
	}
	return nil, exchange.Failf(http.StatusNotFound, "that load is no longer remembered; the sources page shows what is loaded")
}

// Close stops every job, and removes what they hold.
func (d *Desk) Close() {
	for _, job := range d.All() {
		job.End()
	}
}

// End stops the job for good, and removes what it holds. Each source is left whole, as it was or as it was to be.
func (j *Job) End() {
	j.steps.Lock()
	defer j.steps.Unlock()
	j.stop()
	<-j.Idle()
	j.release()
	j.ended = true
	j.change(func(state *State) { state.Abandoned = state.Step == Preview || errors.Is(state.Err, context.Canceled) })
}

func (j *Job) release() {
	if j.input != nil {
		_ = j.input.Close() // What is left in the temporary folder does no harm.
		j.input = nil
	}
}

// start runs a step apart. It does nothing while another runs, or once the job has done its work, so a second click is harmless.
func (j *Job) start(step Step, settings Settings, work func(context.Context, *watcher) (ingest.Outcome, error)) {
	j.steps.Lock()
	defer j.steps.Unlock()
	if now := j.State(); j.ended || now.Busy || now.Step != Preview && now.Err == nil {
		return
	}
	j.stop()
	ctx, stop := context.WithCancel(context.Background())
	idle := make(chan struct{})
	j.change(func(state *State) {
		*state, j.idle, j.stop = State{Step: step, Busy: true, Settings: settings, Tables: state.Tables}, idle, stop
	})
	go func() {
		defer close(idle)
		outcome, err := j.attempt(ctx, work)
		if step != Preview && err == nil {
			j.release()
		}
		j.change(func(state *State) {
			if state.Busy, state.Outcome, state.Err = false, outcome, err; step == Preview {
				state.Tables = outcome.Tables
			}
		})
	}()
}

// attempt keeps a fault in one load from ending the server.
func (j *Job) attempt(ctx context.Context, work func(context.Context, *watcher) (ingest.Outcome, error)) (_ ingest.Outcome, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("panic: %v\n%s", fault, debug.Stack())
		}
	}()
	before, err := j.desk.Store.Sources(ctx)
	if err != nil {
		return ingest.Outcome{}, err
	}
	j.change(func(state *State) { state.Before = before })
	return work(ctx, &watcher{job: j})
}

// Run previews the job's input, or loads it.
func (j *Job) Run(step Step, settings Settings) {
	j.start(step, settings, func(ctx context.Context, watching *watcher) (ingest.Outcome, error) {
		if j.input == nil {
			return ingest.Outcome{}, errors.New("there is nothing here to load; start again")
		}
		options := settings.over(j.desk.Options)
		options.DryRun = step == Preview
		if err := options.Check(); err != nil {
			return ingest.Outcome{}, err
		}
		return j.input.load(ctx, options, watching)
	})
}

// Remove starts to drop a source.
func (d *Desk) Remove(name string) (*Job, error) {
	job, err := d.add(name, nil)
	if err == nil {
		job.start(Removal, Settings{}, func(ctx context.Context, watching *watcher) (ingest.Outcome, error) {
			watching.Storing()
			dropped, notices, err := ingest.Drop(ctx, d.Store, name, "")
			for _, notice := range notices {
				watching.Notice(ingest.Notice{Severity: ingest.Warning, Message: notice})
			}
			if err == nil {
				err = d.Harvester.Forget(ctx, d.Store, dropped)
			}
			return ingest.Outcome{}, err
		})
	}
	return job, err
}
