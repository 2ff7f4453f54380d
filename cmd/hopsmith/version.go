package main

import (
	"context"
	"fmt"
	"runtime"

	"github.com/spf13/pflag"

	"github.com/hopsmith/hopsmith/harness"
)

var versionVerb = verb{
	name:    "version",
	summary: "Print the version",
	example: "hopsmith version",
	define: func(*pflag.FlagSet) action {
		return func(context.Context, []string) (string, error) {
			return fmt.Sprintf("hopsmith %s, built with %s\n", harness.Version(), runtime.Version()), nil
		}
	},
}
