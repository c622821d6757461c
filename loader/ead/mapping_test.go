package ead

import (
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func within(containers ...string) (held loader.Copy) {
	for index := 0; index < len(containers); index += 2 {
		held.Containers = append(held.Containers, loader.Container{Type: containers[index], Label: containers[index+1]})
	}
	return held
}

func TestFields(t *testing.T) {
	hale := loader.Agent{Name: "Hale, Ann", Kind: loader.AgentPerson}
	for name, test := range map[string]struct {
		content string
		want    loader.Record
	}{
		"containers in order": {
			`<container type="box">1</container><container type="folder">2</container><container type="folder">3</container><container type="box">2</container>`,
			loader.Record{Copies: []loader.Copy{within("box", "1", "folder", "2"), within("box", "1", "folder", "3"), within("box", "2")}},
		},
		"containers by parent": {
			`<container id="a" type="box">1</container><container id="b" type="reel">9</container><container parent="a" type="folder">2</container>`,
			loader.Record{Copies: []loader.Copy{within("box", "1", "folder", "2"), within("reel", "9")}},
		},
		"a box of an earlier unit": {
			`<container parent="earlier" localtype="folder">2</container><physloc>Vault</physloc>`,
			loader.Record{Copies: []loader.Copy{{Containers: within("box", "7", "folder", "2").Containers, Location: "Vault"}}},
		},
		"digital objects": {
			`<dao entityref="scan"/><daogrp><daodesc>Views</daodesc><daoloc xlink:href="a.jpg"/><daoloc href="3" role="nombre"/></daogrp>`,
			loader.Record{DigitalObjects: []loader.Link{{Address: "scan.jpg"}, {Address: "a.jpg", Title: "Views"}}},
		},
		"links in notes": {
			`<relatedmaterial><p>See <extref href="http://vale.example/weir">these</extref>.</p></relatedmaterial>`,
			loader.Record{Notes: []string{"See these."}, Related: []loader.Link{{Address: "http://vale.example/weir", Title: "these"}}},
		},
		"access points": {
			`<unittitle>Map of <geogname source="tgn" authfilenumber="7">Vale</geogname></unittitle><index><indexentry><function>Milling</function></indexentry></index>`,
			loader.Record{
				Title: "Map of Vale", Places: []string{"Vale"}, Subjects: []string{"Milling"}, Functions: []string{"Milling"},
				Authorities: []loader.Heading{{Kind: loader.PlaceHeading, Name: "Vale", Authority: loader.Authority{ID: "7", Scheme: "tgn"}}},
			},
		},
		"the creator whom a history names": {
			`<origination><persname>Hale, Ann</persname><persname>Hale, Tom, 1870-1930</persname></origination><bioghist>Tom Hale ran the mill.</bioghist>`,
			loader.Record{
				Creators: []loader.Agent{hale, {Name: "Hale, Tom, 1870-1930", Kind: loader.AgentPerson, History: "Tom Hale ran the mill."}},
				History:  []string{"Tom Hale ran the mill."},
			},
		},
		"a sentence and a long name": {
			`<origination>Probably came from the last miller.</origination><origination>Compagnie des chemins de fer de l'Est</origination>`,
			loader.Record{History: []string{"Probably came from the last miller."}, Creators: []loader.Agent{{Name: "Compagnie des chemins de fer de l'Est"}}},
		},
		"kinds of date": {
			`<unitdate type="bulk">1920</unitdate><unitdate datechar="digitized">2019</unitdate><unitdate datechar="publication">1930</unitdate>`,
			loader.Record{Dates: []loader.Date{
				{Text: "1920", Kind: loader.DateBulk}, {Text: "2019", Kind: loader.DateOther}, {Text: "1930", Kind: loader.DatePublication},
			}},
		},
		"what is not kept": {`<local><p>Text</p></local><blank> </blank>`, loader.Record{Unkept: []string{"local"}}},
	} {
		t.Run(name, func(t *testing.T) {
			content := `<!DOCTYPE ead [<!ENTITY scan SYSTEM "scan.jpg" NDATA jpeg>]>` +
				findingAidOf(`<did><container id="earlier" type="box">7</container></did><c id="c"><did>`+test.content+`</did></c>`)
			test.want.ID, test.want.Parent = "c", "top"
			readertest.WantRecord(t, readText(t, content).Records[1], &test.want)
		})
	}
}

func TestHeaderAlone(t *testing.T) {
	sink := readText(t, `<ead><eadheader><eadid url="http://vale.example/m1">M1</eadid></eadheader></ead>`)
	readertest.WantMessages(t, sink.Warnings, "only its header is loaded")
	readertest.WantRecord(t, sink.Records[0], &loader.Record{ID: "M1", Role: loader.Context, FindingAid: &loader.Record{
		Identifiers: []string{"M1"}, DigitalObjects: []loader.Link{{Address: "http://vale.example/m1"}},
	}})
}

func TestComponentAlone(t *testing.T) {
	for content, want := range map[string]string{
		`<c02 id="s"><c03/></c02>`:                      "s s.1<s",
		`<dsc><c id="a"/><c id="b"/></dsc>`:             "a b",
		`<export><c level="file" id="a"/><c/></export>`: "a",
	} {
		if got := readText(t, content).Outline(); got != want {
			t.Errorf("%s: got %s, want %s", content, got, want)
		}
	}
}
