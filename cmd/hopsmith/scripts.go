package main

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hopsmith/hopsmith/harness"
	"github.com/hopsmith/hopsmith/internal/input"
)

var testVerb = verb{
	name:    "test",
	args:    []string{"DIR"},
	summary: "Run the scripted tests in DIR/testdata, with the protocols that are defined in DIR",
	example: "hopsmith test mine --story",
	define: func(flags *pflag.FlagSet) action {
		backend := flags.String("backend", string(harness.Go), "simulate in `go|ns3`")
		tellsStory := flags.Bool("story", false, "print all that the nodes do")
		machine := addMachineFlags(flags)

		return func(ctx context.Context, args []string) (output string, failure error) {
			options, err := machine.resolve()
			if err != nil {
				return "", err
			}
			definitions, err := harness.Compile(ctx, options, args[0])
			if err != nil {
				return "", err
			}
			// The pattern is well-formed.
			scripts, _ := fs.Glob(os.DirFS(args[0]), "testdata/*.txt")
			if len(scripts) == 0 {
				return "", input.Place{File: args[0]}.Errorf("there is no testdata/*.txt here")
			}
			for _, name := range scripts {
				path := filepath.Join(args[0], name)
				story, unmet, err := definitions.RunScript(ctx, path, harness.Backend(*backend), options)
				if *tellsStory {
					output += strings.Join(story, "\n") + "\n"
				}
				switch {
				case err != nil:
					return output, err
				case unmet != nil:
					output, failure = output+"FAIL "+unmet.Error()+"\n", errReported
				default:
					output += "ok   " + path + "\n"
				}
			}
			return output, failure
		}
	},
}
