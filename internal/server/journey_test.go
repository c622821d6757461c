package server

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ricograph/ricograph/internal/server/guard"
)

// await waits, through any redirects and reloads, for a page whose element has a text.
func (b browser) await(selector, text string) {
	b.Helper()
	check := fmt.Sprintf(`document.readyState === "complete" && !!document.querySelector(%q)?.textContent.includes(%q)`, selector, text)
	for deadline := time.Now().Add(eventually); ; time.Sleep(50 * time.Millisecond) {
		if there, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool](check)); there {
			return
		}
		if time.Now().After(deadline) {
			shown, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string]("document.body.innerText"))
			b.Fatalf("never saw %q in %s; the page is\n%s", text, selector, shown)
		}
	}
}

// press reaches the link or button with a text by the Tab key alone, and presses Enter on it.
func (b browser) press(text string) {
	b.Helper()
	const mostStops = 100
	for range mostStops {
		b.do(chromedp.KeyEvent(kb.Tab))
		if there, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool](
			`document.activeElement.matches("a, button, summary") && document.activeElement.textContent.trim().startsWith(`+strconv.Quote(text)+`)`)); there {
			b.do(chromedp.KeyEvent(kb.Enter))
			return
		}
	}
	b.Fatalf("the keyboard cannot reach %q", text)
}

// drop lets go of files or folders over the page.
func (b browser) drop(paths ...string) {
	b.Helper()
	for _, stage := range []input.DispatchDragEventType{input.DispatchDragEventTypeDragEnter, input.DispatchDragEventTypeDragOver, input.DispatchDragEventTypeDrop} {
		b.do(chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
			_, err := cdp.Call(ctx, target, input.DispatchDragEvent, input.DispatchDragEventParams{
				Type: stage, X: 300, Y: 400, Data: &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: 1},
			})
			return err
		}))
	}
}

// look checks that the page fits a narrow screen and labels its controls. If RICOGRAPH_SCREENSHOTS names a folder, it leaves pictures there.
func (b browser) look(name string) {
	b.Helper()
	for _, width := range []int64{360, 1200} {
		b.do(chromedp.EmulateViewport(width, 760))
		b.wantTrue("document.documentElement.scrollWidth <= innerWidth // " + name)
		if folder := os.Getenv("RICOGRAPH_SCREENSHOTS"); folder != "" {
			picture := must(chromedp.Run(b.ctx, chromedp.FullScreenshot(100)))
			if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("%s-%d.png", name, width)), picture, 0o600); err != nil {
				b.Fatal(err)
			}
		}
	}
	b.wantTrue(`[...document.querySelectorAll("input:not([type=hidden]), select, textarea")].every((field) => field.labels.length || field.ariaLabel) // ` + name)
}

// TestFromAnEmptyStoreToTheReturn does all with the keyboard, but for dropping files.
func TestFromAnEmptyStoreToTheReturn(t *testing.T) {
	server := start(t, storeOf(t), Options{Rules: guard.Rules{Key: key}})
	b := openBrowser(t)
	b.do(chromedp.Navigate("about:blank"))
	quiet := b.watchConsole()
	b.do(chromedp.Navigate(server.url + "/open?key=" + key))
	b.await("h1", "Add records")
	b.look("add")

	b.drop(must(filepath.Abs(sampleFolder)), fileOf(t, "mill.csv", atomHead+"1,Mill papers,Fonds,2 m,Published\n"))
	b.await("h1", "Ready to load")
	b.wantText("#total", "18.80")
	b.look("preview")
	b.press("Load these records")
	b.await("h1", "Loaded")
	b.look("loaded")
	b.press("See the total")
	b.await("#total", "18.80")
	b.look("overview")

	b.press("Sources")
	b.await("h1", "Sources")
	b.look("sources")
	b.press("Remove")
	b.await("h1", "Remove “kestrel-bay”?")
	b.look("remove")
	b.press("Remove it")
	b.await("h1", "Removed")
	b.press("See the total")
	b.await("#total", "5.05")
	quiet()
}
