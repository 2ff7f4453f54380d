package front

import (
	"go/token"
	"slices"

	"github.com/hopsmith/hopsmith/gen/internal/ir"
)

// effects finds the calls whose order would matter. Go evaluates operands left
// to right and C++ in any order, so only a call without effects may be one.
type effects struct {
	direct map[*ir.Func]bool
	calls  map[*ir.Func][]*ir.Func
	// operands and guards are the calls that must have no effects.
	operands []site
	guards   []site
}

type site struct {
	at     token.Pos
	callee *ir.Func
}

func newEffects() *effects {
	return &effects{direct: map[*ir.Func]bool{}, calls: map[*ir.Func][]*ir.Func{}}
}

// reaches reports whether f calls a wanted function, maybe through others.
func (e *effects) reaches(f *ir.Func, isWanted func(*ir.Func) bool, visited map[*ir.Func]bool) bool {
	if visited[f] {
		return false
	}
	visited[f] = true
	return slices.ContainsFunc(e.calls[f], func(callee *ir.Func) bool { return isWanted(callee) || e.reaches(callee, isWanted, visited) })
}

func (e *effects) has(f *ir.Func) bool {
	return e.direct[f] || e.reaches(f, func(callee *ir.Func) bool { return e.direct[callee] }, map[*ir.Func]bool{})
}

func (e *effects) markRecursion() {
	for f := range e.calls {
		f.IsRecursive = e.reaches(f, func(callee *ir.Func) bool { return callee == f }, map[*ir.Func]bool{})
	}
}

func (l *lowerer) checkEffects() {
	for _, call := range l.effects.operands {
		if l.effects.has(call.callee) {
			l.refuseEffect(call.at, call.callee.Name)
		}
	}
	for _, guard := range l.effects.guards {
		if l.effects.has(guard.callee) {
			l.errorf(guard.at, "the guard %s has effects; move them to the transition's Do", guard.callee.Name)
		}
	}
}

func (l *lowerer) refuseEffect(at token.Pos, callee string) {
	l.errorf(at, "%s has effects, so it cannot be part of a larger expression; call it in a statement of its own and use the result", callee)
}
