//go:build full

package harness

import (
	"cmp"
	"flag"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/hopsmith/hopsmith"
	"github.com/hopsmith/hopsmith/internal/catalog"
	"github.com/hopsmith/hopsmith/internal/search"
	"github.com/hopsmith/hopsmith/internal/store"
)

var plantedDir = flag.String("planted", "", "keep the definitions with planted faults in this folder")

// patches are made to a copy of AODV. The parameter Fault picks one, so that a single build serves them all, and 0 none.
var patches = []struct{ file, old, patched string }{
	{"params.go", "type Params struct {", "type Params struct {\n// Fault picks one.\nFault uint8 `default:\"0\"`"},
	{"errors.go", "route.SeqKnown && reportedSeq.After(route.Seq)", "n.Params.Fault == 1 || route.SeqKnown && reportedSeq.After(route.Seq)"},
	{"request.go", "MayAnswer(request, route, back):", "MayAnswer(request, route, back), route != nil && (n.Params.Fault == 2 || n.Params.Fault == 4 || n.Params.Fault == 11) && MayAnswer(request, route, route):"},
	{"request.go", "route.NextHop != back.NextHop", "(route == back || route.NextHop != back.NextHop)"},
	{"reply.go", "if route == nil {", "if route == nil || n.Params.Fault == 3 && !isNews {"},
	{"repair.go", "route.user = source", "route.user = source\nroute.Vouched = route.Vouched && n.Params.Fault != 4 && n.Params.Fault != 11"},
	{"data.go", "n.Abandon(dest)", "if n.Params.Fault != 11 {\nn.Abandon(dest)\n}"},
	{"data.go", "if !PacketStranded.Call(packet) {", "if n.Params.Fault != 5 && !PacketStranded.Call(packet) {"},
	{"errors.go", "NeighborLost.Call(neighbor)", "if n.Params.Fault == 6 {\nn.Note(\"failed\", packets[0].Size)\n}\nNeighborLost.Call(neighbor)"},
	{"errors.go", "pathLost.Fire(route)", "before := route.Seq\npathLost.Fire(route)\nn.Assert(n.Params.Fault != 7 || route.Seq == before, \"number-stays\")"},
	{"data.go", "n.Drop(packet, NoRoute)", "if n.Params.Fault == 8 {\nn.Forward(packet, frame.Sender)\nreturn\n}\nn.Drop(packet, NoRoute)"},
	{"data.go", "if len(n.held) == 0 {", "if len(n.held) == 0 || n.Params.Fault == 9 {"},
	{"errors.go", "n.heardFrom(frame.Sender)", "if n.Params.Fault == 10 {\nn.Send(frame.Sender, message, 1)\n}\nn.heardFrom(frame.Sender)"},
}

const plantedStacks = `package stacks

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"planted/oldabr"
	"planted/oldaodv"
	"planted/oldbackup"
	"planted/patchedaodv"
	"planted/patchedlocalrepair"
)

var (
	Plain    = spec.Protocol("patched", patchedaodv.Layer)
	Repaired = spec.Protocol("patched-lr", patchedaodv.Layer, patchedlocalrepair.Layer)
	Released = spec.Protocol("released-abr", oldaodv.Layer, oldbackup.Layer, oldabr.Layer)
)
`

