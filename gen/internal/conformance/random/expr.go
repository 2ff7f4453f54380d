package random

import (
	"fmt"
	"slices"
	"strings"
)

// place is something that can be read, and whose kind is known.
type place struct {
	text         string
	kind         *kind
	isAssignable bool
}

// places lists the variables in reach, with their fields and their arrays' items.
func (g *generator) places() (found []place) {
	var add func(p place)
	add = func(p place) {
		found = append(found, p)
		for _, field := range p.kind.fields {
			add(place{p.text + "." + field.name, field.kind, p.isAssignable})
		}
		if p.kind.length > 0 {
			add(place{fmt.Sprintf("%s[%s&3]", p.text, g.sum), p.kind.item, p.isAssignable})
		}
	}
	for _, b := range g.scope.visible(variable, counter) {
		add(place{b.name, b.kind, b.role == variable})
	}
	if g.receiver != "" {
		for _, b := range g.members.visible(variable) {
			add(place{g.receiver + "." + b.name, b.kind, true})
		}
	}
	return found
}

func (g *generator) placesOf(matches func(*kind) bool) []place {
	return filter(g.places(), func(p place) bool { return matches(p.kind) })
}

func (g *generator) literal(k *kind) string {
	top := uint64(1)<<(k.bits-1) - 1
	choices := []string{"1", "3", "100", fmt.Sprint(top), fmt.Sprint(1 + g.Uint64N(top))}
	if k.isSigned {
		return pick(g, append(choices, "-1", fmt.Sprint("-", top+1)))
	}
	return pick(g, append(choices, fmt.Sprint(2*top+1)))
}

// constantOf is never zero.
func (g *generator) constantOf(k *kind) string {
	named := filter(g.scope.visible(constant), func(b binding) bool { return b.kind == nil || b.kind == k })
	if len(named) > 0 && !g.oneIn(3) {
		return pick(g, named).name
	}
	return g.literal(k)
}

// value is an expression that is not constant, so that Go's compiler finds no overflow in it. Its kind must be one that can be spelled.
func (g *generator) value(k *kind, depth int) string {
	if ready := g.placesOf(func(other *kind) bool { return other == k }); len(ready) > 0 && (depth <= 0 || g.oneIn(4)) {
		return pick(g, ready).text
	}
	switch {
	case k.isInteger():
		return g.integer(k, depth)
	case k == boolean:
		return g.condition(depth)
	case k.isList():
		return g.list(k, depth)
	}
	var values []string
	for _, field := range k.fields {
		if g.canMake(field.kind) && !g.oneIn(4) {
			values = append(values, field.name+": "+g.valueOrConstant(field.kind, depth-1))
		}
	}
	g.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
	return fmt.Sprintf("(%s{%s})", k, strings.Join(values, ", "))
}

// canMake is false for an array, which has no literal.
func (g *generator) canMake(k *kind) bool { return k.length == 0 && g.canSpell(k) }

func (g *generator) valueOrConstant(k *kind, depth int) string {
	if k.isInteger() && g.oneIn(3) {
		return g.constantOf(k)
	}
	return g.value(k, depth)
}

