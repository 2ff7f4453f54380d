package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hopsmith/hopsmith/harness/internal/movement"
	"github.com/hopsmith/hopsmith/harness/internal/traffic"
	"github.com/hopsmith/hopsmith/internal/input"
)

// Group is nodes that are alike. Nodes are numbered through the groups in order.
type Group struct {
	Name  string
	Nodes int
	// Region is left, bottom, right and top.
	Region  [4]float64
	Speed   [2]float64
	Pause   time.Duration
	Battery float64
	Relay   bool
}

// Between is some flows from one group to another.
type Between struct {
	From, To string
	Flows    int
}

const groupPrefix = "groups."

// groupKeys makes a group for each name that the entries use, and returns the groups' keys.
func groupKeys(c *Config, entries []entry) []key {
	var keys []key
	for _, e := range entries {
		parts := strings.Split(e.key, ".")
		if len(parts) != 3 || !strings.HasPrefix(e.key, groupPrefix) || c.groupNamed(parts[1]) != nil {
			continue
		}
		g, prefix := &Group{Name: parts[1], Relay: true}, groupPrefix+parts[1]+"."
		c.Groups = append(c.Groups, g)
		keys = append(keys,
			key{prefix + "nodes", integer(&g.Nodes, 1, maxNodes)},
			key{prefix + "region", numbers(g.Region[:], -movement.MaxCoordinate, movement.MaxCoordinate, "[0, 0, 400, 400]")},
			key{prefix + "speed", span(&g.Speed, maxSpeed)},
			key{prefix + "pause", duration(&g.Pause, 0)},
			key{prefix + "battery", number(&g.Battery, 0, maxBattery)},
			key{prefix + "relay", boolean(&g.Relay)})
	}
	return keys
}

func (c *Config) groupNamed(name string) *Group {
	if i := slices.IndexFunc(c.Groups, func(g *Group) bool { return g.Name == name }); i >= 0 {
		return c.Groups[i]
	}
	return nil
}

// commonGroup is all nodes as one group, from which named groups take what they do not set.
func (c *Config) commonGroup() *Group {
	g := &Group{Nodes: c.Nodes, Region: [4]float64{0, 0, c.Area[0], c.Area[1]}, Pause: c.Mobility.Pause, Battery: c.Energy.Battery, Relay: true}
	if c.Mobility.Model != static {
		g.Speed = c.Mobility.Speed
	}
	return g
}

func (c *Config) groups() []*Group {
	if len(c.Groups) == 0 {
		return []*Group{c.commonGroup()}
	}
	return c.Groups
}

// completeGroups fills in the groups' defaults, and counts their nodes.
func (l *loader) completeGroups(p *Point) {
	common, total := p.commonGroup(), 0
	for _, g := range p.Groups {
		prefix := groupPrefix + g.Name + "."
		unset := func(name string) bool { return !p.isSet(prefix + name) }
		if unset("region") {
			g.Region = common.Region
		}
		if unset("speed") {
			g.Speed = common.Speed
		}
		if unset("pause") {
			g.Pause = common.Pause
		}
		if unset("battery") {
			g.Battery = common.Battery
		}
		if unset("nodes") {
			l.mistakes.Addf(p.placeOf(prefix+"region", prefix+"speed", prefix+"pause", prefix+"battery", prefix+"relay"), "the group %s needs a number of nodes", g.Name)
		}
		if g.Region[2]-g.Region[0] < 1 || g.Region[3]-g.Region[1] < 1 {
			l.mistakes.Addf(p.placeOf(prefix+"region"), "a region is [left, bottom, right, top], and at least 1 m each way")
		}
		total += g.Nodes
	}
	if len(p.Groups) == 0 {
		return
	}
	first := p.placeOf("nodes", groupPrefix+p.Groups[0].Name+".nodes")
	if p.isSet("nodes") && p.Nodes != total || total < 2 || total > maxNodes {
		l.mistakes.Addf(first, "the groups have %d nodes; that must be from 2 to %d, and equal to any key nodes", total, maxNodes)
	}
	p.Nodes, p.places["nodes"] = total, first
}

// rangeOf is the numbers of a group's nodes.
func (c *Config) rangeOf(name string) traffic.Nodes {
	first := 0
	for _, g := range c.Groups {
		if g.Name == name {
			return traffic.Nodes{First: first, Count: g.Nodes}
		}
		first += g.Nodes
	}
	return traffic.Nodes{}
}

// pairings is the random flows: between groups, or among all nodes.
func (c *Config) pairings() []traffic.Pairing {
	if len(c.Traffic.Between) == 0 {
		all := traffic.Nodes{Count: c.Nodes}
		return []traffic.Pairing{{From: all, To: all, Flows: c.Traffic.Flows}}
	}
	var pairings []traffic.Pairing
	for _, b := range c.Traffic.Between {
		pairings = append(pairings, traffic.Pairing{From: c.rangeOf(b.From), To: c.rangeOf(b.To), Flows: b.Flows})
	}
	return pairings
}

func betweenList(c *Config) field {
	return field{func(value any) error {
		items, ok := value.([]any)
		wrong := mustBe(`a list such as [["west", "east", 5]]`, value)
		if c.Traffic.Between = nil; !ok {
			return wrong
		}
		for _, item := range items {
			parts, _ := item.([]any)
			var b Between
			if len(parts) != 3 || text(&b.From).set(parts[0]) != nil || text(&b.To).set(parts[1]) != nil || integer(&b.Flows, 0, math.MaxInt32).set(parts[2]) != nil {
				return wrong
			}
			b.From, b.To = strings.ToLower(b.From), strings.ToLower(b.To)
			for _, name := range []string{b.From, b.To} {
				if c.groupNamed(name) == nil {
					return fmt.Errorf("has the unknown group %q; %s", name, input.Suggest(name, c.groupNames()))
				}
			}
			c.Traffic.Between = append(c.Traffic.Between, b)
		}
		return nil
	}, func() any {
		var items []any
		for _, b := range c.Traffic.Between {
			items = append(items, []any{b.From, b.To, b.Flows})
		}
		if items == nil {
			return nil
		}
		return items
	}}
}

func (c *Config) groupNames() (names []string) {
	for _, g := range c.Groups {
		names = append(names, g.Name)
	}
	return names
}
