package field

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
)

// bystanders are the MARC relators, by code and by term, of those who had no hand in making the material.
var bystanders = []string{
	"dnr", "donor", "fmo", "former owner", "own", "owner", "dpt", "depositor", "rps", "repository",
	"his", "host institution", "fnd", "funder", "spn", "sponsor", "pbl", "publisher", "dst", "distributor",
	"cph", "copyright holder", "cor", "collection registrar", "cur", "curator", "mdc", "metadata contact",
	"rcp", "addressee", "recipient", "dte", "dedicatee", "dgg", "degree granting institution", "src", "source",
}

var depicted = []string{"dpc", "depicted", "subject", "hnr", "honoree", "asn", "associated name"}

// AddContributor files a name by its roles: as a creator, unless every role says otherwise.
func AddContributor(record *loader.Record, name string, kind loader.AgentKind, roles []string) {
	shown := false
	for _, role := range roles {
		role = strings.ToLower(strings.TrimRight(role[strings.LastIndexByte(role, '/')+1:], ".,; "))
		if slices.Contains(depicted, role) {
			shown = true
		} else if !slices.Contains(bystanders, role) {
			roles = nil
		}
	}
	switch {
	case len(roles) == 0:
		AddAgent(&record.Creators, name, kind)
	case shown:
		AddAgent(&record.Names, name, kind)
	case name != "":
		Add(&record.Notes, name+" ("+strings.TrimRight(roles[0], ".,; ")+")")
	}
}
