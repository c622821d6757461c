package extent

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
)

// Every choice that could move a shelf length is made by weighing a table of clues. The weights of
// those that hold are added up, and more than nothing means yes. A sum near nothing leaves a doubt.

// sure is the least sum, either way, that leaves no doubt.
const sure = 2

// clue is one row of a table of evidence about a T.
type clue[T any] struct {
	weight int
	says   string
	holds  func(*T) bool
}

// answer is one way that a choice can go.
type answer struct {
	// name is what the words are then taken for, and assumed says so to an archivist.
	name, assumed string
}

// question is a choice and its evidence. In ask, %s stands for the words in question, and {other} for those they are set against.
type question[T any] struct {
	kind    loader.DoubtKind
	ask     string
	yes, no answer
	clues   []clue[T]
}

// grounds names the choices of a record that answer one question on the same clues. They stand or fall together.
type grounds struct {
	ask   string
	clues uint32
}

// weakChoice is what a doubt is made from, if the other answer gives another length.
type weakChoice struct {
	grounds
	kind           loader.DoubtKind
	assumed, other string
	about          []*phrase
}

// judge makes the choices of one reading of a record.
type judge struct {
	Context
	// overruled are the choices to make the other way.
	overruled grounds
	weak      []weakChoice
}

// decide weighs the clues about a phrase, and also reports whether they were strong.
func (q *question[T]) decide(j *judge, p *phrase, subject *T) (yes, strong bool) {
	on, sum := grounds{ask: q.ask}, 0
	var evidence []Evidence
	for i, c := range q.clues {
		if !c.holds(subject) {
			continue
		}
		on.clues, sum = on.clues|1<<i, sum+c.weight
		if j.Explain {
			evidence = append(evidence, Evidence{c.says, c.weight})
		}
	}
	yes, strong = sum > 0, max(sum, -sum) >= sure
	given := q.no
	if yes {
		given = q.yes
	}
	if j.Explain {
		p.statement.choices = append(p.statement.choices, Choice{p.written(), given.name, evidence})
	}
	if !strong {
		choice := weakChoice{grounds: on, kind: q.kind, assumed: given.assumed, about: []*phrase{p}}
		if p.against != nil {
			if choice.other = "“" + p.against.written() + "”"; p.against.written() == p.written() {
				choice.other = "the other " + choice.other
			}
		}
		j.noteWeak(choice)
	}
	return yes != (on == j.overruled), strong
}

func (q *question[T]) answer(j *judge, p *phrase, subject *T) bool {
	yes, _ := q.decide(j, p, subject)
	return yes
}

func (j *judge) noteWeak(choice weakChoice) {
	if i := slices.IndexFunc(j.weak, func(other weakChoice) bool { return other.grounds == choice.grounds }); i >= 0 {
		j.weak[i].about = append(j.weak[i].about, choice.about...)
	} else {
		j.weak = append(j.weak, choice)
	}
}

// mostQuoted is how many of a doubt's figures its question names.
const mostQuoted = 3

func (c weakChoice) question() string {
	var quoted []string
	for _, p := range c.about[:min(len(c.about), mostQuoted)] {
		quoted = append(quoted, "“"+p.written()+"”")
	}
	if len(c.about) > mostQuoted {
		quoted = append(quoted, fmt.Sprintf("%d more", len(c.about)-mostQuoted))
	}
	figures := quoted[0]
	if len(quoted) > 1 {
		figures += " (and likewise " + strings.Join(quoted[1:], ", ") + ")"
	}
	return strings.NewReplacer("%s", figures, "{other}", c.other).Replace(c.ask) + " " + c.assumed
}
