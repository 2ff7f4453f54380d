package ns3

import (
	"go/token"
	"slices"

	"github.com/hopsmith/hopsmith/gen/internal/cpp"
	"github.com/hopsmith/hopsmith/gen/internal/ir"
)

func doc(text string) cpp.Stmt { return cpp.Comment("///", text) }

// declsOf lists a package's declarations of one kind.
func declsOf[T ir.Decl](pkg *ir.Package) []T {
	var found []T
	for _, file := range pkg.Files {
		for _, decl := range file.Decls {
			if d, ok := decl.(T); ok {
				found = append(found, d)
			}
		}
	}
	return found
}

func funcsOf(pkg *ir.Package, wanted func(*ir.Func) bool) []*ir.Func {
	return slices.DeleteFunc(declsOf[*ir.Func](pkg), func(f *ir.Func) bool { return !wanted(f) })
}

func (e *emitter) header(pkg *ir.Package) cpp.Stmt {
	w := within{e, pkg}
	includes := []cpp.Stmt{e.include(nil, "hopsmith-runtime.h")}
	for _, imported := range pkg.Imports {
		if slices.ContainsFunc(imported.Files, func(f *ir.File) bool { return len(f.Decls) > 0 }) {
			includes = append(includes, e.include(imported, headerOf(imported)))
		}
	}
	body := slices.Concat(
		[]cpp.Stmt{cpp.ID("using namespace rt").Semi(), cpp.Blank()},
		each(declsOf[*ir.Named](pkg), w.alias), []cpp.Stmt{cpp.Blank()},
		each(declsOf[*ir.Const](pkg), w.constDecl), []cpp.Stmt{cpp.Blank()},
		each(partsFirst(declsOf[*ir.Struct](pkg)), w.structDecl),
		each(funcsOf(pkg, func(f *ir.Func) bool { return !f.IsMethod }), w.prototype),
	)
	if pkg.Layer != nil {
		body = append(body, cpp.Blank(), w.class(pkg.Layer))
	}
	return guarded(headerOf(pkg), cpp.Group(includes...), cpp.Blank(), cpp.Comment("//", pkg.Doc),
		cpp.Namespace("ns3::hopsmith::"+e.namespace(pkg), body...))
}

// partsFirst orders structs so that each follows those that its fields name.
func partsFirst(structs []*ir.Struct) []*ir.Struct {
	var ordered []*ir.Struct
	var visit func(ir.Type)
	visit = func(t ir.Type) {
		if s, ok := ir.Innermost(t).(*ir.Struct); ok && slices.Contains(structs, s) && !slices.Contains(ordered, s) {
			visit(s.Key)
			for _, field := range s.Fields {
				visit(field.Type)
			}
			ordered = append(ordered, s)
		}
	}
	for _, s := range structs {
		visit(s)
	}
	return ordered
}

func (w within) alias(t *ir.Named) cpp.Stmt {
	return cpp.Group(doc(t.Doc), cpp.ID("using").Then(w.typ(t)).Op("=", w.typ(t.Basic)).Semi())
}

func (w within) constDecl(c *ir.Const) cpp.Stmt {
	t := w.typ(c.Type)
	if c.Untyped && c.Type != ir.Bool {
		// A plain number converts to whichever type its use needs.
		t = cpp.ID("auto")
	}
	return cpp.Group(doc(c.Doc), cpp.ID("inline constexpr").Then(t).Then(w.constant(c)).Op("=", number(c.Type, c.Value)).Semi())
}

func (w within) structDecl(s *ir.Struct) cpp.Stmt {
	head := cpp.ID("struct").Then(w.typ(s))
	if s.Key != nil {
		head = head.Op(":", cpp.ID("Life").Types(w.typ(s.Key)))
	}
	members := each(s.Fields, func(f *ir.Field) cpp.Stmt {
		return cpp.Group(doc(f.Doc), w.typ(f.Type).ID(w.fieldName(s, f)).Values().Semi())
	})
	if s.Ordered {
		fields := each(s.Fields, func(f *ir.Field) cpp.Code { return cpp.ID(w.fieldName(s, f)) })
		members = append(members, cpp.Blank(), cpp.ID("HOPSMITH_ORDERED_BY").Call(append([]cpp.Code{w.typ(s)}, fields...)...).Line())
	}
	return cpp.Group(doc(s.Doc), head.Body(members...), cpp.Blank())
}

func (w within) prototype(f *ir.Func) cpp.Stmt {
	b := w.newBody()
	params := each(f.Params, func(p *ir.Local) cpp.Code { return b.param(p, p.Name != "_") })
	return cpp.Group(doc(f.Doc), w.result(f.Results).ID(w.method(f)).Call(params...).Semi())
}

// fieldsOf lists the fields that other layers may use, or the rest.
func fieldsOf(layer *ir.Layer, public bool) []*ir.Field {
	return slices.DeleteFunc(slices.Clone(layer.Fields), func(f *ir.Field) bool { return token.IsExported(f.Name) != public })
}

func (w within) class(layer *ir.Layer) cpp.Stmt {
	section := func(public bool) cpp.Stmt {
		methods := funcsOf(w.pkg, func(f *ir.Func) bool { return f.IsMethod && token.IsExported(f.Name) == public })
		fields := each(fieldsOf(layer, public), func(f *ir.Field) cpp.Stmt {
			return cpp.Group(doc(f.Doc), w.typ(f.Type).ID(w.fieldName(layer, f)).Semi())
		})
		return cpp.Group(cpp.Group(each(methods, w.prototype)...), cpp.Blank(), cpp.Group(fields...))
	}
	hooks := each(layer.Hooks, func(h *ir.Hook) cpp.Stmt {
		signature := w.result(h.Results).Call(each(h.Params, func(p *ir.Local) cpp.Code { return w.typ(p.Type) })...)
		return cpp.Group(doc(h.Doc), cpp.ID("Hook").Types(signature).ID(w.hookName(h)).Semi())
	})
	return cpp.Group(doc(layer.Doc), cpp.ID("class").Then(w.pascal(&layer.Symbol)).Op(":", cpp.ID("public Layer")).Body(
		cpp.Access("public"),
		w.constructorHead(layer).Semi(),
		cpp.ID("void Print(std::ostream& out) const override").Semi(), cpp.Blank(),
		section(true), cpp.Group(hooks...),
		cpp.Access("private"),
		section(false),
	))
}
