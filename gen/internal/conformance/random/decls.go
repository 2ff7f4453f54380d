package random

import (
	"fmt"
	"strings"
)

// function is what the statements of the function in hand need to know.
type function struct {
	// sum is an int64 that nothing shadows. All that the function computes goes into it.
	sum      string
	receiver string
	result   *kind
	inLoop   bool
}

func (g *generator) writePackage(p Package) {
	g.line("package %s\n\nimport spec %q\n", p.Name, "github.com/hopsmith/hopsmith/protocolspec")
	g.members = &scope{}
	g.writeTypes()
	g.writeConstants()
	for range 3 {
		g.writeHelper(g.scope, false)
	}
	if p.OnNode {
		g.writePlainLayer()
	} else {
		g.writeWiredLayer()
	}
	for i := range ProgramsPerPackage {
		g.writeFunction(binding{name: fmt.Sprint("Program", i), kind: wide, params: []*kind{wide, wide}}, p.OnNode)
	}
}

func (g *generator) declareName(role role, k *kind) string {
	name := g.newName(g.scope)
	g.scope.declare(binding{name: name, role: role, kind: k})
	return name
}

func (g *generator) writeTypes() {
	g.types = append(filter(integers, g.canSpell), boolean)
	for range 2 {
		under := pick(g, filter(integers, g.canSpell))
		named := &kind{isSigned: under.isSigned, bits: under.bits}
		named.name = g.declareName(typeName, named)
		g.comment()
		g.line("type %s %s", named, under)
		g.types = append(g.types, named, &kind{item: named})
	}
	g.types = append(g.types, &kind{item: g.integerKind()}, &kind{item: g.integerKind(), length: 4})
	for range 2 {
		fields, record := &scope{}, &kind{}
		for range 1 + g.IntN(3) {
			fields.declare(binding{name: g.newName(fields), kind: g.anyKind()})
		}
		record.name, record.fields = g.declareName(typeName, record), fields.bindings
		g.line("type %s struct {", record)
		g.writeFields(record.fields)
		g.line("}")
		g.types = append(g.types, record)
	}
}

func (g *generator) writeFields(fields []binding) {
	for _, field := range fields {
		g.comment()
		g.line("%s %s", field.name, field.kind)
	}
}

func (g *generator) writeConstants() {
	for range 6 {
		g.comment()
		g.line("const %s = %d", g.declareName(constant, nil), 1+g.IntN(4))
	}
	for range 2 {
		k := g.integerKind()
		g.line("const %s %s = %s", g.declareName(constant, k), k, g.literal(k))
	}
}

// writeHelper adds a function or a method that later ones may call.
func (g *generator) writeHelper(into *scope, isMethod bool) {
	helper := binding{name: g.newName(into), role: callable, kind: g.integerKind()}
	for range g.IntN(4) {
		helper.params = append(helper.params, g.anyKind())
	}
	// While its body is written, the name is taken and cannot yet be called.
	into.declare(binding{name: helper.name, role: other})
	g.writeFunction(helper, isMethod)
	into.bindings[len(into.bindings)-1] = helper
}

func (g *generator) writeFunction(f binding, isMethod bool) {
	g.comment()
	g.inNewScope(func() {
		head := "func "
		g.function = function{result: f.kind}
		if isMethod {
			g.receiver = g.localName(other, nil)
			head += "(" + g.receiver + " *Node) "
		}
		params, inputs := make([]string, len(f.params)), []string{"7"}
		for i, k := range f.params {
			name := g.localName(variable, k)
			params[i] = fmt.Sprint(name, " ", k)
			if k.isInteger() {
				inputs = append(inputs, fmt.Sprintf("int64(%s)", name))
			}
		}
		g.line("%s%s(%s) %s {", head, f.name, strings.Join(params, ", "), f.kind)
		g.sum = g.localName(variable, wide)
		g.line("%s := int64(%s)", g.sum, strings.Join(inputs, " ^ "))
		g.statements(3+g.IntN(3), 2)
		g.line("return %s(%s)\n}", f.kind, g.sum)
	})
	g.function = function{}
}

// localName may shadow anything but the name of the function's result.
func (g *generator) localName(role role, k *kind) string {
	name := g.newName(g.scope)
	for name == g.result.name {
		name = g.newName(g.scope)
	}
	g.scope.declare(binding{name: name, role: role, kind: k})
	return name
}

func (g *generator) newMember(role role, k *kind) string {
	name := g.newName(g.members)
	g.members.declare(binding{name: name, role: role, kind: k})
	return name
}

// writePlainLayer has fields and methods, which the programs use.
func (g *generator) writePlainLayer() {
	for range 3 {
		g.newMember(variable, g.anyKind())
	}
	g.line("type Node struct {\nspec.Host")
	g.writeFields(g.members.bindings)
	g.line("}\nvar Layer = spec.Layer[Node]()")
	for range 2 {
		g.writeHelper(g.members, true)
	}
}