func (g *generator) integer(k *kind, depth int) string {
	if depth <= 0 {
		return fmt.Sprintf("%s(%s)", k, pick(g, g.placesOf((*kind).isInteger)).text)
	}
	x := g.value(k, depth-1)
	switch g.IntN(12) {
	case 0:
		return fmt.Sprintf("%s(%s)", k, g.value(g.integerKind(), depth-1))
	case 1:
		return fmt.Sprintf("(%s%s)", pick(g, []string{"-", "^"}), x)
	case 2:
		return fmt.Sprintf("(%s %s %s)", x, pick(g, []string{"/", "%"}), g.divisor(k, depth))
	case 3:
		return fmt.Sprintf("(%s %s (%s & 71))", x, pick(g, []string{"<<", ">>"}), g.value(g.integerKind(), depth-1))
	case 4:
		if name := pick(g, []string{"min", "max"}); g.mayUse(name) {
			return fmt.Sprintf("%s(%s, %s)", name, x, g.valueOrConstant(k, depth-1))
		}
	case 5, 6:
		if call, _ := g.call(g.scope, "", depth); call != "" {
			return fmt.Sprintf("%s(%s)", k, call)
		}
	case 7:
		if g.mayUse("float64") {
			return fmt.Sprintf("%s(int32(float64(int16(%s))*0.37 - float64(int8(%s))/3))", k, x, g.sum)
		}
	case 8:
		if lists := g.placesOf((*kind).isList); len(lists) > 0 && g.mayUse("len") {
			list := pick(g, lists).text
			return fmt.Sprintf("%s(%s)", k, pick(g, []string{"len(" + list + ")", "len(" + list + ")", list + "[0]"}))
		}
	}
	operator := func() string { return pick(g, []string{"+", "-", "*", "&", "|", "^", "&^"}) }
	if g.oneIn(4) {
		return fmt.Sprintf("(%s %s %s)", g.constantOf(k), operator(), x)
	}
	// Two operators with no parentheses between them try the targets' precedence.
	return fmt.Sprintf("(%s %s %s %s %s)", x, operator(), g.valueOrConstant(k, depth-1), operator(), g.value(k, 0))
}

// divisor is now and then zero.
func (g *generator) divisor(k *kind, depth int) string {
	switch g.IntN(12) {
	case 0:
		return g.value(k, 0)
	case 1, 2, 3, 4:
		return g.constantOf(k)
	}
	return fmt.Sprintf("(%s | 1)", g.value(k, depth-1))
}

func (g *generator) condition(depth int) string {
	if depth > 0 && g.oneIn(2) {
		x, y := g.value(boolean, depth-1), g.value(boolean, depth-1)
		return fmt.Sprintf(pick(g, []string{"(%s && %s)", "(%s || %s)", "(!%s && %s)", "(!%s == %s)", "(%s != %s)"}), x, y)
	}
	k := g.integerKind()
	if list := g.placesOf(func(other *kind) bool { return other.isList() && other.item == k }); len(list) > 0 && g.oneIn(2) {
		return fmt.Sprintf("spec.Contains(%s, %s)", pick(g, list).text, g.valueOrConstant(k, depth-1))
	}
	operator := pick(g, []string{"<", "<=", ">", ">=", "==", "!="})
	return fmt.Sprintf("(%s %s %s)", g.value(k, depth-1), operator, g.valueOrConstant(k, depth-1))
}

func (g *generator) list(k *kind, depth int) string {
	if depth <= 0 || g.oneIn(3) || !g.mayUse("append") {
		return fmt.Sprintf("(%s{%s, %s})", k, g.value(k.item, depth-1), g.constantOf(k.item))
	}
	list := listBegins + g.value(k, depth-1) + listEnds
	switch g.IntN(4) {
	case 0:
		return list + pick(g, []string{"[1:]", "[:1]", "[:]"})
	case 1:
		return fmt.Sprintf("append(%s, %s...)", list, g.list(k, 0))
	}
	return fmt.Sprintf("append(%s, %s)", list, g.valueOrConstant(k.item, depth-1))
}

// call is empty if nothing in the scope can be called here.
func (g *generator) call(in *scope, prefix string, depth int) (text string, result *kind) {
	candidates := filter(in.visible(callable), func(f binding) bool {
		return !slices.ContainsFunc(f.params, func(k *kind) bool { return !g.canMake(k) })
	})
	if len(candidates) == 0 {
		return "", nil
	}
	f := pick(g, candidates)
	args := make([]string, len(f.params))
	for i, k := range f.params {
		args[i] = g.valueOrConstant(k, depth-1)
	}
	return fmt.Sprintf("%s%s(%s)", prefix, f.name, strings.Join(args, ", ")), f.kind
}
