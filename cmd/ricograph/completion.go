package main

import (
	"fmt"

	"github.com/urfave/cli/v2"
)

// The scripts ask the program for its words, and fall back on file names.
const (
	bashCompletion = `_ricograph() {
  local current=${COMP_WORDS[COMP_CWORD]} asked=("${COMP_WORDS[@]:0:COMP_CWORD}")
  [[ $current == -* ]] && asked+=("-")
  COMPREPLY=($(compgen -W "$("${asked[@]}" --generate-bash-completion 2>/dev/null)" -- "$current"))
}
complete -o default -F _ricograph ricograph
`
	zshCompletion = "autoload -U +X bashcompinit && bashcompinit\n" + bashCompletion
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name: "completion", Usage: "print a shell's completion script", ArgsUsage: "bash|zsh|fish",
		Description: "Example:\n  source <(ricograph completion bash)",
		Before:      argumentCount(1, 1),
		Action: func(c *cli.Context) (err error) {
			var script string
			switch shell := c.Args().First(); shell {
			case "bash":
				script = bashCompletion
			case "zsh":
				script = zshCompletion
			case "fish":
				script, err = c.App.ToFishCompletion()
			default:
				err = usagef("no completion for %q; there is for bash, zsh and fish", shell)
			}
			fmt.Fprint(stdout, script)
			return err
		},
	}
}
