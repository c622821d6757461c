package server

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"github.com/ricograph/ricograph/internal/server/guard"
	"github.com/ricograph/ricograph/internal/testrig/sites"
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

// download presses a link, and waits for the file that the browser saves.
func (b browser) download(link, name string) (path string) {
	b.Helper()
	folder := b.TempDir()
	b.do(chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		_, err := cdp.Call(ctx, target, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{
			Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder,
		})
		return err
	}))
	b.press(link)
	path = filepath.Join(folder, name)
	for deadline := time.Now().Add(eventually); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		if saved, err := os.Stat(path); err == nil && saved.Size() > 0 {
			return path
		}
	}
	b.Fatalf("%q saved no %s", link, name)
	return ""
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

// choose types into a list or a field.
func (b browser) choose(selector, keys string) {
	b.Helper()
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

const survey = `What,Whereabouts,First guess,How much
Harbour plans,Map room,1 m,3 m
Lifeboat station,Strongroom 1,1 m,1.5 m
Fishermen's union,Strongroom 1,1 m,2.25 m
`

// TestFromAnEmptyStoreToTheReturn does all with the keyboard, but for handing over files.
func TestFromAnEmptyStoreToTheReturn(t *testing.T) {
	site := sites.OAI(t, sites.ContentDMOAI, sites.Record{ID: 1, Title: "Lighthouse logs", Metres: "6"})
	server := start(t, storeOf(t), Options{Rules: guard.Rules{Key: key}})
	b := openBrowser(t)
	b.do(chromedp.Navigate("about:blank"))
	quiet := b.watchConsole()
	b.do(chromedp.Navigate(server.url + "/open?key=" + key))
	b.await("h1", "Add records")
	b.look("add")
	load := func(metres string) {
		b.await("h1", "Ready to load")
		b.wantText("#total", metres)
		b.press("Load these records")
		b.await("h1", "Loaded")
	}
	addMore := func() {
		b.press("Add more records")
		b.await("h1", "Add records")
	}

	const head = "legacyId,identifier,title,levelOfDescription,extentAndMedium\n"
	b.drop(must(filepath.Abs(sampleFolder)), fileOf(t, "mill.xml", millPapers),
		fileOf(t, "deposits.csv", head+"1,M1,Mill papers,Fonds,2 m\n2,D2,Estate papers,Fonds,\"1,250 m\"\n3,D3,Parish papers,Fonds,4.5 m\n4,D3,Parish papers,Fonds,4.5 m\n"))
	b.await("h1", "Ready to load")
	b.wantText(".notice.open", "With 3 doubts open, it could be from 24.55 to 1,279.80")
	b.press("It is an older export")
	b.choose("[name=as-of]", "01012020")
	b.look("preview")
	load("31.05")
	b.look("loaded")

	addMore()
	b.do(chromedp.SetUploadFiles(chromedp.CSS("[type=file]"), []string{fileOf(t, "survey.csv", survey)}))
	b.await("h1", "Choose the columns")
	b.look("columns")
	b.choose(".column-cards > :nth-child(2) select", "Room")
	b.choose(".column-cards > :nth-child(3) select", "Leave")
	b.choose(".column-cards > :nth-child(4) select", "Extent")
	b.press("Check with these columns")
	load("6.75")

	addMore()
	answering := make(chan struct{})
	site.Intercept(func(http.ResponseWriter, *http.Request) bool { <-answering; return false })
	answer := sync.OnceFunc(func() { close(answering) })
	defer answer()
	b.choose("[name=address]", site.URL+kb.Enter)
	b.await("#progress", "Fetching")
	b.look("progress")
	answer()
	load("6.00")

	b.press("See the total")
	b.await("h1", "Holdings on the shelf")
	b.look("overview")
	b.press("Settle the doubts")
	b.await("h1", "3 doubts to settle")
	b.look("doubts")
	b.press("Make it 1,250.00 m")
	b.await("#total", "1,292.55")
	b.look("settled")
	b.press("Undo")
	b.await("#total", "43.80")
	b.choose("[name=figure]", "12.5"+kb.Enter)
	b.await("#total", "55.05")
	b.press("Leave it out")
	b.await("#total", "50.55")
	b.press("Keep 2.00 m")
	b.await("h1", "No doubts are open")
	b.wantText("#total", "50.55")
	b.look("no-doubts")

	b.press("Get the annual return")
	b.await("h1", "Annual return")
	b.wantText("main", "50.55")
	b.wantText("main", "31.05") // The total at the start of the year.
	b.wantTrue(`[...document.querySelectorAll("main td")].every((cell) => ["table-cell", "none"].includes(getComputedStyle(cell).display))`)
	b.look("return")
	workbook := must(excelize.OpenFile(b.download("Excel", "annual.xlsx")))
	defer workbook.Close()
	if summary := must(workbook.GetRows(workbook.GetSheetName(0))); !slices.Contains(slices.Concat(summary...), "50.55") {
		t.Errorf("the workbook lacks the total: %q", summary)
	}
	if printable := must(os.ReadFile(b.download("Printable page", "annual.html"))); !strings.Contains(string(printable), "50.55") {
		t.Errorf("the printable page lacks the total: %s", printable)
	}

	b.press("Sources")
	b.await("h1", "Sources")
	b.look("sources")
	site.Put(sites.Record{ID: 2, Title: "Pilots' books", Metres: "1"})
	b.press("Refresh")
	b.await("h1", "Up to date")
	b.wantText("#total", "7.00")
	b.press("Sources")
	b.await("h1", "Sources")
	b.press("Remove")
	b.await("h1", "Remove “127.0.0.1”?")
	b.look("remove")
	b.press("Remove it")
	b.await("h1", "Removed")

	b.choose("[name=q]", "wheel"+kb.Enter)
	b.await("h1", "Search")
	b.look("search")
	b.press("Photograph of the wheel")
	b.await("#digital", "The wheel")
	b.look("item")
	b.press("Mill papers")
	b.await("h1", "Mill papers")
	b.look("fonds")
	b.press("Hale, Ann")
	b.await("h1", "Hale, Ann")
	b.look("agent")
	quiet()
}
