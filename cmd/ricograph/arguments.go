package main

import (
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/urfave/cli/v2"
)

// flagShape does not match "-", nor a statement that starts with a dash and a space or a digit.
var flagShape = regexp.MustCompile(`^--?([A-Za-z][\w-]*)(=|$)`)

// flagsFirst moves every flag to just after the command, where urfave/cli looks for them.
func flagsFirst(app *cli.App, arguments []string) []string {
	if arguments[len(arguments)-1] == completionMark {
		return completionArguments(app, arguments)
	}
	var flags, words []string
	for rest := arguments[1:]; len(rest) > 0; rest = rest[1:] {
		flag := flagShape.FindStringSubmatch(rest[0])
		switch {
		case rest[0] == "--":
			words, rest = append(words, rest[1:]...), rest[:1]
		case flag == nil:
			words = append(words, rest[0])
		case flag[2] != "" || !takesValue(app, flag[1]):
			flags = append(flags, rest[0])
		case len(rest) > 1:
			flags, rest = append(flags, rest[:2]...), rest[1:]
		default:
			// The flag's value is missing. With nothing after it, urfave/cli says so.
			return slices.Concat(arguments[:1], words[:min(len(words), 1)], rest)
		}
	}
	if len(words) == 0 || app.Command(words[0]) == nil {
		return slices.Concat(arguments[:1], words, flags)
	}
	if slices.Contains(flags, "--help") || slices.Contains(flags, "-h") {
		return []string{arguments[0], "help", words[0]}
	}
	return slices.Concat(arguments[:1], words[:1], flags, []string{"--"}, words[1:])
}

// completionMark ends the arguments that a shell's completion script gives.
const completionMark = "--generate-bash-completion"

// completionArguments keeps only the command, since a flag without its value, or "--", would make it run.
func completionArguments(app *cli.App, arguments []string) []string {
	if at := slices.IndexFunc(arguments[1:], func(word string) bool { return app.Command(word) != nil }); at >= 0 {
		return []string{arguments[0], arguments[at+1], completionMark}
	}
	return []string{arguments[0], completionMark}
}

// takesValue asks every command, since a flag may come before its own. No name is a switch in one and not in another.
func takesValue(app *cli.App, name string) bool {
	for _, command := range app.Commands {
		for _, flag := range command.Flags {
			if slices.Contains(flag.Names(), name) {
				_, isSwitch := flag.(*cli.BoolFlag)
				return !isSwitch
			}
		}
	}
	return false
}

func nearestCommand(app *cli.App, name string) string {
	return slices.MinFunc(app.Commands, func(a, b *cli.Command) int {
		return levenshtein.ComputeDistance(a.Name, name) - levenshtein.ComputeDistance(b.Name, name)
	}).Name
}

// choiceFlag takes one of some words. The first is its default.
func choiceFlag(name string, choices ...string) cli.Flag {
	return &cli.StringFlag{
		Name: name, Value: choices[0], Usage: "one of " + strings.Join(choices, ", "),
		Action: func(_ *cli.Context, value string) error { return checkChoice(name, value, choices) },
	}
}

func checkChoice(flag, value string, choices []string) error {
	if !slices.Contains(choices, value) {
		return usagef("--%s %q: it must be one of %s", flag, value, strings.Join(choices, ", "))
	}
	return nil
}

// argumentCount returns a check that a command has from least to most arguments. A negative most is no limit.
func argumentCount(least, most int) cli.BeforeFunc {
	return func(c *cli.Context) error {
		if c.NArg() < least || most >= 0 && c.NArg() > most {
			return usagef("usage: %s", strings.TrimSpace("ricograph "+c.Command.Name+" [flags] "+c.Command.ArgsUsage))
		}
		return nil
	}
}

// assignments splits each value of a repeatable NAME=VALUE flag.
func assignments(c *cli.Context, flag string, each func(name, value string)) error {
	for _, assignment := range c.StringSlice(flag) {
		name, value, found := strings.Cut(assignment, "=")
		if !found || strings.TrimSpace(name) == "" {
			return usagef("--%s %q: write it as NAME=VALUE", flag, assignment)
		}
		each(strings.TrimSpace(name), value)
	}
	return nil
}
