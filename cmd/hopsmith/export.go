package main

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"

	"github.com/hopsmith/hopsmith/compare"
	"github.com/hopsmith/hopsmith/harness"
	"github.com/hopsmith/hopsmith/internal/store"
)

var exportVerb = verb{
	name:    "export",
	args:    []string{"DIR"},
	summary: "Write the results in DIR as CSV and JSON Lines, and their charts as SVG and PDF",
	example: "hopsmith export results",
	define: func(*pflag.FlagSet) action {
		return func(_ context.Context, args []string) (string, error) {
			study, err := harness.LoadStudy(args[0])
			if err != nil {
				return "", err
			}
			table, tableError := compare.CSV(study)
			figures, figuresError := compare.Figures(study)
			if err := errors.Join(tableError, figuresError); err != nil {
				return "", err
			}
			files := map[string][]byte{"results.csv": table, "results.jsonl": []byte(jsonLines(study.Results))}
			for name, figure := range figures {
				files[filepath.Join("figures", name)] = figure
			}
			return writeAll(args[0], files)
		}
	},
}

// writeAll returns the paths that it wrote, one a line.
func writeAll(dir string, files map[string][]byte) (paths string, err error) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		path := filepath.Join(dir, name)
		if err := store.WriteFile(path, files[name]); err != nil {
			return paths, err
		}
		paths += path + "\n"
	}
	return paths, nil
}
