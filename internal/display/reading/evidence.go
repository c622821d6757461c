package reading

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/ricograph/ricograph/loader/extent"
)

// Choice is what some words were taken for, and on what evidence.
type Choice struct {
	Text     string     `json:"text"`
	Outcome  string     `json:"outcome"`
	Evidence []Evidence `json:"evidence"`
}

// Evidence is a clue that held, with its weight.
type Evidence struct {
	Clue   string `json:"clue"`
	Weight int    `json:"weight"`
}

// Doubt is a choice that report doubts would list.
type Doubt struct {
	Kind     string `json:"kind"`
	Question string `json:"question"`
	// OtherMetres is the shelf length if the choice went the other way.
	OtherMetres json.Number `json:"otherMetres"`
}

func (s *Statement) addEvidence(reading extent.Reading) {
	for _, made := range reading.Choices {
		choice := Choice{Text: made.Text, Outcome: made.Outcome, Evidence: []Evidence{}}
		for _, clue := range made.Evidence {
			choice.Evidence = append(choice.Evidence, Evidence(clue))
		}
		s.Choices = append(s.Choices, choice)
	}
	for _, doubt := range reading.Doubts {
		s.Doubts = append(s.Doubts, Doubt{string(doubt.Kind), doubt.Question, plus("0", doubt.OtherMetres)})
	}
}

func writeEvidence(out io.Writer, statements []Statement) error {
	var text strings.Builder
	for _, statement := range statements {
		for _, choice := range statement.Choices {
			fmt.Fprintf(&text, "\n%q is %s:\n", choice.Text, choice.Outcome)
			for _, clue := range choice.Evidence {
				fmt.Fprintf(&text, "  %+3d  %s\n", clue.Weight, clue.Clue)
			}
		}
		for _, doubt := range statement.Doubts {
			fmt.Fprintf(&text, "\nDoubt: %s The other way, the length is %s m.\n", doubt.Question, doubt.OtherMetres)
		}
	}
	_, err := io.WriteString(out, text.String())
	return err
}
