// Package naming turns a definition's names into names that a target accepts.
package naming

import (
	"strconv"
	"strings"
	"unicode"
)

// Scope gives each thing a name that nothing else in it, or around it, has.
type Scope struct {
	outer *Scope
	taken map[string]bool
	names map[any]string
	// authors is the names that the definition itself has here. It is shared with the inner scopes.
	authors map[string]bool
}

// NewScope returns an outermost scope in which some words are already taken.
func NewScope(reserved ...string) *Scope {
	s := &Scope{taken: map[string]bool{}, names: map[any]string{}, authors: map[string]bool{}}
	for _, word := range reserved {
		s.taken[word] = true
	}
	return s
}

// Expect keeps some of the definition's names free for the things that have them, whenever those are named.
func (s *Scope) Expect(names ...string) *Scope {
	for _, name := range names {
		s.authors[name] = true
	}
	return s
}

// Inner returns a scope inside s.
func (s *Scope) Inner() *Scope {
	inner := NewScope()
	inner.outer, inner.authors = s, s.authors
	return inner
}

// Name returns the name of a thing that its author called wanted, with a number after it if need be.
func (s *Scope) Name(thing any, wanted string) string { return s.assign(thing, wanted, false) }

// Invent is Name for a thing whose name is not the author's, and so gives way to any that is.
func (s *Scope) Invent(thing any, wanted string) string { return s.assign(thing, wanted, true) }

func (s *Scope) assign(thing any, wanted string, isInvented bool) string {
	for scope := s; scope != nil; scope = scope.outer {
		if name, ok := scope.names[thing]; ok {
			return name
		}
	}
	name := wanted
	for suffix := 2; s.isTaken(name) || isInvented && s.authors[name]; suffix++ {
		name, isInvented = wanted+strconv.Itoa(suffix), true
	}
	s.taken[name] = true
	s.names[thing] = name
	return name
}

func (s *Scope) isTaken(name string) bool {
	return s != nil && (s.taken[name] || s.outer.isTaken(name))
}

// Words splits a name at hyphens, underscores and changes of case: TTLStart is TTL, Start.
func Words(name string) []string {
	var words []string
	for _, part := range strings.FieldsFunc(name, func(r rune) bool { return r == '-' || r == '_' }) {
		runes, start := []rune(part), 0
		for i := 1; i < len(runes); i++ {
			beforeLower := i+1 < len(runes) && unicode.IsLower(runes[i+1])
			if unicode.IsUpper(runes[i]) && (!unicode.IsUpper(runes[i-1]) || beforeLower) {
				words, start = append(words, string(runes[start:i])), i
			}
		}
		words = append(words, string(runes[start:]))
	}
	return words
}

// Snake is ttl_start for TTLStart.
func Snake(name string) string { return strings.ToLower(strings.Join(Words(name), "_")) }

// Pascal is TtlStart for TTLStart, and DlbaDps for dlba-dps.
func Pascal(name string) string {
	var out strings.Builder
	for _, word := range Words(name) {
		out.WriteString(Upper(strings.ToLower(word)))
	}
	return out.String()
}

// Camel is ttlStart for TTLStart.
func Camel(name string) string { return Lower(Pascal(name)) }

// Lower lowers the first letter.
func Lower(name string) string { return mapFirst(name, unicode.ToLower) }

// Upper raises the first letter.
func Upper(name string) string { return mapFirst(name, unicode.ToUpper) }

func mapFirst(name string, change func(rune) rune) string {
	runes := []rune(name)
	if len(runes) > 0 {
		runes[0] = change(runes[0])
	}
	return string(runes)
}
