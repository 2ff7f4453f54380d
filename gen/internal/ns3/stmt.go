package ns3

import (
	"fmt"
	"go/token"

	"github.com/hopsmith/hopsmith/gen/internal/cpp"
	"github.com/hopsmith/hopsmith/gen/internal/ir"
	"github.com/hopsmith/hopsmith/gen/internal/naming"
)

// body emits the code of one function. A local that shadows another gets a new
// name, because in C++ it would already do so in its own initialiser.
type body struct {
	within
	locals *naming.Scope
}

func (w within) newBody() body { return body{w, naming.NewScope(keywords...)} }

func (b body) inner() body { return body{b.within, b.locals.Inner()} }

func (b body) local(l *ir.Local) cpp.Code { return cpp.ID(b.locals.Name(l, localCase(l.Name))) }

func (b body) param(p *ir.Local, named bool) cpp.Code {
	if named {
		return b.typ(p.Type).Then(b.local(p))
	}
	return b.typ(p.Type)
}

func (b body) block(list []ir.Stmt) []cpp.Stmt { return each(list, b.inner().stmt) }

func (b body) stmt(s ir.Stmt) cpp.Stmt {
	switch s := s.(type) {
	case *ir.Comment:
		if s.Text == "" {
			return cpp.Blank()
		}
		return cpp.Comment("//", s.Text)
	case *ir.If:
		return b.inner().ifStmt(cpp.ID("if"), s)
	case *ir.For:
		return b.inner().forStmt(s)
	case *ir.Range:
		return b.inner().rangeStmt(s)
	case *ir.Return:
		switch len(s.Values) {
		case 0:
			return cpp.ID("return").Semi()
		case 1:
			return cpp.ID("return").Then(b.expr(s.Values[0])).Semi()
		}
		return cpp.ID("return ").Values(each(s.Values, b.typed)...).Semi()
	case *ir.Branch:
		return cpp.ID(s.Op.String()).Semi()
	}
	return b.simple(s).Semi()
}

func (b body) simple(s ir.Stmt) cpp.Code {
	switch s := s.(type) {
	case nil:
		return cpp.Code{}
	case *ir.Define:
		return b.define(s)
	case *ir.Assign:
		switch {
		case s.Op == token.ILLEGAL:
			return b.expr(s.Target).Op("=", b.expr(s.Value))
		case s.IsStep():
			return cpp.ID(s.Op.String() + s.Op.String()).Add(b.expr(s.Target))
		case s.Op == token.ADD || s.Op == token.SUB:
			return b.expr(s.Target).Op(s.Op.String()+"=", b.expr(s.Value))
		}
		return b.expr(s.Target).Op("=", b.expr(s.Operation()))
	case *ir.Do:
		switch s.X.(type) {
		case *ir.Call, *ir.RuntimeCall, *ir.HookCall:
			return b.expr(s.X)
		}
		return cpp.ID("static_cast<void>").Call(b.expr(s.X))
	}
	panic(fmt.Sprintf("unknown statement %T", s))
}

func (b body) define(s *ir.Define) cpp.Code {
	first := s.Locals[0]
	switch {
	case s.Value == nil:
		return b.typ(first.Type).Then(b.local(first)).Values()
	case len(s.Locals) > 1:
		return cpp.ID("auto [").Add(cpp.Join(",", each(s.Locals, b.local)...)).Raw("]").Op("=", b.expr(s.Value))
	}
	if _, namesItsType := s.Value.(*ir.StructLit); namesItsType {
		return cpp.ID("auto").Then(b.local(first)).Op("=", b.expr(s.Value))
	}
	return b.typ(first.Type).Then(b.local(first)).Op("=", b.expr(s.Value))
}

func (b body) ifStmt(keyword cpp.Code, s *ir.If) cpp.Stmt {
	var head cpp.Code
	if s.Init != nil {
		head = b.simple(s.Init).Raw("; ")
	}
	out := keyword.Then(cpp.Parens(head.Add(b.expr(s.Cond)))).Block(b.block(s.Then)...)
	if next := s.ElseIf(); next != nil {
		return cpp.Group(out, b.inner().ifStmt(cpp.ID("else if"), next))
	}
	if len(s.Else) > 0 {
		return cpp.Group(out, cpp.ID("else").Block(b.block(s.Else)...))
	}
	return out
}

func (b body) forStmt(s *ir.For) cpp.Stmt {
	init, cond := b.simple(s.Init), cpp.ID("true")
	if s.Cond != nil {
		cond = b.expr(s.Cond)
	}
	head := cpp.ID("while").Then(cpp.Parens(cond))
	if s.Init != nil || s.Post != nil {
		head = cpp.ID("for").Then(cpp.Parens(cpp.Join(";", init, cond, b.simple(s.Post))))
	}
	return head.Block(b.block(s.Body)...)
}

func (b body) rangeStmt(s *ir.Range) cpp.Stmt {
	list, isList := s.Over.Type().(ir.List)
	over, item := b.typed(s.Over), &ir.Local{Name: "unused", Type: list.Elem}
	if !isList {
		over, item.Type = cpp.ID("Below").Call(over), s.Over.Type()
	}
	if s.Item != nil {
		item = s.Item
	}
	variables := b.param(item, true)
	switch {
	case s.Index != nil:
		over, variables = over.Raw(".Indexed()"), cpp.ID("auto [").Add(cpp.Join(",", b.local(s.Index), b.local(item))).Raw("]")
	case s.Item == nil:
		variables = cpp.ID("[[maybe_unused]]").Then(variables)
	}
	return cpp.ID("for").Then(cpp.Parens(variables.Op(":", over))).Block(b.block(s.Body)...)
}
