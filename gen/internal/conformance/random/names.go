package random

import (
	"fmt"
	"go/token"
	"go/types"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/hopsmith/hopsmith/gen/internal/naming"
)

var (
	// ofEmitters are names that emitted Go or C++ has of its own.
	ofEmitters = strings.Fields(`rounds n rt cmp slices catalog host settings firstTransition instance handle arg a b w r value
		item count info hash compare life out key entry text state local unused print tie node layer`)
	// ofRuntimes are declared by the runtimes.
	ofRuntimes = strings.Fields(`array list ref table header timer core fault below bound after reader writer packet frame flow
		addr seq duration second everyone hook bytes begin isIn moveTo timeLeft home index of mustBeReal showAddr i64 u8 f64 t join`)
	// ofCpp are keywords, macros and namespaces.
	ofCpp = strings.Fields(`class this template namespace delete operator auto char long double union friend and not typeof
		std ns3 errno linux unix stdin assert offsetof NULL EOF E_O_F N_A_N INT64_MIN size_t time main`)
	// odd are names that lose much when their case or underscores are changed.
	odd = strings.Fields(`_1 __ _x x_ éclair 数据 power internal vendor init documentation`)
	// givenUp are predeclared in Go, and a package can do without each.
	givenUp = strings.Fields(`len append min max int uint64 float64 uint8 true nil make new any error`)
)

func variantsOf(stem string) []string {
	upper := naming.Upper(stem)
	return []string{stem, stem + "2", upper, "k" + upper, "m_" + stem, stem + "Layer", "Encode" + upper}
}

// reserved are the names that a definition or this generator needs for themselves.
var reserved = []string{"_", "Node", "Layer", "Params", "Host", "Life", "Message", "Key", "State", "spec", "init"}

func (g *generator) chooseNames(packages []string) {
	g.shadowed = []string{pick(g, givenUp), pick(g, givenUp)}
	stems := slices.Clone(g.shadowed)
	for _, source := range [][]string{ofEmitters, ofRuntimes, ofCpp, odd, packages} {
		stems = append(stems, pick(g, source), pick(g, source))
	}
	stems = append(stems, pick(g, ofEmitters[:3]), pick(g, ofEmitters))
	for _, stem := range stems {
		// The stem itself is the likeliest to be trouble.
		g.pool = append(append(g.pool, stem, stem, stem+"2"), variantsOf(stem)...)
	}
	g.pool = filter(g.pool, func(name string) bool {
		isNeeded := types.Universe.Lookup(name) != nil && g.mayUse(name)
		return token.IsIdentifier(name) && !isNeeded && !slices.Contains(reserved, name)
	})
}

// newName is not yet declared in s, but may be around it.
func (g *generator) newName(s *scope) string {
	for attempt := 0; ; attempt++ {
		name := pick(g, g.pool)
		if attempt > 20 {
			name = fmt.Sprint(name, attempt)
		}
		if !s.declares(name) && name != g.sum && name != g.receiver {
			return name
		}
	}
}

var packageName = regexp.MustCompile(`^[a-z][a-z0-9]*$`)

func packageNames(source *rand.Rand, count int) []string {
	names := filter(slices.Concat(ofEmitters, ofRuntimes, ofCpp, odd, givenUp), func(name string) bool {
		return packageName.MatchString(name) && !slices.Contains([]string{"rt", "main", "documentation"}, name)
	})
	for len(names) < count {
		names = append(names, fmt.Sprint("p", len(names)))
	}
	source.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return names[:count]
}
