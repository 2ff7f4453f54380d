package random

import (
	"fmt"
	"slices"
)

// kind is a type: an integer, a bool, a struct, or a list or an array of integers.
type kind struct {
	// name is empty for a list or an array.
	name     string
	isSigned bool
	bits     int
	fields   []binding
	item     *kind
	// length is 0 for a list.
	length int
}

func (k *kind) isInteger() bool { return k.bits > 0 }

func (k *kind) isList() bool { return k.item != nil && k.length == 0 }

func (k *kind) String() string {
	switch {
	case k.isList():
		return "[]" + k.item.name
	case k.item != nil:
		return fmt.Sprintf("[%d]%s", k.length, k.item.name)
	}
	return k.name
}

var (
	boolean  = &kind{name: "bool"}
	wide     = &kind{name: "int64", isSigned: true, bits: 64}
	integers = []*kind{
		wide, {name: "int", isSigned: true, bits: 64}, {name: "int8", isSigned: true, bits: 8},
		{name: "int16", isSigned: true, bits: 16}, {name: "int32", isSigned: true, bits: 32},
		{name: "uint8", bits: 8}, {name: "uint16", bits: 16}, {name: "uint32", bits: 32}, {name: "uint64", bits: 64},
	}
)

type role int

const (
	variable role = iota
	// counter is a variable that only its loop may change.
	counter
	constant
	typeName
	callable
	// other can be declared and shadowed, but no program uses it.
	other
)

// binding is a declared name. The kind of an untyped constant is nil, and that of a function is its result's.
type binding struct {
	name   string
	role   role
	kind   *kind
	params []*kind
}

type scope struct {
	outer    *scope
	bindings []binding
}

func (s *scope) declare(b binding) { s.bindings = append(s.bindings, b) }

func (s *scope) declares(name string) bool {
	return slices.ContainsFunc(s.bindings, func(b binding) bool { return b.name == name })
}

// visible lists the bindings with one of the roles that nothing shadows.
func (s *scope) visible(roles ...role) (found []binding) {
	seen := map[string]bool{}
	for ; s != nil; s = s.outer {
		for _, b := range s.bindings {
			if !seen[b.name] && slices.Contains(roles, b.role) {
				found = append(found, b)
			}
			seen[b.name] = true
		}
	}
	return found
}

// canSpell reports whether the name of a type means it here.
func (g *generator) canSpell(k *kind) bool {
	switch {
	case k.item != nil:
		return g.canSpell(k.item)
	case k == boolean || slices.Contains(integers, k):
		return g.mayUse(k.name)
	}
	return slices.ContainsFunc(g.scope.visible(typeName), func(b binding) bool { return b.kind == k })
}

func (g *generator) anyKind() *kind { return pick(g, filter(g.types, g.canSpell)) }

func (g *generator) integerKind() *kind {
	return pick(g, filter(g.types, func(k *kind) bool { return k.isInteger() && g.canSpell(k) }))
}

func (g *generator) inNewScope(write func()) {
	g.scope = &scope{outer: g.scope}
	write()
	g.scope = g.scope.outer
}
