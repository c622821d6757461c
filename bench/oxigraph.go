package main

import (
	"context"
	_ "embed"
	"os"
	"os/exec"
	"strconv"
	"time"
)

const oxigraphName = "oxigraph"

//go:embed oxigraph.js
var oxigraphScript string

type oxigraphPeer struct {
	*server
	settings settings
	triples  string
}

func startOxigraph(ctx context.Context, s settings, triples string) (peer, time.Duration, error) {
	o, start := &oxigraphPeer{settings: s, triples: triples}, time.Now()
	err := o.start(ctx)
	return o, time.Since(start), err
}

func (o *oxigraphPeer) start(ctx context.Context) error {
	started, err := startServer(ctx, func(address string) *exec.Cmd {
		command := exec.CommandContext(ctx, "node", "-e", oxigraphScript, o.triples, address, strconv.FormatInt(o.settings.limit.Milliseconds(), 10))
		command.Env = append(os.Environ(), "NODE_PATH="+o.settings.nodeModules)
		return command
	})
	if err == nil {
		o.server = started
	}
	return err
}

func (o *oxigraphPeer) endpoint() string { return o.url + "/sparql" }

// restart loads again only if the process has ended, since the script stops a query at the limit.
func (o *oxigraphPeer) restart(ctx context.Context) error {
	if _, err := firstRow(ctx, o.endpoint(), "SELECT * WHERE { ?s ?p ?o } LIMIT 1"); err != nil {
		o.stop()
		return o.start(ctx)
	}
	return nil
}
