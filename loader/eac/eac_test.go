package eac

import (
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func TestVersion2InAHarvest(t *testing.T) {
	const content = `<OAI-PMH><ListRecords><record><header><identifier>oai:1</identifier></header><metadata>
	<eac xmlns="https://archivists.org/ns/eac/v2"><control maintenanceStatus="new"><recordId>mill</recordId></control><cpfDescription>
		<identity><entityType value="corporateBody"/><identityId vocabularySource="viaf">7</identityId>
			<nameEntrySet><nameEntry><part>Moulin</part></nameEntry><nameEntry preferredForm="true"><part>Mill</part></nameEntry></nameEntrySet></identity>
		<description><existDates><date standardDate="1871">founded 1871</date></existDates></description>
		<relations>
			<relation><targetEntity targetType="person" valueURI="urn:hale"><part>Hale</part></targetEntity><relationType>is owned by</relationType></relation>
			<relation><targetEntity targetType="resource"><part>Mill papers</part></targetEntity><relationType>Is creator of</relationType></relation>
		</relations>
	</cpfDescription></eac></metadata></record></ListRecords></OAI-PMH>`
	readertest.WantRecord(t, readertest.Read(t, Format, readertest.Bytes("in.xml", content)).Records[0], &loader.Record{
		ID: "mill", Aliases: []string{"oai:1"}, Role: loader.Context, Dates: []loader.Date{{Text: "founded 1871", Begin: "1871", End: "1871"}},
		Agent: &loader.AuthorityRecord{
			Agent:      loader.Agent{Name: "Mill", Kind: loader.AgentCorporateBody, Authority: loader.Authority{ID: "mill"}},
			OtherNames: []string{"Moulin"}, OtherIDs: []loader.Authority{{ID: "7", Scheme: "viaf"}}, Created: []loader.Link{{Title: "Mill papers"}},
			Relations: []loader.Agent{{Name: "Hale", Kind: loader.AgentPerson, Role: "is owned by", Authority: loader.Authority{ID: "urn:hale"}}},
		},
	})
}

func TestARecordNeedsAName(t *testing.T) {
	_ = readertest.WantRefusal(t, Format, readertest.Bytes("in.xml", "\n<eac-cpf/>"), "line 2: the authority record has no name")
}
