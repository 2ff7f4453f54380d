package docs

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopsmith/hopsmith/gen/internal/ir"
	"github.com/hopsmith/hopsmith/gen/internal/naming"
)

// Families returns the index of the protocolspec folder. A family is a base layer and all that builds on it.
func Families(program *ir.Program) []byte {
	p := newPage("protocolspec", "The bundled layers")
	p.paragraph("The Go files here are [the language](../docs/language.md), and each folder is a layer or a library.\n" +
		"[`bundled`](bundled) stacks the layers into protocols. The [reference](../docs/reference/README.md) has their parameters,\n" +
		"messages and machines.")
	rest := slices.DeleteFunc(slices.Clone(program.Packages), func(pkg *ir.Package) bool { return pkg.Own })
	slices.SortFunc(rest, func(a, b *ir.Package) int { return strings.Compare(a.Name, b.Name) })
	take := func(belongs func(*ir.Package) bool) (taken []*ir.Package) {
		taken = slices.DeleteFunc(slices.Clone(rest), func(pkg *ir.Package) bool { return !belongs(pkg) })
		rest = slices.DeleteFunc(rest, belongs)
		return taken
	}
	for _, base := range take(func(pkg *ir.Package) bool { return isBase(program, pkg) }) {
		above := take(func(pkg *ir.Package) bool { return buildsOn(pkg, base) })
		p.family("The "+code(base.Name)+" family", append([]*ir.Package{base}, above...), program)
	}
	p.family("Layers for any base", take(func(pkg *ir.Package) bool { return pkg.Layer != nil }), program)
	p.family("Libraries", rest, program)
	return p.Bytes()
}

func isBase(program *ir.Program, pkg *ir.Package) bool {
	return slices.ContainsFunc(program.Protocols, func(p *ir.Protocol) bool { return p.Layers[0] == pkg.Layer })
}

func buildsOn(pkg, below *ir.Package) bool {
	return slices.ContainsFunc(pkg.Imports, func(imported *ir.Package) bool { return imported == below || buildsOn(imported, below) })
}

func (p *page) family(title string, members []*ir.Package, program *ir.Program) {
	if len(members) == 0 {
		return
	}
	p.paragraph("## " + title)
	p.table("Folder", "What it does", "Builds on", "Protocols that have it")
	for _, pkg := range members {
		var below, protocols []string
		for _, imported := range pkg.Imports {
			below = append(below, code(imported.Name))
		}
		slices.Sort(below)
		has := func(layer *ir.Layer) bool {
			return layer == pkg.Layer || pkg.Layer == nil && buildsOn(layer.Package, pkg)
		}
		for _, protocol := range program.Protocols {
			if !protocol.Own && slices.ContainsFunc(protocol.Layers, has) {
				protocols = append(protocols, code(protocol.Name))
			}
		}
		link := fmt.Sprintf("[%s](%s)", code(pkg.Name), strings.TrimPrefix(pkg.Dir, "protocolspec/"))
		p.row(link, summary(pkg), strings.Join(below, ", "), strings.Join(protocols, ", "))
	}
}

// summary is the first sentence of a package's comment, without the package's name.
func summary(pkg *ir.Package) string {
	text := strings.Join(strings.Fields(pkg.Doc), " ")
	text = strings.TrimPrefix(strings.TrimPrefix(text, "Package "+pkg.Name+" "), "is ")
	if first, _, found := strings.Cut(text, ". "); found {
		text = first + "."
	}
	return naming.Upper(text)
}
