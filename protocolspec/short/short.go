// Package short is PA-SHORT-DV, Algorithm 1 of Gui and Mohapatra's "A framework
// for self-healing and optimizing routing techniques for mobile ad hoc
// networks": a node that hears two distant hops of a route joins them.
package short

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/altitude"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
	"github.com/hopsmith/hopsmith/protocolspec/shortcut"
)

// Params curb the algorithm.
type Params struct {
	// ComparisonLifetime is how long an entry of the hop comparison array lasts.
	ComparisonLifetime spec.Duration `default:"1s"`
	// DestinationEchoes has the destination broadcast each packet's header (§3.3.2).
	DestinationEchoes bool `default:"false"`
}

// Node holds the hop comparison array.
type Node struct {
	spec.Host
	Params   Params
	shortcut *shortcut.Node
	altitude *altitude.Node
	array    spec.Instances[spec.Flow, comparison]
}

// Echo is the header of a packet that its destination has consumed.
type Echo struct {
	spec.Message `type:"21" name:"ECHO"`
	Flow         spec.Flow
	HopCount     uint8
}

// comparison is an entry of the array: the first transmission of a flow that this node heard.
type comparison struct {
	spec.Life[spec.Flow]
	hopCount uint8
	neighbor spec.Addr
}

// The states of a comparison.
const (
	empty spec.State = iota
	stored
)

// The events of a comparison.
var (
	carried    spec.Event[func(entry *comparison, hopCount uint8, sender spec.Addr)]
	overheard  spec.Event[func(entry *comparison, hopCount uint8, sender spec.Addr)]
	redirected spec.Event[func(entry *comparison)]
)

// Comparison is steps 2 to 5. Only overheard packets are compared.
var Comparison = spec.Machine[Node, comparison]{
	{From: empty, On: carried, To: stored, Do: (*Node).store},
	{From: empty, On: overheard, To: stored, Do: (*Node).store},
	{From: stored, On: overheard, If: (*Node).isShortcut, To: empty, Do: (*Node).takeShortcut},
	{From: stored, On: redirected, To: empty},
	{From: stored, On: spec.Timeout, To: empty},
}

// Layer needs no signal strength.
var Layer = spec.Layer[Node](
	Comparison,
	spec.On(aodv.DataLeaving, (*Node).sendData),
	spec.On(aodv.DataArrived, (*Node).receiveData),
	spec.On(spec.PacketOverheard, (*Node).overhearData),
	spec.On(shortcut.Accepted, (*Node).noteRedirected),
	spec.OnMessage((*Node).receiveEcho),
)

func (n *Node) sendData(packet spec.Packet, _ *aodv.Route) spec.Packet {
	if packet.Flow.Source == n.Self() {
		entry := n.array.At(packet.Flow)
		carried.Fire(entry, 0, n.Self())
	}
	return packet
}

func (n *Node) receiveData(packet spec.Packet, frame spec.Frame) bool {
	hopCount := n.altitude.SenderAltitude(packet)
	if packet.Flow.Dest != n.Self() {
		entry := n.array.At(packet.Flow)
		carried.Fire(entry, hopCount, frame.Sender)
	} else if n.Params.DestinationEchoes {
		n.Send(spec.Everyone, Echo{Flow: packet.Flow, HopCount: hopCount + 1}, 1)
	}
	return false
}

func (n *Node) overhearData(packet spec.Packet, frame spec.Frame) {
	n.overhear(packet.Flow, n.altitude.SenderAltitude(packet), frame.Sender)
}

func (n *Node) receiveEcho(echo Echo, frame spec.Frame) {
	n.overhear(echo.Flow, echo.HopCount, frame.Sender)
}

func (n *Node) overhear(flow spec.Flow, hopCount uint8, sender spec.Addr) {
	if flow.Dest != n.Self() {
		entry := n.array.At(flow)
		overheard.Fire(entry, hopCount, sender)
	}
}

func (n *Node) store(entry *comparison, hopCount uint8, sender spec.Addr) {
	entry.hopCount = hopCount
	entry.neighbor = sender
	entry.TimeoutIn(n.Params.ComparisonLifetime)
}

// isShortcut adds to step 5 that a node of the route never turns back to one before it.
func (n *Node) isShortcut(entry *comparison, hopCount uint8, sender spec.Addr) bool {
	isAhead := hopCount > n.altitude.Own(entry.Key) && sender != entry.neighbor
	mayRelay := n.Relays() || entry.Key.Source == n.Self()
	return int(hopCount)-int(entry.hopCount) > 2 && isAhead && mayRelay && n.shortcut.MayChange(entry.Key.Dest, sender)
}

func (n *Node) takeShortcut(entry *comparison, hopCount uint8, sender spec.Addr) {
	n.shortcut.Join(entry.Key, entry.neighbor, sender, hopCount)
	n.shortcut.Invite(entry.Key, entry.neighbor, 2-int(hopCount-entry.hopCount))
}

func (n *Node) noteRedirected(flow spec.Flow) {
	if entry := n.array.Find(flow); entry != nil {
		redirected.Fire(entry)
	}
}
