package front

import "github.com/hopsmith/hopsmith/gen/internal/ir"

// growth finds the local lists that start empty and are only ever appended to. They may grow
// in place: a copy of one never sees its spare room, since every other append makes a new list.
type growth map[*ir.Local][]*ir.Builtin

func (g growth) declareEmpty(local *ir.Local) { g[local] = nil }

func (g growth) noteAssignment(s *ir.Assign) {
	target, _ := s.Target.(*ir.Var)
	if target == nil {
		return
	}
	appends, isCandidate := g[target.Local]
	if call, ok := s.Value.(*ir.Builtin); ok && isCandidate && call.Op == ir.Append {
		if list, ok := call.Args[0].(*ir.Var); ok && list.Local == target.Local {
			g[target.Local] = append(appends, call)
			return
		}
	}
	delete(g, target.Local)
}

// apply is for when the whole function has been seen.
func (g growth) apply() {
	for _, appends := range g {
		for _, call := range appends {
			call.Op = ir.Grow
		}
	}
}
