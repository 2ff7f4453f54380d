// Package cpp is a small builder of C++ source in the manner of Jennifer. It
// lays code out as ns-3 does: braces on their own lines, four spaces, 100 columns.
package cpp

import (
	"slices"
	"strconv"
	"strings"
)

// Code is an expression or a part of a line. Its methods return a longer Code and leave it unchanged.
type Code struct{ parts []part }

// part is text, and then a group of items that goes on several lines if it does not fit on one.
type part struct {
	text      string
	items     []Code
	separator string
}

// ID starts a Code with a name, a keyword or any other token.
func ID(text string) Code { return Code{}.Raw(text) }

// Str is a string literal.
func Str(text string) Code {
	// Two question marks may start a trigraph.
	return ID(strings.ReplaceAll(strconv.Quote(text), "?", `\?`))
}

// Int is an integer literal.
func Int(value int) Code { return ID(strconv.Itoa(value)) }

// Join puts a separator, such as " &&", after each item but the last.
func Join(separator string, items ...Code) Code { return Code{}.group("", separator, "", items) }

// Parens wraps c in parentheses.
func Parens(c Code) Code { return ID("(").Add(c).Raw(")") }

// Add appends other with no space.
func (c Code) Add(other Code) Code { return Code{slices.Concat(c.parts, other.parts)} }

// Raw appends text with no space.
func (c Code) Raw(text string) Code { return c.Add(Code{[]part{{text: text}}}) }

// Then appends other after a space.
func (c Code) Then(other Code) Code { return c.Raw(" ").Add(other) }

// ID appends a token after a space.
func (c Code) ID(text string) Code { return c.Then(ID(text)) }

// Op appends a binary operator and its right operand.
func (c Code) Op(operator string, right Code) Code { return c.ID(operator).Then(right) }

// Call appends an argument list.
func (c Code) Call(args ...Code) Code { return c.group("(", ",", ")", args) }

// Values appends a braced list.
func (c Code) Values(items ...Code) Code { return c.group("{", ",", "}", items) }

// Types appends template arguments.
func (c Code) Types(args ...Code) Code { return c.Raw("<" + Join(",", args...).String() + ">") }

func (c Code) group(open, separator, closing string, items []Code) Code {
	return c.Add(Code{[]part{{text: open, items: items, separator: separator}}}).Raw(closing)
}

// String is the code on one line.
func (c Code) String() string {
	var out strings.Builder
	for _, p := range c.parts {
		out.WriteString(p.text)
		for i, item := range p.items {
			if i > 0 {
				out.WriteString(p.separator + " ")
			}
			out.WriteString(item.String())
		}
	}
	return out.String()
}
