package server

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ricograph/ricograph/internal/testrig/suites"
)

type browser struct {
	*testing.T
	ctx context.Context
}

func openBrowser(t *testing.T) browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(suites.Program(t, "chromium", "chromium-browser", "google-chrome")), chromedp.DisableGPU, chromedp.WindowSize(1200, 900),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(eventually))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stopWaiting := context.WithTimeout(context.Background(), 8*eventually)
	t.Cleanup(stopWaiting)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	return browser{T: t, ctx: ctx}
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// follow does a step that leads to another page, and waits for that page.
func (b browser) follow(step chromedp.Action[chromedp.Void]) {
	b.Helper()
	if _, err := chromedp.RunResponse(b.ctx, step); err != nil {
		b.Fatal(err)
	}
}

func (b browser) wantText(selector, want string) {
	b.Helper()
	if got, err := chromedp.Run(b.ctx, chromedp.TextContent(chromedp.CSS(selector))); err != nil || !strings.Contains(got, want) {
		b.Fatalf("%s has %q, want %q: %v", selector, got, want, err)
	}
}

func (b browser) wantTrue(expression string) {
	b.Helper()
	if got, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](expression)); err != nil || !got {
		b.Errorf("not so: %s (%v)", expression, err)
	}
}

// watchConsole returns a check that the content policy has blocked nothing since, and no script has failed.
func (b browser) watchConsole() (quiet func()) {
	messages := chromedp.Console(b.ctx)
	return func() {
		b.do(chromedp.Evaluate[chromedp.Void](`console.log("the end")`))
		for message, err := range messages {
			if err != nil || message.Text == "the end" {
				break
			}
			b.Errorf("the console has: %v", message)
		}
	}
}

func TestInABrowser(t *testing.T) {
	server := start(t, storeOf(t, sampleFolder), Options{})
	b := openBrowser(t)
	b.do(chromedp.Navigate("about:blank"))
	quiet := b.watchConsole()
	click := func(selector string) { b.follow(chromedp.Click(chromedp.CSS(selector))) }

	b.do(chromedp.Navigate(server.url))
	b.wantText("#total", "16.80")
	click("#largest .bars a")
	b.wantText("h1", fondsTitle)
	click("#list a")
	b.wantText("#extent", "already within the shelf length stated by "+fondsTitle)
	b.follow(chromedp.SendKeys(chromedp.CSS("[name=q]"), "regatta"+kb.Enter))
	b.wantText(".summaries", "Regatta ephemera")

	click(`nav a[href="/query"]`)
	b.do(chromedp.WaitReady(chromedp.CSS("#completions")), chromedp.Focus(chromedp.CSS("#query")),
		chromedp.Evaluate[chromedp.Void](`document.getElementById("query").select()`), chromedp.KeyEvent("SELECT ?record { ?record rico:identif"))
	b.wantText(`#completions [aria-selected="true"]`, "identifier")
	b.do(chromedp.KeyEvent(kb.Tab + ` "C4" }`))
	b.wantText(".editor .name", "rico:identifier")
	b.follow(chromedp.KeyEvent(kb.Enter, chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	b.wantText("#list", "1 row")
	b.wantTrue(`new URL(location).searchParams.get("query") === 'SELECT ?record { ?record rico:identifier "C4" }'`)
	b.await("#history a", `rico:identifier "C4"`)
	b.look("query")
	click("tbody a")
	b.wantText("h1", "Cannery oral history collection")

	b.do(chromedp.EmulateViewport(340, 700))
	for _, path := range []string{"/", "/reports", "/reports/collections", "/sources", "/id/record/kestrel-bay/1", "/search?q=a", "/query?plan&query=ASK{?s+?p+?o}", "/query?query=DESCRIBE+?s{?s+?p+?o}"} {
		b.do(chromedp.Navigate(server.url + path))
		b.wantTrue("document.documentElement.scrollWidth <= innerWidth // " + path)
	}

	quiet()

	b.do(chromedp.Navigate(server.url + "/query?query=SELECT+*+{%0A+?s+'😀'+}"))
	b.wantText("#problem", "Line 2, column 5")
	b.wantText(".editor .fault", "'😀'")
	b.wantTrue(`document.activeElement.selectionStart === 15`)
}
