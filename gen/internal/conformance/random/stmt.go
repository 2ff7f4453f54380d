package random

import "fmt"

const exprDepth = 2

func (g *generator) statements(count, nesting int) {
	for range count {
		g.comment()
		simple := []func(){g.define, g.define, g.assign, g.assign, g.callMethod, g.leave}
		if nesting == 0 || g.oneIn(2) {
			pick(g, simple)()
		} else {
			pick(g, []func(int){g.ifStmt, g.switchStmt, g.forStmt, g.forStmt, g.rangeStmt})(nesting - 1)
		}
	}
}

func (g *generator) body(nesting int) {
	g.inNewScope(func() { g.statements(1+g.IntN(2), nesting) })
}

// absorb has the function's result depend on all of a value.
func (g *generator) absorb(text string, k *kind) {
	switch {
	case k.isInteger():
		g.line("%s = %[1]s*31 + int64(%s)", g.sum, text)
	case k == boolean:
		g.line("if %s {\n%s++\n}", text, g.sum)
	case k.isList():
		g.line("for _, each := range %s {", text)
		g.absorb("each", k.item)
		g.line("}")
	case k.item != nil:
		g.absorb(fmt.Sprintf("%s[%d]", text, g.IntN(k.length)), k.item)
	}
	for _, field := range k.fields {
		g.absorb(text+"."+field.name, field.kind)
	}
}

func (g *generator) define() {
	k := g.anyKind()
	if !g.canMake(k) || g.oneIn(5) {
		name := g.localName(variable, k)
		g.line("var %s %s", name, k)
		g.absorb(name, k)
		return
	}
	// The value comes first, since it may use what the new name shadows.
	value := g.value(k, exprDepth)
	name := g.localName(variable, k)
	g.line("%s := %s", name, value)
	g.absorb(name, k)
}

func (g *generator) assign() {
	target := pick(g, filter(g.places(), func(p place) bool { return p.isAssignable && g.canMake(p.kind) }))
	k := target.kind
	switch {
	case !k.isInteger() || g.oneIn(3):
		g.line("%s = %s", target.text, g.valueOrConstant(k, exprDepth))
	case g.oneIn(4):
		g.line("%s%s", target.text, pick(g, []string{"++", "--"}))
	case g.oneIn(3):
		g.line("%s %s= %s", target.text, pick(g, []string{"/", "%"}), g.divisor(k, exprDepth))
	default:
		g.line("%s %s= %s", target.text, pick(g, []string{"+", "-", "*", "|", "^", "&^"}), g.valueOrConstant(k, exprDepth))
	}
	g.absorb(target.text, k)
}

func (g *generator) callMethod() {
	if g.receiver == "" {
		g.assign()
		return
	}
	if call, result := g.call(g.members, g.receiver+".", exprDepth); call != "" {
		name := g.localName(variable, result)
		g.line("%s := %s", name, call)
		g.absorb(name, result)
	}
}

func (g *generator) leave() {
	exit := fmt.Sprintf("return %s(%s)", g.result, g.sum)
	if g.inLoop {
		exit = pick(g, []string{exit, "break", "continue"})
	}
	g.line("if %s&7 == 0 && %s {\n%s\n}", g.sum, g.condition(1), exit)
}

func (g *generator) ifStmt(nesting int) {
	g.inNewScope(func() {
		if g.oneIn(2) {
			k := g.integerKind()
			value := g.value(k, exprDepth)
			name := g.localName(variable, k)
			g.line("if %s := %s; %[1]s&1 == 0 || %[3]s {", name, value, g.condition(1))
		} else {
			g.line("if %s {", g.condition(exprDepth))
		}
		g.body(nesting)
		if g.oneIn(3) {
			g.line("} else if %s {", g.condition(1))
			g.body(nesting)
		}
		if g.oneIn(2) {
			g.line("} else {")
			g.body(nesting)
		}
		g.line("}")
	})
}

func (g *generator) switchStmt(nesting int) {
	defer func(was bool) { g.inLoop = was }(g.inLoop)
	g.inLoop = false
	clauses := []string{"case 0, 2:", "case 1:", "default:"}
	if g.oneIn(2) {
		g.line("switch %s & 3 {", g.value(g.integerKind(), 1))
	} else {
		g.line("switch {")
		clauses[0], clauses[1] = "case "+g.condition(1)+":", "case "+g.condition(1)+":"
	}
	for _, i := range g.Perm(len(clauses)) {
		g.line("%s", clauses[i])
		if !g.oneIn(6) {
			g.body(nesting)
		}
	}
	g.line("}")
}

// loop writes a loop's body, with the variable that its head has declared.
func (g *generator) loop(name string, k *kind, nesting int) {
	defer func(was bool) { g.inLoop = was }(g.inLoop)
	g.inLoop = true
	g.absorb(name, k)
	g.body(nesting)
	g.line("}")
}

// bound is small.
func (g *generator) bound() string {
	if untyped := filter(g.scope.visible(constant), func(b binding) bool { return b.kind == nil }); len(untyped) > 0 {
		return pick(g, untyped).name
	}
	return "2"
}

func (g *generator) forStmt(nesting int) {
	k := g.integerKind()
	g.inNewScope(func() {
		name := g.localName(counter, k)
		g.line("for %s := %s(0); %[1]s < %[3]s; %[1]s++ {", name, k, g.bound())
		g.loop(name, k, nesting)
	})
}

func (g *generator) rangeStmt(nesting int) {
	lists := g.placesOf((*kind).isList)
	g.inNewScope(func() {
		if len(lists) == 0 {
			k := g.integerKind()
			over := fmt.Sprintf("%s(%s)", k, g.bound())
			name := g.localName(counter, k)
			g.line("for %s := range %s {", name, over)
			g.loop(name, k, nesting)
			return
		}
		list := pick(g, lists)
		index, item := g.localName(other, nil), g.localName(variable, list.kind.item)
		g.line("for %s, %s := range %s {\nif %[1]s > 2 {\nbreak\n}", index, item, list.text)
		g.loop(item, list.kind.item, nesting)
	})
}
