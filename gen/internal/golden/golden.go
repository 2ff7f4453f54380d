// Package golden holds a small source for each construct of the language, and checks
// what an emitter makes of it against the files in that emitter's testdata.
package golden

import (
	"bytes"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/hopsmith/hopsmith/gen/internal/front"
	"github.com/hopsmith/hopsmith/gen/internal/ir"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// Check runs in an emitter's folder, which lies beside this one.
func Check(t *testing.T, emit func(*ir.Program) (map[string][]byte, error)) {
	t.Helper()
	sources, err := front.OwnTree("../golden/testdata")
	if err != nil {
		t.Fatal(err)
	}
	sources.Dir = "constructs"
	program, err := front.Lower(front.Tree{Files: os.DirFS("../../../protocolspec"), ImportPath: front.SpecPath, Dir: "protocolspec"}, sources)
	if err != nil {
		t.Fatal(err)
	}
	files, err := emit(program)
	if err != nil {
		t.Fatal(err)
	}
	constructs, err := fs.Glob(sources.Files, "*")
	if err != nil || len(constructs) == 0 {
		t.Fatalf("no sources: %v", err)
	}
	for _, construct := range constructs {
		t.Run(construct, func(t *testing.T) {
			expect(t, filepath.Join("testdata", construct+".golden"), madeFrom(files, "constructs/"+construct))
		})
	}
}

// madeFrom joins the files whose first line names a folder as their source.
func madeFrom(files map[string][]byte, folder string) (joined []byte) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if first, _, _ := bytes.Cut(files[name], []byte("\n")); bytes.Contains(first, []byte(folder)) {
			joined = fmt.Appendf(joined, "-- %s --\n%s", name, files[name])
		}
	}
	return joined
}

func expect(t *testing.T, path string, got []byte) {
	t.Helper()
	if len(got) == 0 {
		t.Fatal("nothing was emitted")
	}
	if *update {
		if err := os.WriteFile(path, got, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s is not what was emitted (%v); if the change is meant, run with -update and read the diff:\n%s", path, err, got)
	}
}
