package mapping_test

import (
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/ead"
	"github.com/ricograph/ricograph/loader/mapping"
)

// Read a catalogue file and get its quads.
func Example() {
	const path = "../../testdata/sample/tern-island-ferry.xml"
	file := loader.File{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }}

	quads, err := mapping.Quads(ead.Format, []loader.File{file}, loader.Options{},
		mapping.Options{Base: "https://archive.example/id/", Source: "ferry", PublicOnly: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(quads[0].Graph)
	for _, quad := range quads {
		if strings.HasSuffix(quad.Predicate.Value, "#linearMetres") {
			fmt.Println(quad.Object.Value, "m")
		}
	}
	// Output:
	// <https://archive.example/id/source/ferry>
	// 3.048 m
	// 1.9812 m
	// 1.0668 m
}
