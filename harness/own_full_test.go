//go:build full

package harness

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestFullAnEditOfOwnLayerRepeatsOnlyTheProtocolsThatStackItInNS3(t *testing.T) {
	checkEditsOfOwnLayers(t, NS3)
}

func TestFullACampaignOutlivesItsCompiledProgram(t *testing.T) {
	cache := t.TempDir()
	t.Setenv("HOPSMITH_CACHE", cache)
	s := loadOwn(t, "testdata/own", "plain")
	if err := os.RemoveAll(cache); err != nil {
		t.Fatal(err)
	}
	succeeded(t)(Run(t.Context(), s, Go, Options{}))
}

func TestFullAProgramOutsideValidatesItsOwnDefinition(t *testing.T) {
	dir := t.TempDir()
	checkout, checkoutError := filepath.Abs("..")
	module, moduleError := os.ReadFile("../go.mod")
	sums, sumsError := os.ReadFile("../go.sum")
	const path = "github.com/hopsmith/hopsmith"
	outside := strings.Replace(string(module), path, "outside", 1) + "require " + path + " v0.0.0\nreplace " + path + " => \"" + checkout + "\"\n"
	err := errors.Join(checkoutError, moduleError, sumsError,
		os.CopyFS(dir, os.DirFS("testdata/outside")), os.CopyFS(filepath.Join(dir, "own"), os.DirFS("testdata/own")),
		os.WriteFile(filepath.Join(dir, "go.mod"), []byte(outside), 0o644), os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o644))
	if err != nil {
		t.Fatal(err)
	}
	run := exec.CommandContext(t.Context(), "go", "run", ".")
	run.Dir = dir
	if output, err := run.CombinedOutput(); err != nil || !strings.Contains(string(output), "Verdict: agree") {
		t.Errorf("%v\n%s", err, output)
	}
}
