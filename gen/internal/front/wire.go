package front

import (
	"cmp"
	"go/token"
	"go/types"
	"reflect"
	"strconv"

	"github.com/hopsmith/hopsmith/gen/internal/ir"
	"github.com/hopsmith/hopsmith/gen/internal/naming"
)

// declareMessage makes s a message if it embeds spec.Message.
func (l *lowerer) declareMessage(u *unit, file *ir.File, object *types.TypeName, s *ir.Struct) {
	fields := object.Type().Underlying().(*types.Struct)
	for i := range fields.NumFields() {
		field := fields.Field(i)
		if kind, _ := specType(field.Type()); !field.Embedded() || kind != "Message" {
			continue
		}
		tag := reflect.StructTag(fields.Tag(i))
		number, err := strconv.ParseUint(tag.Get("type"), 10, 8)
		name := cmp.Or(tag.Get("name"), s.Name)
		switch {
		case u.node == nil:
			l.errorf(object.Pos(), "the message %s needs a layer in its package", s.Name)
		case err != nil:
			l.errorf(field.Pos(), "the message %s needs a type from 0 to 255, as in `type:\"16\"`", s.Name)
		case !label.MatchString(name):
			l.refuse(field.Pos(), "the name "+strconv.Quote(name), "use letters, digits, hyphens and underscores")
		default:
			message := &ir.Message{Format: l.format(u, file, object, s), Type: uint8(number), Name: name}
			l.messages[s] = message
			u.ir.Layer.Messages = append(u.ir.Layer.Messages, message)
		}
	}
}

func (l *lowerer) declareHeader(u *unit, v variable, field *ir.Field, t types.Type) {
	s, isStruct := field.Type.(*ir.Container).Args[0].(*ir.Struct)
	switch {
	case !isStruct || s.Package != u.ir:
		l.errorf(v.object.Pos(), "the header %s must hold a struct of this package", field.Name)
	case u.ir.Layer.Header != nil:
		l.errorf(v.object.Pos(), "a layer has one header, and %s is this one's", u.ir.Layer.Header.Field.Name)
	default:
		u.ir.Layer.Header = &ir.Header{Format: l.format(u, v.file, t.(*types.Named).Obj(), s), Field: field}
	}
}

// format lays s out, and adds the functions that encode and decode it to the file.
func (l *lowerer) format(u *unit, file *ir.File, object *types.TypeName, s *ir.Struct) ir.Format {
	c := &codec{
		lowerer: l,
		writer:  &ir.Local{Name: "w", Type: ir.Writer},
		reader:  &ir.Local{Name: "r", Type: ir.Reader},
	}
	sent, received := &ir.Local{Name: "value", Type: s}, &ir.Local{Name: "value", Type: s}
	whole := c.fields(object.Type().Underlying().(*types.Struct), "", sent.Use, received.Use)
	c.checkWholeBytes(object.Pos(), s.Name, whole.layout)

	name := naming.Upper(s.Name)
	format := ir.Format{
		Struct: s,
		Layout: whole.layout,
		Encode: &ir.Func{
			Symbol:  ir.Symbol{Package: u.ir, Name: "Encode" + name, Doc: "Encode" + name + " writes a " + s.Name + " in its wire format."},
			Params:  []*ir.Local{c.writer, sent},
			Results: []ir.Type{ir.Writer},
			Body:    append(whole.encode, &ir.Return{Values: []ir.Expr{c.writer.Use()}}),
		},
		Decode: &ir.Func{
			Symbol:  ir.Symbol{Package: u.ir, Name: "Decode" + name, Doc: "Decode" + name + " reads a " + s.Name + ". The reader remembers if it ran short."},
			Params:  []*ir.Local{c.reader},
			Results: []ir.Type{s},
		},
	}
	format.Decode.Body = append([]ir.Stmt{&ir.Define{Locals: []*ir.Local{received}}}, whole.decode...)
	format.Decode.Body = append(format.Decode.Body, &ir.Return{Values: []ir.Expr{received.Use()}})
	file.Decls = append(file.Decls, format.Encode, format.Decode)
	return format
}

// codec builds both directions of a format in one walk, so they cannot differ.
type codec struct {
	*lowerer
	writer, reader *ir.Local
}

// piece is a part of a format.
type piece struct {
	layout         []ir.WireField
	encode, decode []ir.Stmt
}

// access builds an expression only if it is needed, since that marks its local as used.
type access func() ir.Expr

func (c *codec) fields(s *types.Struct, prefix string, sent, received access) piece {
	var all piece
	for i := range s.NumFields() {
		field := s.Field(i)
		if field.Embedded() {
			continue
		}
		bits := c.width(field, reflect.StructTag(s.Tag(i)))
		var next piece
		if lowered := c.lowerer.fields[field]; lowered != nil {
			of := func(x access) access {
				return func() ir.Expr { return &ir.Select{Typed: ir.Typed{T: lowered.Type}, X: x(), Field: lowered} }
			}
			entry := ir.WireField{Name: prefix + field.Name(), Doc: lowered.Doc, Bits: bits}
			next = c.value(field.Pos(), field.Type(), lowered.Type, entry, of(sent), of(received))
		} else {
			next = c.reserved(field.Pos(), bits)
		}
		all = piece{append(all.layout, next.layout...), append(all.encode, next.encode...), append(all.decode, next.decode...)}
	}
	return all
}

