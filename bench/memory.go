package main

// The peak memory of commands on one large source, and on one of three times its size.

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

const (
	sizeFactor = 3
	memoryGoal = 1500e6
	// triplesPerRow is about what a generated AtoM record is mapped to.
	triplesPerRow = 20
)

// largeSource is a kind of file that can be made in any size.
type largeSource struct {
	what string
	// write makes a folder with one file, which gives about so many triples.
	write func(folder string, triples int) error
}

var (
	rdfSource = largeSource{"one RDF file", writeTurtle}
	csvSource = largeSource{"one CSV file", func(folder string, triples int) error {
		return writeAtoM(folder, triples/triplesPerRow, triples, 1)
	}}
)

// measureMemory loads the source at each size, and then runs the other commands on its store.
func measureMemory(ctx context.Context, s settings, source largeSource, out io.Writer) error {
	folder := filepath.Join(s.work, "memory")
	files, tool := filepath.Join(folder, "source"), withFolder(s.program, filepath.Join(folder, "store"))
	commands := append([]string{"load"}, s.commands...)
	usages := map[string][]usage{}
	for _, triples := range []int{s.triples, sizeFactor * s.triples} {
		if err := errors.Join(os.MkdirAll(folder, 0o755), source.write(files, triples)); err != nil {
			return err
		}
		for _, command := range commands {
			log.Println(source.what, triples, command)
			arguments := []string{command}
			switch command {
			case "load":
				arguments = []string{"load", files}
			case "dry-run":
				arguments = []string{"load", "--dry-run", files}
			}
			used, err := tool.measure(ctx, arguments...)
			if err != nil {
				return err
			}
			usages[command] = append(usages[command], used)
		}
		if err := os.RemoveAll(folder); err != nil {
			return err
		}
	}
	var targets []target
	for _, command := range commands {
		targets = append(targets, memoryTarget("Peak memory of `"+command+"`", usages[command][0], usages[command][1]))
	}
	fmt.Fprintf(out, "### Memory: %s of %d triples, and of %d times as many\n", source.what, s.triples, sizeFactor)
	writeTargets(out, targets)
	fmt.Fprintln(out)
	return nil
}

func memoryTarget(what string, small, large usage) target {
	growth := float64(large.peakMemory) / float64(small.peakMemory)
	return target{
		what: what,
		measured: fmt.Sprintf("%s MB in %s; %s MB in %s, which is %s times as much",
			megabytes(small.peakMemory), shortTime(small.took), megabytes(large.peakMemory), shortTime(large.took), rounded(growth, 2)),
		goal: fmt.Sprintf("under %s MB, and at most %v times", megabytes(memoryGoal), memoryGrowth),
		met:  max(small.peakMemory, large.peakMemory) < memoryGoal && growth <= memoryGrowth,
	}
}

// writeTurtle writes RiC-O as another tool would: a hierarchy with extent statements that are still to be read.
func writeTurtle(folder string, triples int) error {
	const triplesPerRecord, recordsPerSet, topEvery = 8, 20, 4
	if err := os.Mkdir(folder, 0o755); err != nil {
		return err
	}
	file, err := os.Create(filepath.Join(folder, "catalogue.ttl"))
	if err != nil {
		return err
	}
	out, site := bufio.NewWriter(file), &atomSite{Rand: rand.New(rand.NewPCG(1, 0))}
	fmt.Fprintln(out, prefixes+"PREFIX : <https://archives.example.org/id/>")
	for record := range triples / triplesPerRecord {
		class, place, of := "Record", fmt.Sprint("rico:isOrWasIncludedIn :r", record/recordsPerSet), levels[len(levels)-1]
		if record <= triples/triplesPerRecord/recordsPerSet {
			class, of = "RecordSet", levels[1]
		}
		if record < recordsPerSet || record%topEvery == 0 {
			place = "rico:hasOrHadHolder :archives"
		}
		topic := site.pick(topics)
		fmt.Fprintf(out, ":r%d a rico:%s ; %s ; rico:identifier \"R/%[1]d\" ; rico:title \"%[4]s of the %s, no. %[1]d\"@en ; rico:date \"%[6]d\" ;\n"+
			"  rico:hasCreator :a%d ; rico:recordResourceExtent %q ; rico:scopeAndContent \"%s, about the %[5]s, kept by %[10]s\"@en .\n",
			record, class, place, site.pick(genres), topic, 1820+site.IntN(180), site.IntN(record/100+1),
			strings.ReplaceAll(site.statement(of), "\n", "; "), site.pick(genres), site.person())
	}
	return errors.Join(out.Flush(), file.Close())
}
