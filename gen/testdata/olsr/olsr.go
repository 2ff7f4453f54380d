// Package olsr was written for release d049d9e, which had none of its names. Never edit it.
package olsr

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"

	"olsr/dotted"
)

// Protocol is AODV, with each node telling its neighbours a number.
var Protocol = spec.Protocol("olsr", aodv.Layer, Layer)

// Params are the layer's settings.
type Params struct {
	// Willingness is the number that a node tells.
	Willingness uint8 `default:"3"`
}

// Node is the state of one node.
type Node struct {
	spec.Host
	Params   Params
	Velocity uint8
	peers    spec.Instances[spec.Addr, peer]
}

// Topology carries the number.
type Topology struct {
	spec.Message `type:"70" name:"TC"`
	Position     uint8
}

type peer struct {
	spec.Life[spec.Addr]
	Age uint8
}

const (
	unknown spec.State = iota
	known
)

var told spec.Event[func(p *peer)]

// Peer remembers who has spoken.
var Peer = spec.Machine[Node, peer]{{From: unknown, On: told, To: known}}

// Layer binds the handlers.
var Layer = spec.Layer[Node](Peer, spec.On(spec.Started, (*Node).start), spec.OnMessage((*Node).hear))

const positions spec.Counter = "positions"

// Position is this node's place in a queue, and nothing to do with space.
func (n *Node) Position() uint8 { return n.Params.Willingness + n.Velocity }

func (n *Node) start() {
	n.Velocity = dotted.Point(spec.Second)
	n.Send(spec.Everyone, Topology{Position: n.Position()}, 1)
}

func (n *Node) hear(message Topology, frame spec.Frame) {
	p := n.peers.At(frame.Sender)
	told.Fire(p)
	p.Age = message.Position
	for range p.Age {
		n.Count(positions)
	}
}