// plant writes the patched copy, and ABR as it was in the first release.
func plant(t *testing.T, dir string) {
	t.Helper()
	files := map[string]string{"go.mod": "module planted\n", "stacks.go": plantedStacks}
	add := func(prefix, name, text string) {
		const bundled = `"github.com/hopsmith/hopsmith/protocolspec/`
		files[prefix+name] = strings.NewReplacer("\npackage ", "\npackage "+prefix,
			bundled+`aodv"`, `aodv "planted/`+prefix+`aodv"`, bundled+`backup"`, `backup "planted/`+prefix+`backup"`).Replace("\n" + text)
	}
	for _, layer := range []string{"aodv", "localrepair"} {
		names, _ := fs.Glob(hopsmith.Definitions(), layer+"/*.go")
		for _, name := range names {
			text, err := fs.ReadFile(hopsmith.Definitions(), name)
			if err != nil {
				t.Fatal(err)
			}
			add("patched", name, string(text))
		}
	}
	for _, patch := range patches {
		name := path.Join("patchedaodv", patch.file)
		if strings.Count(files[name], patch.old) != 1 {
			t.Fatalf("%s no longer has %q just once", patch.file, patch.old)
		}
		files[name] = strings.Replace(files[name], patch.old, patch.patched, 1)
	}
	git := func(args ...string) string {
		output, err := exec.CommandContext(t.Context(), "git", args...).Output()
		if err != nil {
			t.Fatalf("git %s: %v", args, err)
		}
		return string(output)
	}
	for name := range strings.FieldsSeq(git("ls-tree", "--full-tree", "-r", "--name-only", "d049d9e:protocolspec", "aodv", "backup", "abr")) {
		add("old", name, git("show", "d049d9e:protocolspec/"+name))
	}
	for name, text := range files {
		if err := store.WriteFile(filepath.Join(dir, name), []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
}

type plantedFault struct {
	name, protocol string
	number         float64
	property       search.Property
	bounds         search.Bounds
	settings       catalog.Settings
}

var (
	oneChange = search.Bounds{Nodes: 3, Packets: 2, Changes: 1}
	oneFlood  = catalog.Settings{"patchedaodv.ttl_start": 35}
	oneChance = catalog.Settings{"patchedaodv.ttl_start": 35, "patchedaodv.request_retries": 0}
	// With these a lost route is forgotten while the neighbours' routes through it are still alive.
	forgetful = catalog.Settings{"patchedaodv.ttl_start": 35, "patchedaodv.active_route_timeout": 5e8, "patchedaodv.hello_interval": 5e8}
)

var plantedFaults = []plantedFault{
	{"an error lowers a sequence number", "patched", 1, search.Loops, search.Bounds{Nodes: 4, Packets: 2, Changes: 1, Losses: 1, Horizon: time.Second}, oneFlood},
	{"a reply from a route through the asker", "patched", 2, search.Loops, oneChange, forgetful},
	{"a stale reply is dropped", "patched", 3, search.Delivery, search.Bounds{Nodes: 4, Packets: 2}, oneChance},
	{"a repair turns back upstream", "patched-lr", 4, search.Loops, oneChange, nil},
	{"a stranded packet is forgotten", "patched", 5, search.Leaks, oneChange, nil},
	{"a failed message is taken for a packet", "patched", 6, search.Errors, oneChange, nil},
	{"a false assertion", "patched", 7, search.Assertions, oneChange, nil},
	{"a packet without a route is sent back", "patched", 8, search.Loops, oneChange, nil},
	{"waiting packets are not released", "patched", 9, search.Delivery, oneChange, nil},
	{"an error is echoed", "patched", 10, search.Errors, oneChange, nil},
	{"a loop is never given up", "patched-lr", 11, search.LastingLoops, oneChange, nil},
	{"ABR as first released", "released-abr", 0, search.Loops, search.Bounds{Nodes: 4, Packets: 2, Changes: 2, Horizon: time.Second}, nil},
}

func TestFullExploreFindsPlantedFaults(t *testing.T) {
	dir := cmp.Or(*plantedDir, t.TempDir())
	plant(t, dir)
	definitions, err := Compile(t.Context(), Options{}, dir)
	if err != nil {
		t.Fatal(err)
	}
	passing := plantedFault{protocol: "patched-lr", property: search.LastingLoops, bounds: oneChange}
	if found := passing.explore(t, definitions, 4, false); !found.Holds {
		t.Errorf("a loop that AODV gives up is taken for one that lasts:\n%s", found.Verdict)
	}
	for _, fault := range plantedFaults {
		t.Run(fault.name, func(t *testing.T) {
			found := fault.explore(t, definitions, fault.number, false)
			if found.Holds || len(found.Examples) != 1 || found.Examples[0].Property != string(fault.property) {
				t.Fatalf("it was not found:\n%s", found.Verdict)
			}
			t.Logf("\n%s\n%s\n%s", found.Examples[0].Story, found.Examples[0].Script, found.Verdict)
			if fault.number != 0 {
				if sound := fault.explore(t, definitions, 0, false); !sound.Holds {
					t.Errorf("without the fault:\n%s\n%s", sound.Verdict, sound.Examples)
				}
			}
			if fault.bounds.Nodes <= 3 && (fault.explore(t, definitions, fault.number, true).Holds || !fault.explore(t, definitions, 0, true).Holds) {
				t.Error("the plain search gives another verdict")
			}
			script := filepath.Join(t.TempDir(), "script.txt")
			if err := os.WriteFile(script, []byte(found.Examples[0].Script), 0o644); err != nil {
				t.Fatal(err)
			}
			for _, backend := range []Backend{Go, NS3} {
				t.Run(string(backend), func(t *testing.T) {
					if _, unmet, err := definitions.RunScript(t.Context(), script, backend, testOptions()); unmet != nil || err != nil {
						t.Errorf("the script does not replay: %v %v", unmet, err)
					}
				})
			}
		})
	}
}

func (f plantedFault) explore(t *testing.T, definitions Definitions, number float64, isPlain bool) *Exploration {
	t.Helper()
	request := search.Request{Protocol: f.protocol, Settings: catalog.Settings{"patchedaodv.fault": number}, Properties: []search.Property{f.property},
		Bounds: f.bounds, Seed: 1, Plain: isPlain, Jobs: runtime.GOMAXPROCS(0)}
	request.Flows, request.Horizon = 2, cmp.Or(request.Horizon, 10*time.Second)
	maps.Copy(request.Settings, f.settings)
	found, err := definitions.Explore(t.Context(), request, func(search.Progress) {})
	if err != nil {
		t.Fatal(err)
	}
	return found
}
