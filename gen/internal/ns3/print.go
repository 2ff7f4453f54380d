package ns3

import (
	"github.com/hopsmith/hopsmith/gen/internal/cpp"
	"github.com/hopsmith/hopsmith/gen/internal/ir"
)

// printer emits the method behind PrintRoutingTable: a line for each entry of the layer's tables and machines.
func (w within) printer(layer *ir.Layer) cpp.Stmt {
	var loops []cpp.Stmt
	for _, field := range layer.Fields {
		if c, ok := field.Type.(*ir.Container); ok && (c.Name == "Table" || c.Name == "Instances") {
			loops = append(loops, w.printContainer(layer, field, c))
		}
	}
	head := w.pascal(&layer.Symbol).Raw("::Print").Call(cpp.ID("[[maybe_unused]] std::ostream& out")).ID("const")
	return cpp.Group(cpp.Blank(), cpp.ID("void").Line(), head.Block(loops...))
}

func (w within) printContainer(layer *ir.Layer, field *ir.Field, c *ir.Container) cpp.Stmt {
	container, entry := w.fieldName(layer, field), c.Args[1].(*ir.Struct)
	line := append([]cpp.Code{cpp.ID("out"), cpp.Str(layer.Package.Name + "." + field.Name + " ")}, w.shown(cpp.ID("key"), c.Args[0])...)
	if c.Name == "Instances" {
		states := each(layer.MachineOf(field).States, func(state *ir.Const) cpp.Code { return cpp.Str(state.Name) })
		line = append(line, cpp.Str(" "), cpp.ID("ShowState").Call(cpp.ID("entry->state"), braces(states...)),
			cpp.Str(" timeLeft="), cpp.ID("ShowTime(entry->TimeLeft())"))
	}
	for _, f := range entry.Fields {
		name := w.fieldName(entry, f)
		line = append(append(line, cpp.Str(" "+name+"=")), w.shown(cpp.ID("entry->"+name), f.Type)...)
	}
	return cpp.ID("for (const auto& key : "+container+".Keys())").Block(
		cpp.ID("[[maybe_unused]] const auto entry = "+container+".Find(key)").Semi(),
		cpp.Join(" <<", append(line, cpp.Str("\n"))...).Semi(),
	)
}

// shown is the operands of << that print a value.
func (w within) shown(x cpp.Code, t ir.Type) []cpp.Code {
	switch t := t.(type) {
	case *ir.Struct:
		parts := []cpp.Code{cpp.Str("(")}
		for i, f := range t.Fields {
			if i > 0 {
				parts = append(parts, cpp.Str(" "))
			}
			parts = append(parts, w.shown(x.Raw("."+w.fieldName(t, f)), f.Type)...)
		}
		return append(parts, cpp.Str(")"))
	case ir.List:
		if ir.IsRuntime(t.Elem, "Addr") {
			return []cpp.Code{cpp.ID("ShowAddrs").Call(x)}
		}
		return w.shownItems(x, t.Elem)
	case ir.Array:
		return w.shownItems(x.Raw(".items"), t.Elem)
	}
	switch basic := ir.BasicOf(t); {
	case ir.IsRuntime(t, "Addr"):
		x = cpp.ID("ShowAddr").Call(x)
	case ir.IsRuntime(t, "Duration"):
		x = cpp.ID("ShowTime").Call(x)
	case basic != ir.Bool && basic != ir.String:
		// The plus keeps a byte from printing as a character.
		x = cpp.ID("+").Add(x).Raw(".Get()")
	}
	return []cpp.Code{x}
}

func (w within) shownItems(items cpp.Code, item ir.Type) []cpp.Code {
	line := cpp.Join(" <<", append([]cpp.Code{cpp.ID("text")}, w.shown(cpp.ID("item"), item)...)...)
	show := cpp.ID("[](std::ostream& text, [[maybe_unused]] const auto& item) ").Values(line.Raw(";"))
	return []cpp.Code{cpp.ID("ShowItems").Call(items, show)}
}
