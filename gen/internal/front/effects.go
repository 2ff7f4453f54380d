package front

import (
	"go/token"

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

func (e *effects) reachedFrom(f *ir.Func, visited map[*ir.Func]bool) bool {
	if visited[f] {
		return false
	}
	visited[f] = true
	for _, callee := range e.calls[f] {
		if e.reachedFrom(callee, visited) {
			return true
		}
	}
	return e.direct[f]
}

func (l *lowerer) checkEffects() {
	for _, call := range l.effects.operands {
		if l.effects.reachedFrom(call.callee, map[*ir.Func]bool{}) {
			l.refuseEffect(call.at, call.callee.Name)
		}
	}
	for _, guard := range l.effects.guards {
		if l.effects.reachedFrom(guard.callee, map[*ir.Func]bool{}) {
			l.errorf(guard.at, "the guard %s has effects; move them to the transition's Do", guard.callee.Name)
		}
	}
}

func (l *lowerer) refuseEffect(at token.Pos, callee string) {
	l.errorf(at, "%s has effects, so it cannot be part of a larger expression; call it in a statement of its own and use the result", callee)
}
