package front

import (
	_ "embed" // for released.txt
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/hopsmith/hopsmith/gen/internal/ir"
	"github.com/hopsmith/hopsmith/gen/internal/naming"
)

// A user's definition may be older than a bundled name that it shares. The user's keeps the name,
// and the bundled thing takes another before any emitter sees it. Only the names of the first
// release stay errors: no working definition has them, and standards fix some of them.
//
//go:embed released.txt
var releasedNames string

// isReleased reports whether a name is in one of the lists of released.txt.
func isReleased(list, name string) bool {
	_, after, _ := strings.Cut(releasedNames, "\n"+list+":")
	line, _, _ := strings.Cut(after, "\n")
	return slices.Contains(strings.Fields(line), name)
}

// unused is name, with a number after it if need be.
func unused(name string, isTaken func(string) bool) string {
	free := name
	for suffix := 2; isTaken(free); suffix++ {
		free = name + strconv.Itoa(suffix)
	}
	return free
}

// packageNameOf is what the emitters and the keys of scenarios call a package.
func (l *lowerer) packageNameOf(src *source) string {
	name := src.types.Name()
	own := slices.IndexFunc(l.inOrder, func(other *source) bool { return other.tree.own && other.types.Name() == name })
	if src.tree.own || own < 0 || isReleased("packages", name) {
		return name
	}
	renamed := unused("bundled"+name, func(free string) bool {
		return slices.ContainsFunc(l.inOrder, func(other *source) bool { return other.types.Name() == free })
	})
	l.warnRenamed(l.inOrder[own].files[0].Name.Pos(), "package "+name, renamed)
	return renamed
}

func (l *lowerer) warnRenamed(at token.Pos, thing, renamed string) {
	l.warnf(at, "there is also a bundled %s; yours wins, and in the code generated with it the bundled one is %s", thing, renamed)
}

// protocolCall is the spec.Protocol call that declares v, with the name that it gives. It is nil for any other form.
func (l *lowerer) protocolCall(v variable) (*ast.CallExpr, string) {
	call, function := l.specCall(v.value)
	if function != "Protocol" || l.constantOf(call.Args[0]).Kind() != constant.String {
		return nil, ""
	}
	return call, constant.StringVal(l.constantOf(call.Args[0]))
}

// findProtocol returns the declaration of a protocol that ns-3 would call the same, and prefers a user's.
func (l *lowerer) findProtocol(name string) (at token.Pos, isOwn bool) {
	for _, src := range l.inOrder {
		if u := l.packages[src.types]; u != nil {
			for _, v := range u.protocols {
				if call, other := l.protocolCall(v); call != nil && naming.Pascal(other) == naming.Pascal(name) && !isOwn {
					at, isOwn = call.Args[0].Pos(), u.ir.Own
				}
			}
		}
	}
	return at, isOwn
}

// protocolNameOf is what scenarios and the command line call a protocol that u declares.
func (l *lowerer) protocolNameOf(u *unit, name string) string {
	at, isOwn := l.findProtocol(name)
	if u.ir.Own || !isOwn || isReleased("protocols", name) {
		return name
	}
	renamed := unused("bundled-"+name, func(free string) bool {
		at, _ := l.findProtocol(free)
		return at.IsValid()
	})
	l.warnRenamed(at, "protocol "+name, renamed)
	return renamed
}

// takePrecedence settles the clashes between a user's layers and the bundled ones that u stacks them with.
// It comes before the bodies are lowered, since they hold the types of the messages that they send.
func (l *lowerer) takePrecedence(u *unit) {
	for _, v := range u.protocols {
		call, _ := l.protocolCall(v)
		if call == nil {
			continue
		}
		for _, ownArg := range call.Args[1:] {
			for _, bundledArg := range call.Args[1:] {
				own, bundled := l.unitNamedBy(ownArg), l.unitNamedBy(bundledArg)
				if own != nil && bundled != nil && own.ir.Own && !bundled.ir.Own {
					l.yieldParams(ownArg.Pos(), own.ir.Layer, bundled)
					l.yieldMessages(ownArg.Pos(), own.ir.Layer, bundled)
				}
			}
		}
	}
}

// unitNamedBy is the package whose Layer variable e names, or nil.
func (l *lowerer) unitNamedBy(e ast.Expr) *unit {
	if object, ok := l.objectOf(e).(*types.Var); ok {
		return l.packages[object.Pkg()]
	}
	return nil
}

// yieldParams changes only ns-3 attributes. A scenario's key has the name of its layer in it.
func (l *lowerer) yieldParams(at token.Pos, own *ir.Layer, bundled *unit) {
	for _, param := range bundled.ir.Layer.Params {
		name := naming.Pascal(param.Field.Name)
		if !hasParam(own, name) || isReleased("parameters of "+bundled.types.Name(), name) {
			continue
		}
		param.Field.Name = unused(naming.Upper(bundled.ir.Name)+name, func(free string) bool {
			return l.anyLayer(func(layer *ir.Layer) bool { return hasParam(layer, naming.Pascal(free)) })
		})
		l.warnRenamed(at, fmt.Sprintf("parameter of %s with the ns-3 attribute %s", bundled.ir.Name, name), naming.Pascal(param.Field.Name))
	}
}

func (l *lowerer) yieldMessages(at token.Pos, own *ir.Layer, bundled *unit) {
	for _, message := range bundled.ir.Layer.Messages {
		if name := message.Name; hasMessageNamed(own, name) && !isReleased("messages of "+bundled.types.Name(), name) {
			message.Name = unused(bundled.ir.Name+"-"+name, func(free string) bool {
				return l.anyLayer(func(layer *ir.Layer) bool { return hasMessageNamed(layer, free) })
			})
			l.warnRenamed(at, fmt.Sprintf("message of %s named %s", bundled.ir.Name, name), message.Name)
		}
		if number := message.Type; hasMessageType(own, number) && !isReleased("types of "+bundled.types.Name(), fmt.Sprint(number)) {
			// If no type is free, the clash stays and is reported with the stack.
			for free := uint8(255); free > 0 && message.Type == number; free-- {
				if !l.anyLayer(func(layer *ir.Layer) bool { return hasMessageType(layer, free) }) {
					message.Type = free
				}
			}
			l.warnRenamed(at, fmt.Sprintf("message of %s with type %d", bundled.ir.Name, number), fmt.Sprint("type ", message.Type))
		}
	}
}

func (l *lowerer) anyLayer(matches func(*ir.Layer) bool) bool {
	for _, u := range l.packages {
		if u.ir.Layer != nil && matches(u.ir.Layer) {
			return true
		}
	}
	return false
}

func hasParam(layer *ir.Layer, attribute string) bool {
	return slices.ContainsFunc(layer.Params, func(p *ir.Param) bool { return naming.Pascal(p.Field.Name) == attribute })
}

func hasMessageNamed(layer *ir.Layer, name string) bool {
	return slices.ContainsFunc(layer.Messages, func(m *ir.Message) bool { return m.Name == name })
}

func hasMessageType(layer *ir.Layer, number uint8) bool {
	return slices.ContainsFunc(layer.Messages, func(m *ir.Message) bool { return m.Type == number })
}
