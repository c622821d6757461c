package pages

import (
	"embed"
	"html/template"
	"net/http"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/internal/server/guard"
)

const htmlType = "text/html"

//go:embed templates/*.html
var templateFiles embed.FS

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"asset": assetAddress, "integer": display.Integer, "count": display.Count,
	}).ParseFS(templateFiles, "templates/*.html"))
})

// frame is what the top and bottom of every page need. Each page's data embeds it.
type frame struct {
	Title string
	// Section is the path of the menu entry to mark.
	Section string
	// Script names the page's own, if it has one.
	Script string
	// Trusted is set if the page's reader may change the store.
	Trusted bool
}

func (f *frame) framing() *frame { return f }

// framed is the data of any page.
type framed interface{ framing() *frame }

// Menu lists the sections.
func (f *frame) Menu() []link {
	menu := []link{{"Overview", "/"}, {"Doubts", "/doubts"}, {"Reports", "/reports"}, {"Sources", "/sources"}, {"Query", "/query"}}
	if f.Trusted {
		menu = append(menu, link{"Add", "/add"})
	}
	return menu
}

type link struct{ Text, Address string }

func render(reply *exchange.Reply, name string, page framed) error {
	page.framing().Trusted = !backend.IsForStranger(reply.Context())
	reply.SetType(htmlType)
	return templates().ExecuteTemplate(reply, name+".html", page)
}

// renderFailed sends a page that itself tells of cause, if there is one.
func renderFailed(reply *exchange.Reply, name string, page framed, cause error) error {
	if err := render(reply, name, page); err != nil || cause == nil {
		return err
	}
	reply.Status, reply.Explained = exchange.FailureOf(cause).Status, true
	return cause
}

type errorPage struct {
	frame
	Status  int
	Message string
}

var errorTitles = map[int]string{
	http.StatusBadRequest:            "That request cannot be answered",
	http.StatusUnauthorized:          "That needs the server's token",
	http.StatusForbidden:             "That is not allowed",
	http.StatusRequestEntityTooLarge: "That is too large",
	http.StatusUnprocessableEntity:   "That is too much at once",
	http.StatusNotFound:              "Nothing is here",
	http.StatusBadGateway:            "The remote store failed",
	http.StatusServiceUnavailable:    "The server is busy",
	http.StatusGatewayTimeout:        "That took too long",
}

// withErrorPage tells a browser of a failure in a page.
func withErrorPage(handle exchange.Handler) exchange.Handler {
	return func(reply *exchange.Reply, request *http.Request) error {
		err := guard.Explained(request.Context(), handle(reply, request))
		if err == nil || reply.Explained || !wantsPage(request) || !reply.Retract() {
			return err
		}
		failure := exchange.FailureOf(err)
		page := errorPage{frame: frame{Title: errorTitles[failure.Status]}, Status: failure.Status, Message: capitalised(failure.Message)}
		if page.Title == "" {
			page.Title = "Something went wrong"
		}
		return renderFailed(reply, "error", &page, err)
	}
}

func capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// titleOf makes words of a report's name.
func titleOf(name string) string { return capitalised(strings.ReplaceAll(name, "-", " ")) }
