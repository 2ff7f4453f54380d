package front

import (
	"go/ast"
	"go/types"
	"maps"
	"strconv"
)

// importerFor gives a user's package its imports. Go refuses a name that a package both declares and
// imports with a dot, so a bundled package that is imported with one comes without the user's names.
type importerFor struct {
	*loader
	user *source
}

// Import implements types.Importer.
func (i importerFor) Import(importPath string) (*types.Package, error) {
	whole, err := i.loader.Import(importPath)
	dotted := dotImports(i.user)
	if err != nil || !i.user.tree.own || i.sources[importPath].tree.own || !dotted[importPath] {
		return whole, err
	}
	hidden := declaredNames(i.user)
	for path := range dotted {
		if other := i.sources[path]; other != nil && other.tree.own {
			maps.Copy(hidden, declaredNames(other))
		}
	}
	part := types.NewPackage(importPath, whole.Name())
	for _, name := range whole.Scope().Names() {
		if !hidden[name] {
			part.Scope().Insert(whole.Scope().Lookup(name))
		}
	}
	part.MarkComplete()
	return part, nil
}

func dotImports(src *source) map[string]bool {
	paths := map[string]bool{}
	for _, file := range src.files {
		for _, spec := range file.Imports {
			if path, err := strconv.Unquote(spec.Path.Value); err == nil && spec.Name != nil && spec.Name.Name == "." {
				paths[path] = true
			}
		}
	}
	return paths
}

// declaredNames are those at package level.
func declaredNames(src *source) map[string]bool {
	names := map[string]bool{}
	for _, file := range src.files {
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.File, *ast.GenDecl:
				return true
			case *ast.FuncDecl:
				if node.Recv == nil {
					names[node.Name.Name] = true
				}
			case *ast.TypeSpec:
				names[node.Name.Name] = true
			case *ast.ValueSpec:
				for _, name := range node.Names {
					names[name.Name] = true
				}
			}
			return false
		})
	}
	return names
}
