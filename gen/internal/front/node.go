package front

import (
	"go/types"
	"slices"

	"github.com/hopsmith/hopsmith/gen/internal/ir"
)

// declareNode lowers the package's Node struct, if it has one.
func (l *lowerer) declareNode(u *unit) {
	object, _ := u.types.Scope().Lookup("Node").(*types.TypeName)
	if object == nil {
		return
	}
	state, ok := object.Type().Underlying().(*types.Struct)
	if !ok {
		return
	}
	u.node = object
	layer := &ir.Layer{Symbol: l.symbol(object)}
	u.ir.Layer = layer

	embedsHost := false
	for field := range state.Fields() {
		kind, _ := specType(field.Type())
		switch {
		case field.Embedded() && kind == "Host":
			embedsHost = true
		case field.Embedded():
			l.refuse(field.Pos(), "embedding "+field.Name(), "give the field a name; a layer changes another through its hooks")
		case field.Name() != "_":
			lowered := &ir.Field{Name: field.Name(), Doc: l.docs[field], Type: l.stateType(layer, field)}
			l.fields[field] = lowered
			layer.Fields = append(layer.Fields, lowered)
			if field.Name() == "Params" {
				l.declareParams(layer, field)
			}
		}
	}
	if !embedsHost {
		l.errorf(object.Pos(), "Node must embed spec.Host")
	}
}

func (l *lowerer) stateType(layer *ir.Layer, field *types.Var) ir.Type {
	at := field.Pos()
	if pointer, ok := field.Type().(*types.Pointer); ok {
		if named, ok := pointer.Elem().(*types.Named); ok && l.layerOf(named.Obj()) != nil {
			below := l.layerOf(named.Obj())
			if below == layer {
				l.refuse(at, "a pointer to another node", "send it a message")
			}
			use(layer, below)
			return below
		}
	}
	kind, args := specType(field.Type())
	switch kind {
	case "Recent":
		return &ir.Container{Name: kind, Args: []ir.Type{l.keyType(at, args.At(0))}}
	case "Table", "Instances":
		key := l.keyType(at, args.At(0))
		var entry *ir.Struct
		if named, ok := args.At(1).(*types.Named); ok && named.TypeArgs() == nil {
			entry, _ = l.namedType(named.Obj()).(*ir.Struct)
		}
		switch {
		case entry == nil:
			l.refuse(at, "an entry that is not a struct", "wrap the value in a struct")
		case kind == "Table" && entry.Key != nil:
			l.refuse(at, "a Table of machine instances", "use spec.Instances")
		case kind == "Instances" && entry.Key != key:
			l.errorf(at, "%s must embed spec.Life with the same type of key as %s", entry.Name, field.Name())
		default:
			return &ir.Container{Name: kind, Args: []ir.Type{key, entry}}
		}
		return refused
	}
	return l.storedType(at, field.Type())
}

func use(layer, below *ir.Layer) {
	if layer != below && !slices.Contains(layer.Uses, below) {
		layer.Uses = append(layer.Uses, below)
	}
}
