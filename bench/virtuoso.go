package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/testrig/virtuoso"
)

const (
	virtuosoName  = "virtuoso"
	virtuosoGraph = "urn:ricograph:bench"
	// triplesPerBuffer leaves room for the whole database several times over, in pages of 8 KiB.
	triplesPerBuffer = 30
	leastBuffers     = 20_000
)

type virtuosoPeer struct {
	*virtuoso.Server
	folder  string
	options virtuoso.Options
}

// newVirtuoso starts an empty database in a new folder, with room for some triples.
func newVirtuoso(ctx context.Context, folder string, triples int) (*virtuosoPeer, error) {
	v := &virtuosoPeer{folder: folder, options: virtuoso.Options{
		Buffers: leastBuffers + triples/triplesPerBuffer, RowCap: 100_000_000,
		Parameters: []string{"MaxQueryMem = 2G", fmt.Sprint("ThreadsPerQuery = ", runtime.NumCPU())},
	}}
	if err := os.Mkdir(folder, 0o755); err != nil {
		return nil, err
	}
	return v, v.start(ctx)
}

// indexWords builds the index that bif:contains needs.
const indexWords = `DB.DBA.RDF_OBJ_FT_RULE_ADD(null, null, 'bench');
DB.DBA.VT_INC_INDEX_DB_DBA_RDF_OBJ();
checkpoint;`

// startVirtuoso puts the triples in one graph, with a bulk loader for each core. It times that and the checkpoint.
func startVirtuoso(ctx context.Context, triples string, tripleCount int, searchesWords bool) (peer, time.Duration, error) {
	v, err := newVirtuoso(ctx, filepath.Join(filepath.Dir(triples), virtuosoName), tripleCount)
	if err != nil {
		return nil, 0, err
	}
	if err := splitLines(triples, v.folder, runtime.NumCPU()); err != nil {
		v.Stop()
		return nil, 0, err
	}
	start := time.Now()
	_, err = v.SQL(ctx, fmt.Sprintf("ld_dir('%s', '*.nt', '%s');\n%swait_for_children;\ncheckpoint;",
		strings.ReplaceAll(v.folder, "'", "''"), virtuosoGraph, strings.Repeat("rdf_loader_run() &\n", runtime.NumCPU())))
	took := time.Since(start)
	if err == nil && searchesWords {
		_, err = v.SQL(ctx, indexWords)
	}
	if err != nil {
		v.Stop()
		return nil, 0, err
	}
	return v, took, nil
}

func (v *virtuosoPeer) start(ctx context.Context) error {
	server, err := virtuoso.Start(ctx, v.folder, v.options)
	if err == nil {
		v.Server = server
	}
	return err
}

func (v *virtuosoPeer) endpoint() string {
	return v.Endpoint + "?default-graph-uri=" + url.QueryEscape(virtuosoGraph)
}

func (v *virtuosoPeer) restart(ctx context.Context) error {
	v.Stop()
	if err := v.start(ctx); err != nil {
		return err
	}
	// Reading the triples and their text brings the pages back into memory.
	_, err := count(ctx, v.Endpoint, `?s ?p ?o FILTER (STRLEN(STR(?o)) > 0)`)
	return err
}

func (v *virtuosoPeer) stop() { v.Stop() }

// splitLines copies a file into so many parts of whole lines.
func splitLines(path, folder string, parts int) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	lines := bufio.NewReader(file)
	for part := range parts {
		out, err := os.Create(filepath.Join(folder, fmt.Sprintf("part%d.nt", part)))
		if err != nil {
			return err
		}
		_, copyErr := io.Copy(out, io.LimitReader(lines, info.Size()/int64(parts)+1))
		rest, _ := lines.ReadBytes('\n') // A short copy shows in the count of triples.
		_, writeErr := out.Write(rest)
		if err := errors.Join(copyErr, writeErr, out.Close()); err != nil {
			return err
		}
	}
	return nil
}
