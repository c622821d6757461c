package aspace

import (
	"cmp"
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/jsonstream"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/sheet"
)

const (
	// nesting parts the steps of a heading such as extents::0::number.
	nesting = "::"
	// cutShort stands for the entries of a list beyond the export's limit.
	cutShort = "MAX_NESTED_RECORDS_REACHED"
)

type renaming struct {
	pattern *regexp.Regexp
	path    string
}

// renamings turn a heading into its path in JSONModel. The first two put back the "_resolved" that the export leaves out.
var renamings = sync.OnceValue(func() (all []renaming) {
	for _, rule := range [][2]string{
		{`^((?:linked_agents|subjects)::\d+)::uri$`, "$1::ref"},
		{`^((?:linked_agents|subjects|ancestors)::\d+|repository|resource|parent|.*::top_container|.*::digital_object)::(title|name|source|publish|suppressed|type|indicator)$`,
			"$1::_resolved::$2"},
		{`^accession_(?:number|id)_(\d)$`, "number_$1"},
		{`^accession_(accession_date|date)$`, "accession_date"},
		{`^accession_(\w+)$`, "$1"},
		{`^extent_(?:(\d+)_)?(?:extent_)?type$`, "extents::0$1::extent_type"},
		{`^extent_(?:(\d+)_)?(\w+)$`, "extents::0$1::$2"},
		{`^date_(\d+)_type$`, "dates::$1::date_type"},
		{`^date_(\d+)_(\w+)$`, "dates::$1::$2"},
	} {
		all = append(all, renaming{regexp.MustCompile(rule[0]), rule[1]})
	}
	return all
})

func pathOf(heading string, isTemplate bool) []string {
	heading = strings.ReplaceAll(strings.ToLower(heading), " ", "_")
	for index, rule := range renamings() {
		if rule.pattern.MatchString(heading) && (isTemplate || index < 2) {
			heading = rule.pattern.ReplaceAllString(heading, rule.path)
			break
		}
	}
	if part, err := strconv.Atoi(strings.TrimPrefix(heading, "number_")); err == nil {
		heading = "id_" + strconv.Itoa(part-1)
	}
	return strings.Split(heading, nesting)
}

// readNested reads the extended CSV and the sheet for importing accessions, by making each row the JSON that it stands for.
func readNested(table *sheet.Table, sink loader.Sink, visit func(saved) error) error {
	isTemplate := table.Count("accession_title") > 0
	var paths [][]string
	for _, heading := range table.Headings() {
		paths = append(paths, pathOf(heading, isTemplate))
	}
	members := jsonstream.Keys[model]()
	return table.Each(sink, func(row rows.Row) error {
		var root branch
		found := jsonstream.Object{Position: table.At(row)}
		for index, path := range paths {
			switch cell := row.Cell(index); {
			case cell == "", slices.Contains(routine, path[0]):
			case cell == cutShort:
				if sink != nil && path[0] == "extents" && path[len(path)-1] == "number" {
					sink.Warn(found.Position, "the export left out some of this record's extents; raise extended_csv_export_max_nested_records")
				}
			case !slices.Contains(members, path[0]):
				field.Add(&found.Unread, path[0])
			default:
				root.set(path, cell)
			}
		}
		if root.branches["jsonmodel_type"] == nil && root.branches["uri"] == nil {
			root.set([]string{"jsonmodel_type"}, map[bool]string{true: accession, false: resource}[isTemplate])
		}
		found.JSON, _ = json.Marshal(&root) // It holds only strings.
		one, modelName, err := decode(found)
		if err != nil {
			return err
		}
		if one.holding == nil {
			warnOfOtherType(sink, found.Position, modelName)
			return nil
		}
		one.holding.RefID = cmp.Or(one.holding.RefID, value(one.holding.number()))
		return visit(one)
	})
}

// branch is a JSON string, or an object, or an array if its keys are numbers.
type branch struct {
	text     string
	branches map[string]*branch
}

func (b *branch) set(path []string, text string) {
	for _, step := range path[:min(len(path), jsonstream.MaxDepth)] {
		if b.branches == nil {
			b.branches = map[string]*branch{}
		}
		if b.branches[step] == nil {
			b.branches[step] = &branch{}
		}
		b = b.branches[step]
	}
	b.text = text
}

func (b *branch) MarshalJSON() ([]byte, error) {
	if b.branches == nil {
		return json.Marshal(b.text)
	}
	byNumber := map[int]*branch{}
	for key, inner := range b.branches {
		number, err := strconv.Atoi(key)
		if err != nil {
			return json.Marshal(b.branches)
		}
		byNumber[number] = inner
	}
	var list []*branch
	for _, number := range slices.Sorted(maps.Keys(byNumber)) {
		list = append(list, byNumber[number])
	}
	return json.Marshal(list)
}
