package harness

import (
	"flag"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hopsmith/hopsmith/harness/internal/script"
	"github.com/hopsmith/hopsmith/sim"
)

var showStories = flag.Bool("stories", false, "print the story of each script")

func eachScript(t *testing.T, visit func(name string, s *script.Script)) {
	t.Helper()
	paths, err := filepath.Glob("testdata/scripts/*/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scripts: %v", err)
	}
	for _, path := range paths {
		s, err := script.Read(path, sim.Protocols())
		if err != nil {
			t.Fatal(err)
		}
		visit(strings.TrimSuffix(strings.TrimPrefix(path, "testdata/scripts/"), ".txt"), s)
	}
}

func mustPlay(t *testing.T, s *script.Script, in simulator) (*script.Story, Metrics) {
	t.Helper()
	story, measured, err := play(t.Context(), s, in)
	if err != nil {
		t.Fatal(err)
	}
	return story, measured
}

func TestScriptsInBothSimulators(t *testing.T) {
	ns3 := requireNS3(t)
	eachScript(t, func(name string, s *script.Script) {
		t.Run(name, func(t *testing.T) {
			inGo, _ := mustPlay(t, s, goSimulator())
			inNS3, _ := mustPlay(t, s, ns3)
			if *showStories {
				t.Log("\n" + strings.Join(inGo.Lines, "\n"))
			}
			if err := inGo.Check(); err != nil {
				t.Errorf("in Go: %v", err)
			}
			if err := inNS3.Check(); err != nil {
				t.Errorf("in ns-3: %v", err)
			}
			if difference := cmp.Diff(inGo.Lines, inNS3.Lines); difference != "" {
				t.Errorf("the stories differ (-Go +ns-3):\n%s", difference)
			}
		})
	})
}

func TestScriptsTakeEveryTransition(t *testing.T) {
	taken := map[string]int{}
	eachScript(t, func(_ string, s *script.Script) {
		_, measured := mustPlay(t, s, goSimulator())
		for name, count := range measured.Transitions {
			taken[name] += count
		}
	})
	for _, protocol := range sim.Protocols() {
		for _, transition := range protocol.Transitions() {
			if taken[transition.Name] == 0 {
				t.Errorf("%s: no script takes %s", transition.Source, transition.Name)
				taken[transition.Name] = -1
			}
		}
	}
}
