package main

import (
	"crypto/rand"
	"fmt"
	"net"

	"github.com/pkg/browser"
	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/server/guard"
)

func openCommand() *cli.Command {
	return &cli.Command{
		Name: "open", Usage: "work in the browser: load records, settle doubts, get the annual return",
		Description: "It serves on this computer only, and opens the browser with a one-time key that lets that browser write.\n\n" +
			"Example:\n  ricograph open\n  ricograph open --store archive.db --no-browser",
		Flags: serverFlags(
			&cli.BoolFlag{Name: "no-browser", Usage: "only print the address to open"},
			choiceFlag("log-level", "error", "warn", "info"),
		),
		Before: argumentCount(0, 0),
		Action: withBackend(runOpen),
	}
}

func runOpen(c *cli.Context, stored backend.Backend) error {
	options, err := serverOptions(c)
	if err != nil {
		return err
	}
	host, _, _ := net.SplitHostPort(c.String("addr")) // serverOptions has checked it.
	if host != "localhost" && !net.ParseIP(host).IsLoopback() {
		return usagef("--addr %q: open serves only this computer, on 127.0.0.1; `ricograph serve` can serve others", c.String("addr"))
	}
	options.Key = rand.Text()
	serving, err := newServer(c, stored, options)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", c.String("addr"))
	if err != nil && !c.IsSet("addr") {
		listener, err = net.Listen("tcp", net.JoinHostPort(host, "0"))
	}
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr", err)
	}
	address := "http://" + listener.Addr().String() + guard.KeyPath + "?key=" + options.Key
	fmt.Fprintln(stdout, address)
	fmt.Fprintln(stderr, "That address lets one browser in. Keep this window open while you work, and press Ctrl-C to stop.")
	if !c.Bool("no-browser") {
		// Some browsers return only when they are closed.
		go func() {
			if browser.Stdout = stderr; browser.OpenURL(address) != nil {
				fmt.Fprintln(stderr, "No browser could be started. Copy the address into one.")
			}
		}()
	}
	return serving.Serve(c.Context, listener)
}
