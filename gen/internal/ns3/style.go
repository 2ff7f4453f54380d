package ns3

import (
	"go/token"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/hopsmith/hopsmith/gen/internal/naming"
)

// Each kind of name has a form that no other kind has, so none can hide another:
// TypeOrFunction, kConstant, m_member, and localOrField. Macros in capitals have none of them.

// keywords are C++'s, with the namespaces that emitted code names and the macros in lower case that take no arguments.
var keywords = strings.Fields(`alignas alignof and asm assert auto bitand bitor bool break case catch char class
	compl concept const consteval constexpr constinit continue decltype default delete do double else enum errno
	explicit export extern false float for friend goto i386 if inline int linux long major minor mutable namespace new
	noexcept not ns3 nullptr offsetof operator or private protected public register requires return rt short signed
	sizeof static std stderr stdin stdout struct switch template this throw true try typedef typeid typename typeof union unix
	unsigned using virtual void volatile while xor`)

func pascalCase(name string) string {
	styled := naming.Pascal(name)
	switch {
	case !token.IsExported(styled):
		// It is empty, or starts with a digit or with a letter that has no case.
		return "X" + styled
	case !strings.ContainsFunc(styled, unicode.IsLower):
		return naming.Upper(strings.ToLower(styled))
	}
	return styled
}

func typeCase(name string) string {
	styled := pascalCase(name)
	if slices.Contains(lifeNames(), styled) {
		return styled + "Type"
	}
	return styled
}

func camelCase(name string) string { return naming.Lower(pascalCase(name)) }

func localCase(name string) string {
	styled := camelCase(name)
	if rest, found := strings.CutPrefix(styled, "k"); naming.Pascal(name) == "" || found && token.IsExported(rest) {
		return "local" + naming.Upper(naming.Camel(name))
	}
	return styled
}

var (
	lineComment       = regexp.MustCompile(`//.*`)
	runtimeInclude    = regexp.MustCompile(`#include "(.+)"`)
	templateParameter = regexp.MustCompile(`typename(?:\.\.\.)? (\w+)`)
	// inNamespace matches what stands in the runtime's namespace, the bodies of its macros, and the class that layers inherit from.
	inNamespace = regexp.MustCompile(`(?m)^class Layer\n(?s:.*?)^};|^(?:.*\\\n)+.*|^[a-zA-Z].*`)
	inLife      = regexp.MustCompile(`(?m)^class Life\n(?s:.*?)^};`)
	// styledWord has the form of a type, a function, a constant or a member.
	styledWord = regexp.MustCompile(`\b(?:k?[A-Z]|m_)\w*`)
)

var (
	// runtimeNames are all that a layer's code sees of the runtime without a prefix.
	runtimeNames = sync.OnceValue(func() []string { return namesInRuntime(inNamespace) })
	// lifeNames would hide a type in the struct of an instance, which inherits them.
	lifeNames = sync.OnceValue(func() []string { return namesInRuntime(inLife) })
)

// namesInRuntime reads the runtime's own headers, so that nothing added there can meet a name of a definition's.
func namesInRuntime(place *regexp.Regexp) (names []string) {
	headers := []string{"hopsmith-runtime.h", "hopsmith-show.h"}
	for i := 0; i < len(headers); i++ {
		source, err := handwritten.ReadFile("runtime/model/" + headers[i])
		if err != nil {
			panic(err)
		}
		text := lineComment.ReplaceAllString(string(source), "")
		for _, header := range captured(runtimeInclude, text) {
			if !slices.Contains(headers, header) {
				headers = append(headers, header)
			}
		}
		parameters := captured(templateParameter, text)
		words := styledWord.FindAllString(strings.Join(place.FindAllString(text, -1), "\n"), -1)
		names = append(names, slices.DeleteFunc(words, func(word string) bool { return slices.Contains(parameters, word) })...)
	}
	return names
}

func captured(pattern *regexp.Regexp, text string) []string {
	return each(pattern.FindAllStringSubmatch(text, -1), func(match []string) string { return match[1] })
}
