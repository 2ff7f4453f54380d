// Package random writes well-typed definitions with awkward names, for testing the emitters against native Go.
package random

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// ProgramsPerPackage share their package's constants, types and functions.
const ProgramsPerPackage = 10

// Package is a definition whose programs are Program0, Program1 and so on, each a func(a, b int64) int64.
type Package struct {
	Name string
	// OnNode says that the programs are methods of a Node that needs no host.
	OnNode bool
	source string
}

// These marks enclose a list that is about to be appended to or sliced.
const (
	listBegins = "«"
	listEnds   = "»"
)

// Definition is the source for the emitters.
func (p Package) Definition() string {
	return strings.NewReplacer(listBegins, "", listEnds, "").Replace(p.source)
}

// Native is the source for Go's compiler. It differs only in hiding a list's spare room, as the language does.
func (p Package) Native() string {
	return strings.NewReplacer(listBegins, "nativeClip(", listEnds, ")").Replace(p.source)
}

// NativeSupport is a second file that Native needs. It can use no predeclared name, since the package may have its own.
func (p Package) NativeSupport() string {
	return fmt.Sprintf("package %s\n\nimport nativeSlices \"slices\"\n\nfunc nativeClip[T interface{}](list []T) []T { return nativeSlices.Clip(list) }\n", p.Name)
}

// Packages returns the same packages for the same seed. Their names differ from each other.
func Packages(seed uint64, count int) []Package {
	source := rand.New(rand.NewPCG(seed, 0))
	names := packageNames(source, count)
	packages := make([]Package, count)
	for i, name := range names {
		g := &generator{Rand: source, scope: &scope{}}
		g.chooseNames(names)
		packages[i] = Package{Name: name, OnNode: i%2 == 0}
		g.writePackage(packages[i])
		packages[i].source = g.text.String()
	}
	return packages
}

// generator writes one package.
type generator struct {
	*rand.Rand
	text  strings.Builder
	scope *scope
	// pool is the few names that the package draws on, so that they meet often.
	pool []string
	// shadowed are predeclared names that the package may declare, and so never uses.
	shadowed []string
	types    []*kind
	members  *scope
	function
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.text, format+"\n", args...) }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, items []T) T { return items[g.IntN(len(items))] }

func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

func (g *generator) mayUse(predeclared string) bool { return !slices.Contains(g.shadowed, predeclared) }

// comments are those that a target could take for more than a comment.
var comments = []string{`ends in a backslash \`, "has a trigraph ??/", "closes */ a comment /*", `"quotes" and %d and \n`, "what??!"}

func (g *generator) comment() {
	if g.oneIn(8) {
		g.line("// It %s", pick(g, comments))
	}
}
