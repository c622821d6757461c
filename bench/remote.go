package main

// ricograph with Virtuoso as its store, against ricograph with its own.

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/testrig/virtuoso"
)

// hopeless is how many times the embedded store's time a remote report is given, if that is more than the limit.
const hopeless = 20

func (f *figures) measureRemote(ctx context.Context, s settings, tool ricograph, about examples, folder string) error {
	store, err := newVirtuoso(ctx, filepath.Join(folder, "remote"), f.triples)
	if err != nil {
		return err
	}
	defer store.stop()
	remote := func() ricograph {
		return ricograph{tool.program, []string{
			"RICOGRAPH_ENDPOINT=" + store.AuthEndpoint, "RICOGRAPH_ENDPOINT_USER=" + virtuoso.User, "RICOGRAPH_ENDPOINT_PASSWORD=" + virtuoso.Password,
		}}
	}
	load, err := remote().measure(ctx, "load", f.dataset.folder)
	if err != nil {
		return err
	}
	f.remoteLoad = load.took
	// Without a checkpoint, a restart would replay the whole load.
	if _, err := store.SQL(ctx, "checkpoint;"); err != nil {
		return err
	}
	reports, err := cannedReports(about)
	if err != nil {
		return err
	}
	f.remote.headings = [3]string{"report", "on Virtuoso", "embedded"}
	for _, report := range reports {
		if !s.queries.MatchString(report.name) {
			continue
		}
		local := report.time(ctx, tool, patience, s.repeatFor)
		measured := report.time(ctx, remote(), max(s.limit, (hopeless*local.median).Round(time.Second)), s.repeatFor)
		f.remote.add(report.name, measured, local)
		if measured.timedOut() {
			if err := store.restart(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// time runs the whole command, as a user does.
func (r cannedReport) time(ctx context.Context, tool ricograph, limit, repeatFor time.Duration) outcome {
	return timeAnswer(repeatFor, readCSV, func() ([]byte, error) {
		ctx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		printed, err := tool.run(ctx, append([]string{"report", "--format", "csv"}, r.arguments...)...)
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			err = fmt.Errorf("%w %v", errTooSlow, limit)
		}
		return []byte(printed), err
	})
}

func readCSV(printed []byte) (lines answer, err error) {
	rows, err := csv.NewReader(strings.NewReader(string(printed))).ReadAll()
	for _, row := range rows[min(1, len(rows)):] {
		for i, text := range row {
			if number, err := strconv.ParseFloat(text, 64); err == nil {
				row[i] = numberCell(number)
			} else {
				row[i] = strconv.Quote(text)
			}
		}
		lines = append(lines, strings.Join(row, cellEnd))
	}
	slices.Sort(lines)
	return lines, err
}
