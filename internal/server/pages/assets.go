package pages

import (
	"crypto/sha256"
	"embed"
	"encoding/json"
	"fmt"
	"net/http"
	"path"
	"sync"

	"github.com/ricograph/ricograph/internal/rdf/ricoterms"
	"github.com/ricograph/ricograph/internal/report/annual"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

//go:embed assets
var assetFiles embed.FS

// assetTypes is fixed here because the system's own table may be wrong, and browsers are told not to guess.
var assetTypes = map[string]string{".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".json": "application/json"}

type asset struct {
	content []byte
	version string
}

var assets = sync.OnceValue(func() map[string]asset {
	all := map[string]asset{}
	add := func(name string, content []byte, err error) {
		if err != nil {
			panic(err)
		}
		all[name] = asset{content: content, version: fmt.Sprintf("%.6x", sha256.Sum256(content))}
	}
	entries, _ := assetFiles.ReadDir("assets") // The folder is embedded.
	for _, entry := range entries {
		content, err := assetFiles.ReadFile("assets/" + entry.Name())
		add(entry.Name(), content, err)
	}
	add("annual.css", []byte(annual.Style), nil)
	names, err := json.Marshal(ricoterms.Names())
	add("rico-terms.json", names, err)
	return all
})

// assetAddress changes with the content, so that browsers can keep it for good.
func assetAddress(name string) string { return "/assets/" + name + "?v=" + assets()[name].version }

func serveAsset(reply *exchange.Reply, request *http.Request) error {
	name := request.PathValue("name")
	found, exists := assets()[name]
	if !exists {
		return exchange.Failf(http.StatusNotFound, "there is no file %q", name)
	}
	if request.URL.Query().Get("v") == found.version {
		reply.Header().Set("Cache-Control", "max-age=31536000, immutable")
	}
	reply.SetType(assetTypes[path.Ext(name)])
	_, err := reply.Write(found.content)
	return err
}
