package ns3

import (
	_ "embed"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hopsmith/hopsmith"
	"github.com/hopsmith/hopsmith/gen"
	"github.com/hopsmith/hopsmith/internal/own"
	"github.com/hopsmith/hopsmith/internal/store"
	"github.com/hopsmith/hopsmith/sim"
)

//go:embed testdata/main.cc
var testMain []byte

func className(protocol string) string {
	return strings.TrimSuffix(strings.TrimPrefix(typeName(protocol), "ns3::hopsmith::"), "Routing")
}

func build(t *testing.T, module fs.FS, main string) string {
	t.Helper()
	installation, err := Find(t.Context(), os.Getenv("HOPSMITH_NS3"))
	if err != nil {
		t.Fatal(err)
	}
	program, err := installation.Build(t.Context(), Build{Module: module, Main: main, Links: []string{"aodv", "flow-monitor"}, Jobs: runtime.GOMAXPROCS(0)})
	if err != nil {
		t.Fatal(err)
	}
	return program.Path
}

// buildSuite links the module's tests with testdata/main.cc.
func buildSuite(t *testing.T) string {
	t.Helper()
	list := "#include \"hopsmith-protocols.h\"\nusing namespace ns3::hopsmith;\nstd::vector<const rt::Protocol*> AllProtocols() { return {"
	for _, protocol := range sim.Protocols() {
		list += "&Describe" + className(protocol.Name) + "(), "
	}
	module := fstest.MapFS{"test/main.cc": {Data: testMain}, "test/list.cc": {Data: []byte(list + "}; }\n")}}
	err := fs.WalkDir(hopsmith.Module(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			module[name] = &fstest.MapFile{}
			module[name].Data, err = fs.ReadFile(hopsmith.Module(), name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return build(t, module, "test")
}

func TestTheExampleWorksWithEveryProtocol(t *testing.T) {
	example := build(t, hopsmith.Module(), "examples")
	for _, protocol := range sim.Protocols() {
		output, err := exec.CommandContext(t.Context(), example, "--protocol="+className(protocol.Name)).CombinedOutput()
		if err != nil || !strings.Contains(string(output), "20 of 20") || !strings.Contains(string(output), "10.1.0.5") {
			t.Errorf("%s: %v\n%s", protocol.Name, err, output)
		}
	}
}

func TestTheModulesOwnSuitePasses(t *testing.T) {
	run := exec.CommandContext(t.Context(), buildSuite(t), "--suite=hopsmith", "--verbose")
	run.Dir = t.TempDir()
	output, err := run.CombinedOutput()
	if passed := strings.Count(string(output), "  PASS"); err != nil || passed != 7*len(sim.Protocols())+4 {
		t.Errorf("%d cases passed: %v\n%s", passed, err, output)
	}
}

func TestWhatIsNotSupportedStopsWithAMessage(t *testing.T) {
	for mode, want := range map[string]string{
		"second-radio": "supports one interface with one address; node 0 has more",
		"other-device": "needs a WifiNetDevice, for link failures and signal strength; ns3::SimpleNetDevice is not one",
	} {
		run := exec.CommandContext(t.Context(), buildSuite(t), mode)
		run.Dir = t.TempDir()
		if output, err := run.CombinedOutput(); err == nil || !strings.Contains(string(output), want) {
			t.Errorf("%s: %v\n%s", mode, err, output)
		}
	}
}

func TestAModuleOfOwnDefinitionsLinksBesideTheBundledOne(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "mine")
	starter, err := own.Starter("mine", "aodv-lr", sim.Protocols())
	if err = errors.Join(err, store.WriteFile(filepath.Join(dir, "mine.go"), starter["mine.go"])); err != nil {
		t.Fatal(err)
	}
	files, err := gen.Modules(gen.Definitions{Bundled: hopsmith.Definitions(), Own: dir}, "mine", "dsr")
	if err != nil {
		t.Fatal(err)
	}
	both := fstest.MapFS{}
	for name, text := range files {
		inModule := strings.SplitN(name, "/", 3)[2]
		if both[inModule] != nil && inModule != "CMakeLists.txt" {
			t.Errorf("both modules have %s", inModule)
		}
		both[inModule] = &fstest.MapFile{Data: text}
	}
	example := build(t, both, "examples")
	for _, name := range []string{"Mine", "Dsr"} {
		if output, err := exec.CommandContext(t.Context(), example, "--protocol="+name).CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", name, err, output)
		}
	}
}
