package ns3

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopsmith/hopsmith/gen/internal/cpp"
	"github.com/hopsmith/hopsmith/gen/internal/ir"
	"github.com/hopsmith/hopsmith/gen/internal/naming"
)

// keywords are C++'s, and the lower-case macros and namespaces that its headers bring.
var keywords = strings.Fields(`alignas alignof and asm assert auto bitand bitor bool break case catch char class
	compl concept const consteval constexpr constinit continue decltype default delete do double else enum errno
	explicit export extern false float for friend goto if inline int linux long major minor mutable namespace new
	noexcept not ns3 nullptr offsetof operator or private protected public register requires return rt short signed
	sizeof static std stderr stdin stdout struct switch template this throw true try typedef typeid typename union unix
	unsigned using virtual void volatile while xor`)

// runtimeNames are those that emitted code takes from the runtime without a prefix.
var runtimeNames = strings.Fields(`Addr After Below Bound Core Counter DBm Duration F64 Flow Frame Header Hook I8 I16 I32 I64
	Instances Joules Layer Life List Max Meters Min Packet Print Reader Reason Recent Ref Seq Settings ShowAddr ShowAddrs ShowState
	ShowTime State Table Timer U8 U16 U32
	U64 Writer kDiscoveries kEveryone kMicrosecond kMillisecond kSecond m_firstTransition m_host`)

func (e *emitter) scope(owner any, reserved ...string) *naming.Scope {
	if e.scopes[owner] == nil {
		e.scopes[owner] = naming.NewScope(slices.Concat(keywords, reserved)...)
	}
	return e.scopes[owner]
}

// declared is the name of anything in a package's namespace or in its layer's
// class. They share a scope, since a method would hide a type of the same name.
func (e *emitter) declared(pkg *ir.Package, thing any, wanted string) string {
	if pkg == nil {
		return wanted
	}
	return e.scope(pkg, runtimeNames...).Name(thing, wanted)
}

func (e *emitter) namespace(pkg *ir.Package) string { return e.scope(nil).Name(pkg, pkg.Name) }

func (e *emitter) member(layer *ir.Layer, thing any, name string) string {
	return e.declared(layer.Package, thing, "m_"+naming.Camel(name))
}

func (e *emitter) hookName(hook *ir.Hook) string {
	if hook.Package == nil {
		return naming.Camel(hook.Name)
	}
	return e.member(hook.Package.Layer, hook, hook.Name)
}

func (e *emitter) fieldName(owner ir.Type, field *ir.Field) string {
	switch owner := owner.(type) {
	case *ir.Layer:
		return e.member(owner, field, field.Name)
	case ir.Ref:
		return e.fieldName(owner.To, field)
	case *ir.Struct:
		if owner.Package != nil && !owner.IsLifeField(field) {
			var inherited []string
			if owner.Key != nil {
				inherited = []string{"key", "state"}
			}
			return e.scope(owner, inherited...).Name(field, naming.Camel(field.Name))
		}
	}
	return naming.Camel(field.Name)
}

// within emits names as they are written in one package.
type within struct {
	*emitter
	pkg *ir.Package
}

func (w within) qualified(symbol *ir.Symbol, wanted string) cpp.Code {
	name := w.declared(symbol.Package, symbol, wanted)
	if symbol.Package == nil || symbol.Package == w.pkg {
		return cpp.ID(name)
	}
	return cpp.ID(w.namespace(symbol.Package) + "::" + name)
}

func (w within) pascal(symbol *ir.Symbol) cpp.Code {
	if symbol.Package == nil {
		return cpp.ID(symbol.Name)
	}
	return w.qualified(symbol, naming.Pascal(symbol.Name))
}

func (w within) constant(c *ir.Const) cpp.Code {
	return w.qualified(&c.Symbol, "k"+naming.Pascal(c.Name))
}

// method is a function's name without its namespace.
func (e *emitter) method(f *ir.Func) string { return within{e, f.Package}.pascal(&f.Symbol).String() }

func (w within) typ(t ir.Type) cpp.Code {
	switch t := t.(type) {
	case ir.Basic:
		return cpp.ID(basicName(t))
	case *ir.Named:
		return w.pascal(&t.Symbol)
	case *ir.Struct:
		return w.pascal(&t.Symbol)
	case ir.List:
		return cpp.ID("List").Types(w.typ(t.Elem))
	case ir.Array:
		return cpp.ID("Array").Types(w.typ(t.Elem), cpp.Int(t.Len))
	case ir.Ref:
		return cpp.ID("Ref").Types(w.typ(t.To))
	case *ir.Container:
		return cpp.ID(t.Name).Types(each(t.Args, w.typ)...)
	case ir.Cursor:
		return cpp.ID(string(t) + "&")
	case *ir.Layer:
		return w.pascal(&t.Symbol).Raw("&")
	}
	panic(fmt.Sprintf("unknown type %T", t))
}

func basicName(b ir.Basic) string {
	switch {
	case b == ir.Bool:
		return "bool"
	case b == ir.Float64:
		return "F64"
	case b.IsSigned():
		return fmt.Sprintf("I%d", b.Bits())
	}
	return fmt.Sprintf("U%d", b.Bits())
}

func (w within) result(results []ir.Type) cpp.Code {
	switch len(results) {
	case 0:
		return cpp.ID("void")
	case 1:
		return w.typ(results[0])
	}
	return cpp.ID("std::tuple").Types(each(results, w.typ)...)
}
