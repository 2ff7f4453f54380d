package golang

import (
	"go/types"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/hopsmith/hopsmith/gen/internal/ir"
	"github.com/hopsmith/hopsmith/gen/internal/naming"
)

// Every name in emitted code, the emitter's own too, comes from a scope that holds all that it could capture.

// ambient is what any emitted file may use without declaring it.
var ambient = append(types.Universe.Names(), "rt", "catalog", "cmp", "slices")

func newImportScope(packages []*ir.Package) *naming.Scope {
	// Go's tools treat packages or folders of these names specially, and Jennifer does so with err.
	scope := naming.NewScope(append([]string{"init", "internal", "vendor", "testdata", "documentation", "err"}, ambient...)...)
	for _, pkg := range packages {
		scope.Expect(pkg.Name)
	}
	return scope
}

// importName is that of a package, of its folder and of its import.
func (e *emitter) importName(pkg *ir.Package) string { return e.imports.Name(pkg, pkg.Name) }

// plainStem has nothing that Go would take for a build constraint, as in x_windows.go.
func plainStem(name string) string { return strings.NewReplacer("_", "-", ".", "-").Replace(name) }

// outside lists the names that a package's code may use from beyond it. With nil it is for the list of protocols.
func (e *emitter) outside(pkg *ir.Package) []string {
	imported, names := e.packages, slices.Clone(ambient)
	if pkg != nil {
		imported = pkg.Dependencies()
	}
	for _, other := range imported {
		names = append(names, e.importName(other))
	}
	return names
}

func (e *emitter) scope(owner any, create func() *naming.Scope) *naming.Scope {
	if e.scopes[owner] == nil {
		e.scopes[owner] = create()
	}
	return e.scopes[owner]
}

func (e *emitter) packageScope(pkg *ir.Package) *naming.Scope {
	return e.scope(pkg, func() *naming.Scope {
		declarations, _ := pkg.Names()
		return naming.NewScope(append(e.outside(pkg), "New", "Info")...).Expect(declarations...)
	})
}

// name is what a package-level declaration is called.
func (e *emitter) name(symbol *ir.Symbol) string {
	if symbol.Package == nil {
		return symbol.Name
	}
	name := e.packageScope(symbol.Package).Name(symbol, symbol.Name)
	if r := e.rehearsal; r != nil && r.pkg == symbol.Package {
		r.mentioned = append(r.mentioned, name)
	}
	return name
}

// nameDerived lets the functions that the front end made give way to the author's.
func (e *emitter) nameDerived(pkg *ir.Package) {
	for _, file := range pkg.Files {
		for _, decl := range file.Decls {
			switch f, _ := decl.(*ir.Func); {
			case f == nil || !f.IsDerived():
			case f.IsMethod:
				e.memberScope(pkg.Layer).Invent(f, f.Name)
			default:
				e.packageScope(pkg).Invent(&f.Symbol, f.Name)
			}
		}
	}
}

func (e *emitter) qualified(symbol *ir.Symbol) *jen.Statement {
	return jen.Qual(e.pathOf(symbol.Package), e.name(symbol))
}

// memberScope has the fields and the methods of a layer.
func (e *emitter) memberScope(layer *ir.Layer) *naming.Scope {
	return e.scope(layer, func() *naming.Scope {
		_, members := layer.Package.Names()
		return naming.NewScope("host", "firstTransition").Expect(members...)
	})
}

func (e *emitter) fieldName(owner ir.Type, field *ir.Field) string {
	switch owner := owner.(type) {
	case *ir.Layer:
		return e.memberScope(owner).Name(field, field.Name)
	case ir.Ref:
		return e.fieldName(owner.To, field)
	case *ir.Struct:
		if owner.Package != nil && !owner.IsLifeField(field) {
			return e.scope(owner, func() *naming.Scope {
				return naming.NewScope("Compare", "Hash", "Life", "IsIn", "MoveTo").Expect(ir.FieldNames(owner.Fields)...)
			}).Name(field, field.Name)
		}
	}
	return field.Name
}

// rehearsal notes what one function names.
type rehearsal struct {
	pkg *ir.Package
	// mentioned are the package's declarations, and locals the author's.
	mentioned, locals []string
}

// function emits something that has locals. It does so twice, the first time to learn what they must not hide.
func (e *emitter) function(pkg *ir.Package, emit func(body) *jen.Statement) *jen.Statement {
	seen := &rehearsal{pkg: pkg}
	e.rehearsal = seen
	emit(body{e, naming.NewScope()})
	e.rehearsal = nil
	return emit(body{e, naming.NewScope(append(e.outside(pkg), seen.mentioned...)...).Expect(seen.locals...)})
}

func (b body) local(l *ir.Local) *jen.Statement {
	if l == nil || l.Name == "_" {
		return jen.Id("_")
	}
	if b.rehearsal != nil {
		b.rehearsal.locals = append(b.rehearsal.locals, l.Name)
	}
	return jen.Id(b.locals.Name(l, l.Name))
}

// own is a local of the emitter's. It is declared where it is first used.
func (b body) own(name string) *jen.Statement { return jen.Id(b.locals.Invent(name, name)) }

func (b body) self() *jen.Statement { return b.own("n") }

func (b body) layerVariable(layer *ir.Layer) *jen.Statement {
	return jen.Id(b.locals.Invent(layer, layer.Package.Name+"Layer"))
}