// width is the number of bits of an integer field, and 0 for any other.
func (c *codec) width(field *types.Var, tag reflect.StructTag) int {
	var basic ir.Basic
	if under, ok := field.Type().Underlying().(*types.Basic); ok {
		basic = basics[under.Kind()]
	}
	text, narrowed := tag.Lookup("bits")
	if !narrowed {
		return basic.Bits()
	}
	bits, err := strconv.Atoi(text)
	if err != nil || bits < 1 || bits > basic.Bits() || basic.IsSigned() {
		c.errorf(field.Pos(), "bits:%q needs an unsigned integer field at least that wide", text)
		return basic.Bits()
	}
	return bits
}

func (c *codec) value(at token.Pos, t types.Type, lowered ir.Type, entry ir.WireField, sent, received access) piece {
	basic := ir.BasicOf(lowered)
	s, isStruct := lowered.(*ir.Struct)
	list, isList := lowered.(ir.List)
	switch {
	case lowered == ir.Bool:
		entry.Bits = 1
		return piece{
			[]ir.WireField{entry},
			[]ir.Stmt{c.write("PutFlag", sent())},
			[]ir.Stmt{&ir.Assign{Target: received(), Value: c.read("TakeFlag", ir.Bool)}},
		}
	case basic.Bits() > 0 && basic != ir.Int:
		entry.Bits = cmp.Or(entry.Bits, basic.Bits())
		bits := ir.IntLit(ir.Int, entry.Bits)
		return piece{
			[]ir.WireField{entry},
			[]ir.Stmt{c.write("Put", convert(ir.Uint64, sent()), bits)},
			[]ir.Stmt{&ir.Assign{Target: received(), Value: convert(lowered, c.read("Take", ir.Uint64, bits))}},
		}
	case isStruct && !ir.IsRuntime(s, "Packet") && !ir.IsRuntime(s, "Frame"):
		return c.fields(t.Underlying().(*types.Struct), entry.Name+".", sent, received)
	case isList:
		return c.list(at, t.Underlying().(*types.Slice).Elem(), list, entry, sent, received)
	case lowered != refused:
		c.refuse(at, "the type of "+entry.Name+" on the wire", "use bools, sized integers, and structs and lists of them")
	}
	return piece{}
}

func (c *codec) list(at token.Pos, elem types.Type, list ir.List, entry ir.WireField, sent, received access) piece {
	out, in := &ir.Local{Name: "item", Type: list.Elem}, &ir.Local{Name: "item", Type: list.Elem}
	item := c.value(at, elem, list.Elem, ir.WireField{Name: entry.Name + "[]"}, out.Use, in.Use)
	c.checkWholeBytes(at, "an item of "+entry.Name, item.layout)
	entry.Bits, entry.Items = 8, item.layout

	count := &ir.Local{Name: "count", Type: ir.Int}
	readItem := append([]ir.Stmt{&ir.Define{Locals: []*ir.Local{in}}}, item.decode...)
	readItem = append(readItem, &ir.Assign{Target: received(), Value: builtin(ir.Append, list, received(), in.Use())})
	return piece{
		[]ir.WireField{entry},
		[]ir.Stmt{c.write("PutCount", builtin(ir.Len, ir.Int, sent())), &ir.Range{Item: out, Over: sent(), Body: item.encode}},
		[]ir.Stmt{&ir.Define{Locals: []*ir.Local{count}, Value: c.read("TakeCount", ir.Int)}, &ir.Range{Over: count.Use(), Body: readItem}},
	}
}

func (c *codec) reserved(at token.Pos, bits int) piece {
	if bits == 0 {
		c.errorf(at, "a reserved field must be a sized integer")
	}
	return piece{
		[]ir.WireField{{Bits: bits}},
		[]ir.Stmt{c.write("Put", ir.IntLit(ir.Uint64, 0), ir.IntLit(ir.Int, bits))},
		[]ir.Stmt{&ir.Do{X: c.read("Take", ir.Uint64, ir.IntLit(ir.Int, bits))}},
	}
}

func (c *codec) checkWholeBytes(at token.Pos, what string, layout []ir.WireField) {
	bits := 0
	for _, field := range layout {
		bits += field.Bits
	}
	if bits%8 != 0 {
		c.errorf(at, "%s has %d bits, which is not a whole number of bytes; add a field _ uint8 `bits:\"%d\"`", what, bits, 8-bits%8)
	}
}

func (c *codec) write(method string, args ...ir.Expr) ir.Stmt {
	return &ir.Do{X: &ir.RuntimeCall{Recv: c.writer.Use(), Name: method, Args: args}}
}

func (c *codec) read(method string, result ir.Type, args ...ir.Expr) ir.Expr {
	return &ir.RuntimeCall{Typed: ir.Typed{T: result}, Recv: c.reader.Use(), Name: method, Args: args}
}
