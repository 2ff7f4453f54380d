// Package starter writes the first files of a user's protocol.
package starter

import (
	"bytes"
	"embed"
	"errors"
	"go/format"
	"go/token"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"github.com/hopsmith/hopsmith"
	"github.com/hopsmith/hopsmith/internal/catalog"
	"github.com/hopsmith/hopsmith/internal/input"
)

//go:embed *.tmpl
var templateFiles embed.FS

var (
	templates    = template.Must(template.ParseFS(templateFiles, "*.tmpl"))
	protocolName = regexp.MustCompile(`^[a-z][a-z0-9]*(-[a-z0-9]+)*$`)
)

// Nothing is what a base protocol extends.
const Nothing = "none"

// Files returns a small working definition and its test. It adds a layer to one of the protocols, or to [Nothing].
func Files(name, extends string, protocols []*catalog.Protocol) (map[string][]byte, error) {
	var known []string
	for _, protocol := range protocols {
		known = append(known, protocol.Name)
	}
	pkg := strings.ReplaceAll(name, "-", "")
	isPkg := func(other string) bool { return strings.ReplaceAll(other, "-", "") == pkg }
	_, absent := fs.Stat(hopsmith.Definitions(), pkg)
	switch {
	case !protocolName.MatchString(name):
		return nil, input.Errorf("%q cannot name a protocol; use lower-case letters, digits and hyphens, as in my-aodv", name)
	case slices.ContainsFunc(append(known, "all", "main", "rt", "spec"), isPkg), absent == nil, token.IsKeyword(pkg):
		return nil, input.Errorf("the name %s is taken, by a bundled protocol, a layer or Go itself; choose another", name)
	case extends != Nothing && !slices.Contains(known, extends):
		return nil, input.Errorf("--extends: unknown protocol %q; %s", extends, input.Suggest(extends, append(known, Nothing)))
	}
	kind, data := "base", map[string]any{"Name": name, "Package": pkg}
	if extends != Nothing {
		kind, data["Base"] = "layer", protocols[slices.Index(known, extends)]
	}
	var definition, script bytes.Buffer
	err := errors.Join(templates.ExecuteTemplate(&definition, kind+".go.tmpl", data), templates.ExecuteTemplate(&script, kind+".txt.tmpl", data))
	formatted, formatError := format.Source(definition.Bytes())
	return map[string][]byte{
		pkg + ".go":          formatted,
		"testdata/break.txt": script.Bytes(),
		"go.mod":             []byte("module " + name + "\n\ngo 1.26\n"),
	}, errors.Join(err, formatError)
}
