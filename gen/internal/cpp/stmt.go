package cpp

import (
	"bytes"
	"slices"
	"strings"
)

const (
	columns = 100
	step    = 4
)

// Stmt is one or more whole lines.
type Stmt func(p *printer)

// Line is code on a line of its own, with nothing added.
func (c Code) Line() Stmt {
	return func(p *printer) {
		p.startLine(p.indent)
		p.code(c, p.indent, 0)
		p.out.WriteByte('\n')
	}
}

// Semi is a statement that ends in a semicolon.
func (c Code) Semi() Stmt { return c.Raw(";").Line() }

// Block is a head, such as an if or a signature, above a body in braces.
func (c Code) Block(body ...Stmt) Stmt { return Group(c.Line(), Braces(body...)) }

// Body is Block for a struct or a class, which ends in a semicolon.
func (c Code) Body(members ...Stmt) Stmt { return Group(c.Line(), braced(members, "};")) }

// Braces is a body with no head.
func Braces(body ...Stmt) Stmt { return braced(body, "}") }

func braced(body []Stmt, closing string) Stmt {
	noBlank := func(p *printer) { p.wantsBlank = false }
	return Group(ID("{").Line(), Indent(step, body...), noBlank, ID(closing).Line())
}

// Group makes one Stmt of several.
func Group(list ...Stmt) Stmt {
	return func(p *printer) {
		for _, s := range list {
			s(p)
		}
	}
}

// Indent shifts statements by some columns, to the left if negative.
func Indent(by int, list ...Stmt) Stmt {
	return func(p *printer) {
		p.indent += by
		Group(list...)(p)
		p.indent -= by
	}
}

// Access is a label such as public.
func Access(label string) Stmt { return Group(Blank(), Indent(-step/2, ID(label+":").Line())) }

// Blank asks for an empty line, which is left out next to a brace or another empty line.
func Blank() Stmt { return func(p *printer) { p.wantsBlank = true } }

// Comment is a comment with the given marker, or nothing if there is no text. If a line is too long, all are filled anew.
func Comment(marker, text string) Stmt {
	return func(p *printer) {
		lines, room := slices.Collect(strings.Lines(text)), columns-p.indent-len(marker)-1
		if slices.ContainsFunc(lines, func(line string) bool { return len(strings.TrimSpace(line)) > room }) {
			lines = fill(strings.Fields(text), room)
		}
		for _, line := range lines {
			// A backslash at the end, or its trigraph, would join the next line to the comment.
			line = strings.ReplaceAll(line, "??/", "?? /")
			ID(strings.TrimRight(marker+" "+line, " \t\n\\")).Line()(p)
		}
	}
}

func fill(words []string, room int) (lines []string) {
	for _, word := range words {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= room {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// Include includes a header of the module.
func Include(name string) Stmt { return ID("#include").Then(Str(name)).Line() }

// Namespace wraps declarations, without indenting them.
func Namespace(name string, body ...Stmt) Stmt {
	head := ID("namespace " + name + "\n{\n")
	return Group(Blank(), head.Line(), Group(body...), Blank(), ID("} // namespace "+name).Line())
}

// Guard wraps a header's contents in an include guard.
func Guard(macro string, body ...Stmt) Stmt {
	return Group(ID("#ifndef").ID(macro).Line(), ID("#define").ID(macro).Line(), Blank(), Group(body...), Blank(), ID("#endif // "+macro).Line())
}

// Render prints a file.
func Render(list ...Stmt) []byte {
	p := &printer{}
	Group(list...)(p)
	return p.out.Bytes()
}

type printer struct {
	out        bytes.Buffer
	indent     int
	wantsBlank bool
}

func (p *printer) startLine(indent int) {
	written := p.out.Bytes()
	follows := func(end string) bool { return bytes.HasSuffix(written, []byte(end)) }
	if p.wantsBlank && len(written) > 0 && !follows("{\n") && !follows(":\n") && !follows("\n\n") {
		p.out.WriteByte('\n')
	}
	p.wantsBlank = false
	p.out.WriteString(strings.Repeat(" ", indent))
}

func (p *printer) column() int { return p.out.Len() - bytes.LastIndexByte(p.out.Bytes(), '\n') - 1 }

// code prints c, after which tail more characters must fit on the line.
func (p *printer) code(c Code, indent, tail int) {
	for i, part := range c.parts {
		rest := Code{c.parts[i:]}.String()
		if p.column()+len(rest)+tail <= columns {
			p.out.WriteString(rest)
			return
		}
		p.out.WriteString(part.text)
		if isLastGroup(c.parts[i+1:]) || p.column()+len(Join(part.separator, part.items...).String()) > columns {
			p.items(part, indent+step, len(Code{c.parts[i+1:]}.String()))
		} else {
			p.out.WriteString(Join(part.separator, part.items...).String())
		}
	}
}

func isLastGroup(after []part) bool {
	for _, p := range after {
		if len(p.items) > 1 {
			return false
		}
	}
	return true
}

// items puts each item on a line: under the first if they all fit there, and otherwise indented.
func (p *printer) items(group part, indent, tail int) {
	isAligned := !slices.ContainsFunc(group.items, func(item Code) bool {
		return p.column()+len(item.String())+max(len(group.separator), min(tail, step)) > columns
	})
	if isAligned && (group.text != "" || p.column() > indent) {
		indent = p.column()
	}
	for i, item := range group.items {
		if i > 0 {
			p.out.WriteString(group.separator)
		}
		if i > 0 || group.text != "" && !isAligned {
			p.out.WriteByte('\n')
			p.startLine(indent)
		}
		if i < len(group.items)-1 {
			p.code(item, indent, len(group.separator))
		} else {
			p.code(item, indent, min(tail, step))
		}
	}
}
