package links

import (
	"slices"

	"github.com/ricograph/ricograph/loader"
)

// source is what must be known of all the files before the first record is sent.
type source struct {
	// hosts and parts have the records that go by each name that is given as one.
	// wholes has the records that list each name as a part.
	hosts, parts, wholes index
	outdated             map[place]bool
}

// place counts a file's records from 1.
type place struct {
	file   string
	number int
}

// member is a record, as a child names it.
type member struct{ file, id string }

// members has at most two from a file, which is enough to know that a name is not one record's.
type members []member

type index map[string]members

func survey(files []loader.File, pass Pass) (*source, error) {
	s := &source{hosts: index{}, parts: index{}, wholes: index{}, outdated: map[place]bool{}}
	latest := map[string]placedVersion{}
	for _, file := range files {
		at := place{file: file.Name}
		err := pass(file, silence{}, func(record Record) error {
			at.number++
			s.compare(latest, placedVersion{record.Version, at})
			for _, name := range record.Hosts {
				s.hosts[name] = nil
			}
			for _, name := range record.Parts {
				s.parts[name], s.wholes[name] = nil, nil
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	for i := 0; i < len(files) && len(s.hosts)+len(s.parts) > 0; i++ {
		if err := s.current(files[i], pass, silence{}, func(record Record) error { return s.enter(record, files[i].Name) }); err != nil {
			return nil, err
		}
	}
	return s, nil
}

type placedVersion struct {
	Version
	at place
}

func (s *source) compare(latest map[string]placedVersion, next placedVersion) {
	if next.Key == "" {
		return
	}
	if earlier, seen := latest[next.Key]; seen {
		dated := earlier.Stamp != "" && next.Stamp != "" && earlier.Stamp != next.Stamp
		if dated && earlier.Stamp > next.Stamp {
			s.outdated[next.at] = true
			return
		}
		if dated || earlier.Deleted || next.Deleted {
			s.outdated[earlier.at] = true
		}
	}
	latest[next.Key] = next
}

// current is pass for the records that are not outdated.
func (s *source) current(file loader.File, pass Pass, sink loader.Sink, visit func(Record) error) error {
	at := place{file: file.Name}
	return pass(file, sink, func(record Record) error {
		if at.number++; s.outdated[at] {
			return nil
		}
		return visit(record)
	})
}

// enter passes over a deleted record, or all beneath it would go with it.
func (s *source) enter(record Record, file string) error {
	if one := (member{file, record.ID}); !record.Version.Deleted {
		s.hosts.add(record.Keys, one)
		s.parts.add(record.Keys, one)
		s.wholes.add(record.Parts, one)
	}
	return nil
}

func (x index) add(names []string, one member) {
	for _, name := range names {
		listed, wanted := x[name]
		latest := listed[max(0, len(listed)-2):]
		if wanted && !slices.Contains(latest, one) && (len(latest) < 2 || latest[0].file != one.file) {
			x[name] = append(listed, one)
		}
	}
}

// nearest prefers those in a file.
func (m members) nearest(file string) members {
	if first := slices.IndexFunc(m, func(one member) bool { return one.file == file }); first >= 0 {
		return slices.DeleteFunc(slices.Clone(m[first:]), func(one member) bool { return one.file != file })
	}
	return m
}

func (m members) isOne(file string) bool { return len(m.nearest(file)) == 1 }

// link gives a record with no parent the one other record under a name.
func (x index) link(record Record, name, file string) {
	if found := x[name].nearest(file); record.Parent == "" && len(found) == 1 && found[0] != (member{file, record.ID}) {
		if record.Parent = found[0].id; found[0].file != file {
			record.ParentFile = found[0].file
		}
	}
}
