package source

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"regexp"
	"strings"
)

// ProtocolsDir is where the generated Go is.
const ProtocolsDir = "sim/protocols"

var generatedImport = regexp.MustCompile(`"github\.com/hopsmith/hopsmith/(` + ProtocolsDir + `/[^"]+)"`)

// ProtocolDigests has a digest for each generated protocol, in the catalog's order.
// It covers the code that stacks the layers, the layers, and all that they import.
func (files Files) ProtocolDigests() ([]string, error) {
	const name = ProtocolsDir + "/protocols.go"
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, name, files[name], parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	dirs := map[string]string{}
	for _, imported := range file.Imports {
		if match := generatedImport.FindStringSubmatch(imported.Path.Value); match != nil && imported.Name != nil {
			dirs[imported.Name.Name] = match[1]
		} else if match != nil {
			dirs[path.Base(match[1])] = match[1]
		}
	}
	var digests []string
	for _, entry := range entriesOfAll(file) {
		used := Files{name: files[name][positions.Position(entry.Pos()).Offset:positions.Position(entry.End()).Offset]}
		for node := range ast.Preorder(entry) {
			if word, ok := node.(*ast.Ident); ok && dirs[word.Name] != "" {
				files.addPackage(used, dirs[word.Name])
			}
		}
		if len(used) == 1 {
			return nil, fmt.Errorf("%s: the layers of this protocol cannot be found", positions.Position(entry.Pos()))
		}
		digests = append(digests, used.Digest())
	}
	return digests, nil
}

func entriesOfAll(file *ast.File) []ast.Expr {
	for node := range ast.Preorder(file) {
		if variable, ok := node.(*ast.ValueSpec); ok && variable.Names[0].Name == "All" {
			return variable.Values[0].(*ast.CompositeLit).Elts
		}
	}
	return nil
}

func (files Files) addPackage(used Files, dir string) {
	added := Files{}
	for name, text := range files {
		if used[name] == nil && strings.HasPrefix(name, dir+"/") {
			added[name] = text
		}
	}
	maps.Copy(used, added)
	for _, text := range added {
		for _, match := range generatedImport.FindAllSubmatch(text, -1) {
			files.addPackage(used, string(match[1]))
		}
	}
}
