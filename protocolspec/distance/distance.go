// Package distance is LocOpt's distance update, §V-A of Bilgin and Khan: after
// any repair, the nodes upstream correct their hop counts.
package distance

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
)

// Node needs no state beyond the routing table.
type Node struct {
	spec.Host
	aodv *aodv.Node
}

// Distance gives its sender's new hop count. It is broadcast, since a node need not know who is upstream.
type Distance struct {
	spec.Message `type:"29" name:"DISTANCE"`
	Flow         spec.Flow
	Hops         uint8
}

// SourceUpdated is called at a flow's source once the hop counts of its route are right again.
var SourceUpdated spec.Hook[func(route *aodv.Route)]

// Layer changes hop counts, and no next hop.
var Layer = spec.Layer[Node](
	spec.On(aodv.Mended, (*Node).noteMended),
	spec.OnMessage((*Node).receiveDistance),
)

func (n *Node) noteMended(route *aodv.Route, flow spec.Flow, _ uint8) { n.passOn(route, flow) }

// receiveDistance stops at the network's diameter, so that a loop cannot keep it going.
func (n *Node) receiveDistance(update Distance, frame spec.Frame) {
	route := n.aodv.ActiveRoute(update.Flow.Dest)
	if route != nil && route.NextHop == frame.Sender && update.Hops < n.aodv.Params.NetDiameter {
		route.Hops = update.Hops + 1
		n.passOn(route, update.Flow)
	}
}

func (n *Node) passOn(route *aodv.Route, flow spec.Flow) {
	if flow.Source == n.Self() {
		SourceUpdated.Call(route)
	} else {
		n.Send(spec.Everyone, Distance{Flow: flow, Hops: route.Hops}, 1)
	}
}
