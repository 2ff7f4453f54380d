package golang

import (
	"github.com/dave/jennifer/jen"

	"github.com/hopsmith/hopsmith/gen/internal/ir"
	"github.com/hopsmith/hopsmith/gen/internal/naming"
)

// wiring emits what connects a layer to the runtime and to other layers.
func (e *emitter) wiring(file *jen.File, layer *ir.Layer) {
	file.Add(e.constructor(layer)).Line()
	for _, hook := range layer.Hooks {
		file.Add(e.hookCallerDecl(hook)).Line()
	}
	file.Add(e.info(layer))
}

// handlers names the field that lists a hook's handlers.
func (e *emitter) handlers(hook *ir.Hook) string {
	if hook.Package == nil {
		return hook.Name
	}
	return e.member(hook.Package.Layer, hook, naming.Upper(hook.Name))
}

func (e *emitter) hookCaller(hook *ir.Hook) string {
	return e.member(hook.Package.Layer, &hook.Mode, "call"+naming.Upper(hook.Name))
}

func (e *emitter) hookCallerDecl(hook *ir.Hook) *jen.Statement {
	b := e.newBody(hook.Package)
	params := make([]*ir.Local, len(hook.Params))
	for i, param := range hook.Params {
		params[i] = &ir.Local{Name: param.Name, Type: param.Type}
		if param.Name == "_" {
			params[i].Name = "arg"
		}
	}
	signature := b.signature(params, hook.Results)
	handler := b.local(&ir.Local{Name: "handle"})
	call := handler.Clone().Call(each(params, b.local)...)

	step, last := call, jen.Null()
	switch hook.Mode {
	case ir.Any:
		step, last = jen.If(call).Block(jen.Return(jen.True())), jen.Return(jen.False())
	case ir.Chain:
		step, last = b.local(params[0]).Op("=").Add(call), jen.Return(b.local(params[0]))
	case ir.Each:
	}
	loop := jen.For(jen.List(jen.Id("_"), handler).Op(":=").Range().Id("n").Dot(e.handlers(hook))).Block(step)
	return jen.Func().Params(jen.Id("n").Add(e.typ(hook.Package.Layer))).Id(e.hookCaller(hook)).Add(signature).Block(loop, last)
}

func layerVariable(layer *ir.Layer) *jen.Statement { return jen.Id(layer.Package.Name + "Layer") }

func (e *emitter) constructor(layer *ir.Layer) *jen.Statement {
	params := []jen.Code{
		jen.Id("host").Op("*").Add(runtime("Core")),
		jen.Id("settings").Add(runtime("Settings")),
		jen.Id("firstTransition").Int(),
	}
	for _, below := range layer.Uses {
		params = append(params, layerVariable(below).Add(e.typ(below)))
	}
	steps := []jen.Code{jen.Id("n").Op(":=").Op("&").Id(e.name(&layer.Symbol)).Values(
		keyed("host", jen.Id("host")), keyed("firstTransition", jen.Id("firstTransition")),
	)}
	for _, field := range layer.Fields {
		steps = append(steps, e.initialize(layer, field))
	}
	for _, binding := range layer.Bindings {
		steps = append(steps, e.bind(layer, binding))
	}
	return documented("New adds the layer to a node, above the layers that it builds on.").
		Func().Id("New").Params(params...).Add(e.typ(layer)).Block(append(steps, jen.Return(jen.Id("n")))...)
}

func (e *emitter) boundMethod(f *ir.Func) *jen.Statement { return jen.Id("n").Dot(e.method(f)) }

// initialize is empty for a field that starts at zero.
func (e *emitter) initialize(layer *ir.Layer, field *ir.Field) *jen.Statement {
	target := jen.Id("n").Dot(e.fieldName(layer, field))
	if field == layer.ParamsField {
		values := lines(each(layer.Params, func(p *ir.Param) *jen.Statement {
			setting := jen.Id("settings").Index(jen.Lit(p.Key))
			if p.Kind == ir.BoolParam {
				return keyed(e.fieldName(field.Type, p.Field), setting.Op("!=").Lit(0))
			}
			return keyed(e.fieldName(field.Type, p.Field), e.typ(p.Field.Type).Call(setting))
		}))
		create := jen.Func().Params().Op("*").Add(e.typ(field.Type)).Block(jen.Return(jen.Op("&").Add(e.typ(field.Type), values)))
		return target.Op("=").Add(runtime("Shared")).Call(jen.Id("host"), create)
	}
	switch t := field.Type.(type) {
	case *ir.Layer:
		return target.Op("=").Add(layerVariable(t))
	case *ir.Container:
		args := []jen.Code{jen.Id("host")}
		switch t.Name {
		case "Recent":
			args = append(args, e.hasher(t.Args[0]))
		case "Table":
			args = append(args, e.hasher(t.Args[0]), e.comparer(t.Args[0]))
		case "Instances":
			lifeOf := jen.Func().Params(jen.Id("instance").Op("*").Add(e.typ(t.Args[1]))).
				Op("*").Add(runtime("Life")).Types(e.typ(t.Args[0])).
				Values(jen.Return(jen.Op("&").Id("instance").Dot("Life")))
			args = append(args, e.hasher(t.Args[0]), e.comparer(t.Args[0]), lifeOf, e.boundMethod(layer.MachineOf(field).Timeout))
		case "Timer":
			args = append(args, e.boundMethod(layer.HandlerOf(field)))
		case "Header":
			args = append(args, e.qualified(&layer.Header.Encode.Symbol), e.qualified(&layer.Header.Decode.Symbol))
		}
		return target.Dot("Init").Call(args...)
	}
	return jen.Null()
}

func (e *emitter) bind(layer *ir.Layer, binding ir.Binding) *jen.Statement {
	switch {
	case binding.Message != nil:
		message := binding.Message
		handler := jen.Parens(e.typ(layer)).Dot(e.method(binding.Handler))
		return runtime("OnMessage").Call(jen.Id("host"), jen.Id("n"), jen.Lit(int(message.Type)), jen.Lit(binding.Overheard), e.qualified(&message.Decode.Symbol), handler)
	case binding.Hook != nil:
		owner := jen.Id("host")
		if declarer := binding.Hook.Package; declarer == layer.Package {
			owner = jen.Id("n")
		} else if declarer != nil {
			owner = layerVariable(declarer.Layer)
		}
		list := owner.Dot(e.handlers(binding.Hook))
		return list.Clone().Op("=").Append(list, e.boundMethod(binding.Handler))
	}
	return jen.Null()
}
