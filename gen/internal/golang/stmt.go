package golang

import (
	"fmt"
	"go/token"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/hopsmith/hopsmith/gen/internal/ir"
	"github.com/hopsmith/hopsmith/gen/internal/naming"
)

// lineMark is a line directive that the runtime knows for a definition's. Bars stand for slashes, which the compiler would tidy.
func lineMark(source string) *jen.Statement {
	return jen.Comment("/*line /definition/" + strings.ReplaceAll(source, "/", "|") + "*/")
}

// body emits the code of one function.
type body struct {
	*emitter
	locals *naming.Scope
}

func (b body) inner() body {
	b.locals = b.locals.Inner()
	return b
}

func (b body) signature(params []*ir.Local, results []ir.Type) *jen.Statement {
	out := jen.Params(each(params, func(p *ir.Local) *jen.Statement { return b.local(p).Add(b.typ(p.Type)) })...)
	if len(results) > 0 {
		out.Params(each(results, b.typ)...)
	}
	return out
}

func (b body) block(list []ir.Stmt) []jen.Code { return each(list, b.inner().traced) }

// traced ties a statement of a user's definition to its line, which a fault can then name. It also bounds its loop.
func (b body) traced(s ir.Stmt) *jen.Statement {
	source := b.sources[s]
	if source == "" {
		return b.stmt(s)
	}
	line := lineMark(source)
	loop, isLoop := s.(*ir.For)
	if !isLoop {
		return jen.Add(line, b.stmt(s))
	}
	rounds := jen.Id(b.locals.Invent(loop, "rounds"))
	return jen.Var().Add(rounds).Int().Line().Add(line, b.inner().forStmt(loop, jen.Add(line, runtime("CountRound").Call(jen.Op("&").Add(rounds)))))
}

func (b body) stmt(s ir.Stmt) *jen.Statement {
	switch s := s.(type) {
	case nil:
		return jen.Empty()
	case *ir.Comment:
		if s.Text == "" {
			return jen.Empty()
		}
		return jen.Comment(lineComment(s.Text))
	case *ir.Define:
		if _, isNil := s.Value.(*ir.Zero); isNil || s.Value == nil {
			return jen.Var().Add(b.local(s.Locals[0]), b.typ(s.Locals[0].Type))
		}
		value := b.typed(s.Value)
		return jen.List(each(s.Locals, b.local)...).Op(":=").Add(value)
	case *ir.Assign:
		return b.assign(s)
	case *ir.Do:
		switch s.X.(type) {
		case *ir.Call, *ir.RuntimeCall, *ir.HookCall:
			return b.expr(s.X)
		}
		return jen.Id("_").Op("=").Add(b.typed(s.X))
	case *ir.If:
		return b.inner().ifStmt(s)
	case *ir.For:
		return b.inner().forStmt(s)
	case *ir.Range:
		return b.inner().rangeStmt(s)
	case *ir.Return:
		return jen.Return(each(s.Values, b.expr)...)
	case *ir.Branch:
		return jen.Id(s.Op.String())
	}
	panic(fmt.Sprintf("unknown statement %T", s))
}

func (b body) assign(s *ir.Assign) *jen.Statement {
	target := b.expr(s.Target)
	switch {
	case s.Op == token.ILLEGAL:
		return target.Op("=").Add(b.expr(s.Value))
	case s.IsStep():
		return target.Op(s.Op.String() + s.Op.String())
	case s.Op == token.MUL && ir.BasicOf(s.Target.Type()) == ir.Float64:
		return target.Op("=").Add(b.expr(s.Operation()))
	}
	return target.Op(s.Op.String() + "=").Add(b.expr(s.Value))
}

// head emits what stands before a block's brace, where a bare composite literal would be misread.
func (b body) head(x ir.Expr) *jen.Statement {
	switch x.(type) {
	case *ir.StructLit, *ir.ListLit:
		return jen.Parens(b.typed(x))
	}
	return b.typed(x)
}

func (b body) headStmt(s ir.Stmt) *jen.Statement {
	switch s := s.(type) {
	case *ir.Define:
		value := b.head(s.Value)
		return jen.List(each(s.Locals, b.local)...).Op(":=").Add(value)
	case *ir.Assign:
		if s.Op == token.ILLEGAL {
			return b.expr(s.Target).Op("=").Add(b.head(s.Value))
		}
	}
	return b.stmt(s)
}

func (b body) ifStmt(s *ir.If) *jen.Statement {
	var head []jen.Code
	if s.Init != nil {
		head = append(head, b.headStmt(s.Init))
	}
	out := jen.If(append(head, b.expr(s.Cond))...).Block(b.block(s.Then)...)
	if next := s.ElseIf(); next != nil {
		return out.Else().Add(b.stmt(next))
	}
	if len(s.Else) > 0 {
		out.Else().Block(b.block(s.Else)...)
	}
	return out
}

func (b body) forStmt(s *ir.For, first ...jen.Code) *jen.Statement {
	init, cond := b.headStmt(s.Init), jen.Empty()
	if s.Cond != nil {
		cond = b.expr(s.Cond)
	}
	return jen.For(init, cond, b.headStmt(s.Post)).Block(append(first, b.block(s.Body)...)...)
}

func (b body) rangeStmt(s *ir.Range) *jen.Statement {
	over := jen.Range().Add(b.head(s.Over))
	_, isList := s.Over.Type().(ir.List)
	switch {
	case isList && s.Item != nil:
		over = jen.List(b.local(s.Index), b.local(s.Item)).Op(":=").Add(over)
	case s.Index != nil:
		over = b.local(s.Index).Op(":=").Add(over)
	case s.Item != nil:
		over = b.local(s.Item).Op(":=").Add(over)
	}
	return jen.For(over).Block(b.block(s.Body)...)
}
