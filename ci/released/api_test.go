// Package released holds today's Go API to that of release d049d9e.
package released

import (
	"flag"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const (
	module = "github.com/hopsmith/hopsmith"
	record = "testdata/api.txt"
)

var recordFrom = flag.String("record", "", "rewrite "+record+" from the source of a release in this `folder`")

// Each line of the record is a fact that a program or a definition may rely on. Additions break none.
func TestTheReleasedAPIStillHolds(t *testing.T) {
	if *recordFrom != "" {
		lines := slices.Sorted(maps.Keys(factsOf(publicPackages(t, *recordFrom))))
		if err := os.WriteFile(record, []byte(strings.Join(lines, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	text, err := os.ReadFile(record)
	if err != nil || len(text) == 0 {
		t.Fatalf("%s is empty: %v", record, err)
	}
	today := factsOf(publicPackages(t, "../.."))
	for line := range strings.Lines(string(text)) {
		if fact := strings.TrimSpace(line); !today[fact] {
			t.Errorf("this no longer holds: %s", fact)
		}
	}
}

// publicPackages reads the compiler's export data, which is in Go's cache after any build.
func publicPackages(t *testing.T, root string) []*types.Package {
	t.Helper()
	list := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.Name}} {{.ImportPath}} {{.Export}}", "./...")
	list.Dir, list.Stderr = root, os.Stderr
	output, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	exports := map[string]string{}
	for line := range strings.Lines(string(output)) {
		cells := strings.SplitN(strings.TrimSuffix(line, "\n"), " ", 3)
		if cells[0] != "main" && !isInternal(cells[1]) && cells[2] != "" {
			exports[cells[1]] = cells[2]
		}
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	var packages []*types.Package
	for path := range exports {
		pkg, err := compiled.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, pkg)
	}
	return packages
}

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }
