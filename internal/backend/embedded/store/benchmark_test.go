package store

import (
	"errors"
	"flag"
	"path/filepath"
	"runtime/metrics"
	"strconv"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ricograph/ricograph/internal/rdf"
)

var benchmarkRecords = flag.Int("records", 200_000, "how many records the benchmarks load")

const (
	benchmarkSources = 305
	quadsPerRecord   = 13
	rico             = "https://www.ica.org/standards/RiC/ontology#"
)

// stageCatalogue commits a source shaped like a mapped finding aid, whose first title has a version.
func stageCatalogue(b *testing.B, w *Writer, source, count, version int) error {
	name := "finding-aid-" + strconv.Itoa(source)
	stage, err := w.Stage(b.Context(), entry(name, version).Graph)
	if err != nil {
		return err
	}
	recordAt := func(i int) rdf.Term { return iri("id/record/" + name + "/" + strconv.Itoa(i)) }
	for i := range count {
		record, parent, serial := recordAt(i), recordAt(i/20), strconv.Itoa(source*count+i)
		extent, boxes := rdf.IRI(record.Value+"/extent/1"), strconv.Itoa(i%90)
		title := "Correspondence and papers, " + serial
		if i == 0 {
			title += strconv.Itoa(version)
		}
		for _, t := range [quadsPerRecord]rdf.Triple{
			triple(record, rdf.IRI(rico+"type"), rdf.IRI(rico+"RecordSet")),
			triple(record, rdf.IRI(rico+"title"), rdf.Text(title, "en")),
			triple(record, rdf.IRI(rico+"identifier"), rdf.String("MS-"+serial)),
			triple(record, rdf.IRI(rico+"hasRecordSetType"), rdf.IRI(rico+"File")),
			triple(record, rdf.IRI(rico+"beginningDate"), rdf.Typed(strconv.Itoa(1800+i%200), xsd+"gYear")),
			triple(record, rdf.IRI(rico+"isDirectlyIncludedIn"), parent),
			triple(parent, rdf.IRI(rico+"directlyIncludes"), record),
			triple(record, rdf.IRI(rico+"recordResourceExtent"), rdf.Text(boxes+" boxes", "en")),
			triple(record, rdf.IRI(rico+"hasExtent"), extent),
			triple(extent, rdf.IRI(rico+"type"), rdf.IRI(rico+"Extent")),
			triple(extent, rdf.IRI(rico+"textualValue"), rdf.Text(boxes+" boxes", "en")),
			triple(extent, rdf.IRI(rico+"hasExtentType"), rdf.IRI(rico+"Boxes")),
			triple(extent, rdf.IRI(rico+"quantity"), rdf.Typed(boxes+".0", rdf.XSDDecimal)),
		} {
			if err := stage.Add(t); err != nil {
				return err
			}
		}
	}
	return stage.Commit(b.Context(), entry(name, version))
}

func loadCatalogues(b *testing.B, sources int) string {
	dir := filepath.Join(b.TempDir(), "store")
	must(b, withWriter(b.Context(), dir, func(w *Writer) error {
		var group errgroup.Group
		group.SetLimit(2)
		for source := range sources {
			group.Go(func() error { return stageCatalogue(b, w, source, *benchmarkRecords/sources, 0) })
		}
		return group.Wait()
	}))
	return dir
}

// watchHeap samples the heap, garbage included, until the function it returns is called for the peak.
func watchHeap() (peak func() uint64) {
	result := make(chan uint64)
	go func() {
		samples, most := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}, uint64(0)
		for {
			select {
			case result <- most:
				return
			case <-time.After(10 * time.Millisecond):
				metrics.Read(samples)
				most = max(most, samples[0].Value.Uint64())
			}
		}
	}()
	return func() uint64 { return <-result }
}

func BenchmarkFirstLoad(b *testing.B) {
	for name, sources := range map[string]int{"many sources": benchmarkSources, "one source": 1} {
		b.Run(name, func(b *testing.B) {
			peak, dir := watchHeap(), ""
			for b.Loop() {
				dir = loadCatalogues(b, sources)
			}
			sizes, err := layout(dir).sizes()
			must(b, err)
			b.ReportMetric(float64(peak())/1e6, "heap-MB")
			b.ReportMetric(float64(sizes.Cayley)/1e6, "cayley-MB")
			b.ReportMetric(float64(sizes.Index)/1e6, "index-MB")
		})
	}
}

func BenchmarkLoadedStore(b *testing.B) {
	dir, count, version := loadCatalogues(b, benchmarkSources), *benchmarkRecords/benchmarkSources, 0
	b.Run("open", func(b *testing.B) {
		for b.Loop() {
			s, err := Open(dir)
			must(b, err)
			snapshot, err := s.Snapshot(b.Context())
			must(b, errors.Join(err, snapshot.Close(), s.Close()))
		}
	})
	b.Run("snapshot", func(b *testing.B) {
		s := openStore(b, dir)
		for b.Loop() {
			snapshot, err := s.Snapshot(b.Context())
			must(b, errors.Join(err, snapshot.Close()))
		}
	})
	b.Run("one segment", func(b *testing.B) { benchmarkReads(b, dir) })
	b.Run("replace one title", func(b *testing.B) {
		for b.Loop() {
			version++
			must(b, withWriter(b.Context(), dir, func(w *Writer) error { return stageCatalogue(b, w, version%benchmarkSources, count, version) }))
		}
	})
	b.Run("drop and load one source", func(b *testing.B) {
		for b.Loop() {
			must(b, withWriter(b.Context(), dir, func(w *Writer) error { return w.Drop(b.Context(), "finding-aid-7") }))
			must(b, withWriter(b.Context(), dir, func(w *Writer) error { return stageCatalogue(b, w, 7, count, 0) }))
		}
	})
	b.Run("update", func(b *testing.B) {
		slowest := time.Duration(0)
		for b.Loop() {
			version++
			start, add := time.Now(), []rdf.Quad{{Triple: triple(iri("s"), iri("p"), rdf.String(strconv.Itoa(version)))}}
			must(b, withWriter(b.Context(), dir, func(w *Writer) error { return w.Apply(b.Context(), nil, add) }))
			slowest = max(slowest, time.Since(start))
		}
		b.ReportMetric(float64(slowest.Milliseconds()), "slowest-ms")
	})
	b.Run("after updating", func(b *testing.B) { benchmarkReads(b, dir) })
	b.Run("check", func(b *testing.B) {
		for b.Loop() {
			requireSound(b, dir)
		}
	})
}
