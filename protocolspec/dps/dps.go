// Package dps is Dynamic Path Shortening, Algorithm 2 of Cheng, Wu and Yu: it
// removes hops that a route no longer needs.
package dps

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/altitude"
	"github.com/hopsmith/hopsmith/protocolspec/lant"
)

// Node needs no state beyond the table of lowest neighbours.
type Node struct {
	spec.Host
	altitude *altitude.Node
	lant     *lant.Node
}

// Layer acts on what the table hears.
var Layer = spec.Layer[Node](
	spec.On(lant.HigherHeard, (*Node).shorten),
)

// shorten is lines 13 to 19. The rest of the algorithm is the upkeep of the table.
func (n *Node) shorten(flow spec.Flow, frame spec.Frame, lowest spec.Addr, rise uint8) {
	switch {
	case frame.Receiver == n.Self():
		// Type I: this node hears one further upstream than its own sender (Figures 4a and 5).
		n.lant.Invite(flow, lowest, -int8(rise))
	case rise > 2 && n.altitude.MayJoin(flow):
		// Type II: this node, off the route, can stand in for two or more (Figure 4b).
		n.lant.Bridge(flow, lowest, frame.Sender, rise)
	}
}
