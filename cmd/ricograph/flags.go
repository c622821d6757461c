package main

import (
	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/loader/mapping"
	"github.com/ricograph/ricograph/ontology"
)

func vocabularyFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "vocabulary", EnvVars: []string{"RICOGRAPH_VOCABULARY"}, TakesFile: true,
		Usage: "add the terms and estimate factors in `FILE`",
	}
}

func vocabularyOf(c *cli.Context) (*ontology.Vocabulary, error) {
	if path := c.String("vocabulary"); path != "" {
		return ontology.WithFile(path)
	}
	return ontology.Default(), nil
}

func languageFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "lang", Usage: "the language of descriptions that name none, as a `TAG` such as fr or en-GB",
		Action: func(_ *cli.Context, value string) error {
			if mapping.LanguageTag(value) == "" {
				return usagef("--lang %q: not a language; use a tag such as fr or en-GB", value)
			}
			return nil
		},
	}
}

func bankFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "bank", TakesFile: true, KeepSpace: true, Usage: "add the reports in the query bank `FILE`"}
}

func asOfFlag() cli.Flag {
	return &cli.StringFlag{Name: "as-of", Usage: "enter this in the history under `DATE`, such as 2025-03-31", DefaultText: "today"}
}
