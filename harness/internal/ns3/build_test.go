package ns3

import (
	"maps"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hopsmith/hopsmith"
	"github.com/hopsmith/hopsmith/sim"
)

func TestADigestCoversWhatItsProtocolUses(t *testing.T) {
	sources, err := readSources(hopsmith.Module(), "model", "helper", "standalone", "driver")
	if err != nil {
		t.Fatal(err)
	}
	affected := func(before, after Program) (names []string) {
		for _, p := range sim.Protocols() {
			if (p.Name == "aodv" || p.Name == "dlba" || p.Name == "dsr") && before.DigestOf(p) != after.DigestOf(p) {
				names = append(names, p.Name)
			}
		}
		return names
	}
	const all = "aodv dlba dsr"
	for file, want := range map[string]string{
		"hopsmith-core.cc":            all,
		"wifi-radio.cc":               all,
		"hopsmith-aodv-layer.cc":      "aodv dlba",
		"hopsmith-dsr-layer.h":        "dsr",
		"hopsmith-numeric-library.cc": "dlba",
		"hopsmith-abr-layer.cc":       "",
	} {
		before, after := Program{Path: "before", sources: sources, generated: true}, Program{Path: "after", sources: maps.Clone(sources), generated: true}
		after.sources[file] += "\n"
		if got := strings.Join(affected(before, after), " "); got != want || sources[file] == "" {
			t.Errorf("a change of %s affects %q, want %q", file, got, want)
		}
		if before.generated, after.generated = false, false; len(affected(before, after)) != 3 {
			t.Errorf("in a module that is edited by hand, a change of %s does not affect all", file)
		}
	}
	if len(affected(Program{sources: sources, generated: true}, Program{sources: sources, generated: true, toolchain: "other"})) != 3 {
		t.Error("another ns-3 or compiler does not affect all")
	}
}

func TestOnlyAnErrorInGeneratedCodeIsCalledHopsmithsFault(t *testing.T) {
	installation, err := Find(t.Context(), "")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		code              string
		generated, isOurs bool
	}{{"int x = missing;", true, true}, {"int x = missing;", false, false}, {"#include <missing.h>", true, false}} {
		module := fstest.MapFS{"model/a.cc": {Data: []byte(c.code)}, "helper/b.h": {}, "standalone/c.h": {}, "driver/d.h": {}}
		_, err := installation.Build(t.Context(), Build{Module: module, Main: "driver", Generated: c.generated})
		if err == nil || !strings.Contains(err.Error(), "missing") || strings.Contains(err.Error(), "Hopsmith's fault") != c.isOurs {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
