// Package papers holds the papers' experiments and claims, as data.
package papers

import (
	"bytes"
	"embed"
	"io/fs"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/hopsmith/hopsmith/internal/input"
)

//go:embed *.toml
var files embed.FS

// Paper is the experiments of one paper, and what it says they show.
type Paper struct {
	Title   string
	Studies []Study `toml:"study"`
}

// Study is a built-in scenario with settings, each written key=value.
type Study struct {
	Name, Scenario string
	Set            []string
	// Quick are more settings, for the quick form.
	Quick  []string
	Claims []Claim
}

// Claim is a statement about one metric of one protocol.
type Claim struct {
	Metric, Protocol string
	// At is the point of the sweep. It may be empty if there is only one.
	At string
	// Against, if set, is the protocol with which it is compared, at the same point or else at AgainstAt.
	Against   string
	AgainstAt string `toml:"against_at"`
	// Exactly one of the next three is set. Paper is a figure or a range, Sign is
	// 1 or -1 if the paper gives only a direction, and Within bounds a change that it calls negligible.
	Paper  []float64
	Sign   float64
	Within float64
}

// Names lists the papers.
func Names() []string {
	// The pattern is well-formed.
	names, _ := fs.Glob(files, "*.toml")
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".toml")
	}
	return names
}

// Load returns a paper by its short name.
func Load(name string) (*Paper, error) {
	text, err := files.ReadFile(name + ".toml")
	if err != nil {
		return nil, input.Errorf("unknown paper %q; %s", name, input.Suggest(name, Names()))
	}
	paper := &Paper{}
	return paper, toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().Decode(paper)
}
