package gen

import (
	"encoding/json"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hopsmith/hopsmith/internal/input"
)

const importSpec = `import spec "github.com/hopsmith/hopsmith/protocolspec"` + "\n"

// laterRelease is the language and AODV, grown by every name that testdata/olsr has.
func laterRelease(t *testing.T) fs.FS {
	t.Helper()
	files, today := fstest.MapFS{}, os.DirFS("../protocolspec")
	for _, pattern := range []string{"*.go", "aodv/*.go"} {
		names, _ := fs.Glob(today, pattern)
		for _, name := range names {
			text, err := fs.ReadFile(today, name)
			if err != nil {
				t.Fatal(err)
			}
			files[name] = &fstest.MapFile{Data: text}
		}
	}
	add := func(name, text string) { files[name] = &fstest.MapFile{Data: []byte(text)} }
	// insert leaves a file as it is once the real one has the name.
	insert := func(name, after, word, text string) {
		before := string(files[name].Data)
		if !strings.Contains(before, after) {
			t.Fatalf("%s lacks %q", name, after)
		}
		if !strings.Contains(before, word) {
			add(name, strings.Replace(before, after, after+"\n"+text+"\n", 1))
		}
	}
	insert("host.go", "type Host interface {", "Position(", "Position() Meters")
	insert("host.go", "type Host interface {", "Velocity(", "Velocity() Meters")
	insert("machine.go", "type Life[K comparable] struct {", "Age ", "Age Duration")
	insert("values.go", "package protocolspec", "type Point ", "type Point struct{ X, Y Meters }")
	insert("aodv/params.go", "type Params struct {", "Willingness ", "// Willingness is AODV's.\nWillingness uint8 `default:\"7\"`")
	insert("aodv/aodv.go", "spec.Port(654),", "hearTopology", "spec.On(spec.Started, (*Node).announce), spec.OnMessage((*Node).hearTopology),")
	add("aodv/topology.go", "package aodv\n"+importSpec+`
		type Topology struct { spec.Message "type:\"70\" name:\"TC\""; Willingness uint8 }
		func (n *Node) announce() { n.Send(spec.Everyone, Topology{Willingness: n.Params.Willingness}, 1) }
		func (n *Node) hearTopology(message Topology, _ spec.Frame) {
			for range message.Willingness { n.Count("willingness") }
		}`)
	add("olsr/state.go", "package olsr\n"+importSpec+`import "github.com/hopsmith/hopsmith/protocolspec/aodv"
		type Params struct {
			// Period is the bundled OLSR's.
			Period uint8 "default:\"1\""
		}
		type Node struct { spec.Host; Params Params }
		var Layer = spec.Layer[Node]()
		var Protocol = spec.Protocol("olsr", aodv.Layer, Layer)
		var AODV = spec.Protocol("aodv", aodv.Layer)`)
	return files
}

func TestAUsersNamesWinOverThoseOfALaterRelease(t *testing.T) {
	definitions := Definitions{Bundled: laterRelease(t), Own: "testdata/olsr"}
	files, err := Generate(definitions)
	if err != nil {
		t.Fatal(err)
	}
	modules, err := Modules(definitions)
	if err != nil {
		t.Fatal(err)
	}
	maps.Copy(files, modules)
	for name, wanted := range map[string][]string{
		"docs/reference/README.md":                               {"| `olsr` | Protocol is AODV, with each node", "| `bundled-olsr` |"},
		"docs/reference/olsr.md":                                 {"| `params.olsr.willingness` | `Willingness` | 3 |", "Message TC\n", "| 8 | 70 |"},
		"docs/reference/bundledolsr.md":                          {"| `params.bundledolsr.period` | `Period` | 1 |"},
		"docs/reference/aodv.md":                                 {"| `params.aodv.willingness` | `AodvWillingness` | 7 |", "Message aodv-TC\n", "| 8 | 255 |"},
		"ns3-out/hopsmith/helper/hopsmith-helpers.h":             {"class BundledOlsrHelper"},
		"ns3-out/hopsmith-olsr/helper/hopsmith-olsr-helpers.h":   {"class OlsrHelper"},
		"ns3-out/hopsmith-olsr/model/hopsmith-olsr-protocols.cc": {`"olsr.willingness"`, `"AodvWillingness"`, `{70, "TC"}`, `{255, "aodv-TC"}`},
		"ns3-out/hopsmith/model/hopsmith-aodv-layer.cc":          {"Compose(255)", "OnMessage(255"},
	} {
		for _, text := range wanted {
			if !strings.Contains(string(files[name]), text) {
				t.Errorf("%s lacks %s", name, text)
			}
		}
	}
	// Each of two nodes hears 3 + 2 from the user's Position, and 7 from AODV.
	if got := countedInGo(t, files); got != "positions 10, willingness 14" {
		t.Errorf("the run counted %s", got)
	}
}

