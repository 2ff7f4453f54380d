// Package gen turns protocol definitions into source files.
package gen

import (
	"io/fs"
	"path"

	"github.com/hopsmith/hopsmith/gen/internal/docs"
	"github.com/hopsmith/hopsmith/gen/internal/front"
	"github.com/hopsmith/hopsmith/gen/internal/golang"
	"github.com/hopsmith/hopsmith/gen/internal/ns3"
)

// The folders of the output, relative to the root of a checkout.
const (
	goDir   = "sim/protocols"
	ns3Dir  = "ns3-out/hopsmith"
	docsDir = "docs/reference"
)

// Files is generated output, by slash-separated path.
type Files map[string][]byte

// Generate checks the definitions in a protocolspec folder, and returns their
// Go simulation, their ns-3 module and their reference pages. The same
// definitions always give the same bytes.
func Generate(protocolspec fs.FS) (Files, error) {
	program, err := front.Lower(front.Tree{Files: protocolspec, ImportPath: front.SpecPath, Dir: "protocolspec"})
	if err != nil {
		return nil, err
	}
	goFiles, err := golang.Emit(program, "github.com/hopsmith/hopsmith/"+goDir)
	if err != nil {
		return nil, err
	}
	module, err := ns3.Emit(program)
	if err != nil {
		return nil, err
	}
	all := Files{}
	for dir, files := range map[string]Files{goDir: goFiles, ns3Dir: module, docsDir: docs.Emit(program)} {
		for name, text := range files {
			all[path.Join(dir, name)] = text
		}
	}
	return all, nil
}
