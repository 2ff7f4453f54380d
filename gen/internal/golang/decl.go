package golang

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/hopsmith/hopsmith/gen/internal/ir"
)

func (e *emitter) decl(decl ir.Decl) *jen.Statement {
	switch d := decl.(type) {
	case *ir.Const:
		out := documented(d.Doc).Const().Id(e.name(&d.Symbol))
		if !d.Untyped {
			out.Add(e.typ(d.Type))
		}
		return out.Op("=").Add(number(d.Type, d.Value))
	case *ir.Named:
		return documented(d.Doc).Type().Id(e.name(&d.Symbol)).Add(e.typ(d.Basic))
	case *ir.Struct:
		return e.structDecl(d)
	case *ir.Func:
		return e.funcDecl(d)
	case *ir.Layer:
		return e.layerDecl(d)
	}
	panic(fmt.Sprintf("unknown declaration %T", decl))
}

// isParams reports whether the field is a layer's parameters, which all nodes share through a pointer.
func isParams(owner ir.Type, field *ir.Field) bool {
	layer, ok := owner.(*ir.Layer)
	return ok && field == layer.ParamsField
}

func (e *emitter) fields(owner ir.Type, fields []*ir.Field) []jen.Code {
	return each(fields, func(f *ir.Field) *jen.Statement {
		out := documented(f.Doc).Id(e.fieldName(owner, f))
		if isParams(owner, f) {
			out.Op("*")
		}
		return out.Add(e.typ(f.Type))
	})
}

func (e *emitter) structDecl(s *ir.Struct) *jen.Statement {
	fields := e.fields(s, s.Fields)
	if s.Key != nil {
		fields = append([]jen.Code{runtime("Life").Types(e.typ(s.Key))}, fields...)
	}
	out := documented(s.Doc).Type().Id(e.name(&s.Symbol)).Struct(fields...)
	if !s.Ordered {
		return out
	}
	comparisons := each(s.Fields, func(f *ir.Field) *jen.Statement {
		name := e.fieldName(s, f)
		return e.comparer(f.Type).Call(jen.Id("a").Dot(name), jen.Id("b").Dot(name))
	})
	hash := jen.Lit(0)
	for _, f := range s.Fields {
		hash = runtime("Mix").Call(hash, e.hasher(f.Type).Call(jen.Id("a").Dot(e.fieldName(s, f))))
	}
	out.Line().Line().Comment("Hash is for values as keys.").Line().
		Func().Params(jen.Id("a").Add(e.typ(s))).Id("Hash").Params().Uint64().Block(jen.Return(hash))
	return out.Line().Line().Comment("Compare orders values field by field.").Line().
		Func().Params(jen.Id("a").Add(e.typ(s))).Id("Compare").Params(jen.Id("b").Add(e.typ(s))).Int().
		Block(jen.Return(jen.Qual("cmp", "Or").Call(comparisons...)))
}

// hasher is the function that hashes keys of type t.
func (e *emitter) hasher(t ir.Type) *jen.Statement {
	if _, isStruct := t.(*ir.Struct); isStruct {
		return e.typ(t).Dot("Hash")
	}
	return runtime("Hash")
}

// comparer is the function that orders keys of type t.
func (e *emitter) comparer(t ir.Type) *jen.Statement {
	if _, isStruct := t.(*ir.Struct); isStruct {
		return e.typ(t).Dot("Compare")
	}
	return jen.Qual("cmp", "Compare")
}

func (e *emitter) funcDecl(f *ir.Func) *jen.Statement {
	b := e.newBody(f.Package)
	out := documented(f.Doc).Func()
	if f.IsMethod {
		out.Params(jen.Id("n").Add(e.typ(f.Package.Layer))).Id(e.method(f))
	} else {
		out.Id(e.name(&f.Symbol))
	}
	out.Add(b.signature(f.Params, f.Results))
	if !f.Package.Own || f.Source == "" || !f.IsMethod && !f.IsRecursive {
		return out.Block(b.block(f.Body)...)
	}
	// Endless recursion would otherwise end the whole process. A method can also recurse through a hook.
	enter := runtime("EnterFunction").Call()
	if f.IsMethod {
		enter = jen.Id("n").Dot("host").Dot("Enter").Call()
	}
	guard := jen.Add(lineMark(f.Source), jen.Defer().Add(enter).Dot("Leave").Call())
	return out.Block(append([]jen.Code{guard}, b.block(f.Body)...)...)
}

func (e *emitter) method(f *ir.Func) string { return e.member(f.Package.Layer, f, f.Name) }

func (e *emitter) layerDecl(layer *ir.Layer) *jen.Statement {
	fields := []jen.Code{
		jen.Id("host").Op("*").Add(runtime("Core")),
		jen.Id("firstTransition").Int().Line(),
	}
	fields = append(fields, e.fields(layer, layer.Fields)...)
	for _, hook := range layer.Hooks {
		handler := jen.Func().Add(e.newBody(layer.Package).signature(hook.Params, hook.Results))
		fields = append(fields, documented(hook.Doc).Id(e.handlers(hook)).Index().Add(handler))
	}
	return documented(layer.Doc).Type().Id(e.name(&layer.Symbol)).Struct(fields...)
}