// pairProgram prints what two nodes count under the protocol olsr.
const pairProgram = `package main

import (
	"context"
	"fmt"

	"github.com/hopsmith/hopsmith/harness"
)

func main() {
	scenario, err := harness.LoadScenario("testdata/pair.toml")
	if err != nil {
		panic(err)
	}
	study, err := harness.Run(context.Background(), scenario, harness.Go, harness.Options{})
	if err != nil {
		panic(err)
	}
	counters := study.Results[0].Counters
	fmt.Printf("positions %d, willingness %d", counters["positions"], counters["willingness"])
}`

// countedInGo runs pairProgram, with the files in place of the generated protocols.
func countedInGo(t *testing.T, files Files) string {
	t.Helper()
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	work, replace := t.TempDir(), map[string]string{}
	committed, _ := filepath.Glob(filepath.Join(root, goDir, "internal", "*", "*.go"))
	for _, path := range committed {
		replace[path] = ""
	}
	files["gen/pair/main.go"] = []byte(pairProgram)
	for name, text := range files {
		if filepath.Ext(name) == ".go" {
			put(t, work, name, string(text))
			replace[filepath.Join(root, name)] = filepath.Join(work, name)
		}
	}
	overlay, err := json.Marshal(map[string]any{"Replace": replace})
	if err != nil {
		t.Fatal(err)
	}
	put(t, work, "overlay.json", string(overlay))
	output, err := exec.CommandContext(t.Context(), "go", "run", "-overlay", filepath.Join(work, "overlay.json"), "./pair").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

func TestReleasedDefinitionsAreAcceptedToday(t *testing.T) {
	for _, own := range []string{"testdata/olsr", "testdata/stacks"} {
		if _, err := (Definitions{Bundled: os.DirFS("../protocolspec"), Own: own}).lower(); err != nil {
			t.Error(err)
		}
	}
}

func TestTheNamesOfTheFirstReleaseStayTaken(t *testing.T) {
	original, err := os.ReadFile("testdata/olsr/olsr.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ old, new, wanted string }{
		{"package olsr", "package aodv", "aodv is already the name of the package"},
		{`Protocol("olsr"`, `Protocol("aodv"`, "there is already a protocol named aodv"},
		{`type:"70"`, `type:"1"`, "both aodv and olsr claim message type 1"},
		{`name:"TC"`, `name:"RREQ"`, "both aodv and olsr claim the message name RREQ"},
		{"Willingness", "TTLStart", "both aodv and olsr claim the parameter name TtlStart"},
	} {
		own := t.TempDir()
		if err := os.CopyFS(own, os.DirFS("testdata/olsr")); err != nil {
			t.Fatal(err)
		}
		put(t, own, "olsr.go", strings.ReplaceAll(string(original), c.old, c.new))
		if _, err := Generate(Definitions{Bundled: laterRelease(t), Own: own}); !input.IsMistake(err) || !strings.Contains(err.Error(), c.wanted) {
			t.Errorf("with %s: got %v", c.new, err)
		}
	}
}
