// Package eeshort is EE-SHORT-DV, §3.5 of Gui and Mohapatra: SHORT with the energy
// of each link in place of a count of hops.
package eeshort

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/altitude"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
	"github.com/hopsmith/hopsmith/protocolspec/numeric"
	"github.com/hopsmith/hopsmith/protocolspec/power"
	"github.com/hopsmith/hopsmith/protocolspec/ranging"
	"github.com/hopsmith/hopsmith/protocolspec/serial"
	"github.com/hopsmith/hopsmith/protocolspec/shortcut"
)

// Params are the constants of equation 4, to which the paper gives no values.
// Costs are in milliwatts, since every hop of a packet takes the same time.
type Params struct {
	// AmplifierCost is a·d^α for a link as long as the range.
	AmplifierCost float64 `default:"560" min:"0" max:"10000"`
	// FixedCost is c, which every transmission costs.
	FixedCost float64 `default:"100" min:"0" max:"10000"`
	// MinSaving is how much cheaper a new subpath must be.
	MinSaving float64 `default:"100" min:"0"`
	// ReportInterval is the least time between one node's redirections of one flow.
	ReportInterval spec.Duration `default:"1s"`
}

// Node holds the link cost comparison array.
type Node struct {
	spec.Host
	Params   Params
	ranging  *ranging.Node
	altitude *altitude.Node
	serial   *serial.Node
	power    *power.Node
	shortcut *shortcut.Node

	array spec.Instances[spec.Flow, comparison]
	links spec.Table[spec.Addr, tally]
}

// Accumulator is in every data packet.
type Accumulator struct {
	// ToSender is the cost from the source to the packet's sender.
	ToSender uint16
	// ToReceiver adds the link that the packet is on.
	ToReceiver uint16
}

var accumulator spec.Header[Accumulator]

// tally has running averages of a link's frames and failed attempts, which give p of equation 5.
type tally struct {
	frames   float64
	failures float64
}

const (
	// memory is the share of a tally that is left after each frame.
	memory        = 0.9
	tallyLifetime = 10 * spec.Second
	// passage is longer than a packet takes to pass a node's neighbourhood.
	passage = spec.Second
)

// sighting is one transmission of a packet.
type sighting struct {
	node     spec.Addr
	altitude uint8
	// cost is that from the source to the node.
	cost float64
	// link is the cost between the node and this one.
	link float64
}

// comparison follows one packet of a flow, its key.
type comparison struct {
	spec.Life[spec.Flow]
	packet serial.Key
	// best is the sighting through which this node is cheapest to reach.
	best sighting
}

// The states of a comparison.
const (
	empty spec.State = iota
	stored
	reported
)

// heard is the event of a comparison.
var heard spec.Event[func(entry *comparison, seen sighting, packet serial.Key)]

// Comparison looks for a cheaper way between two transmissions of one packet.
var Comparison = spec.Machine[Node, comparison]{
	{From: empty, On: heard, To: stored, Do: (*Node).store},
	{From: stored, On: heard, If: (*Node).isCheaper, To: reported, Do: (*Node).redirect},
	{From: stored, On: heard, If: (*Node).isBetterStart, To: stored, Do: (*Node).store},
	{From: stored, On: spec.Timeout, To: empty},
	{From: reported, On: spec.Timeout, To: empty},
}

// Layer needs power control below it.
var Layer = spec.Layer[Node](
	Comparison,
	spec.On(aodv.DataLeaving, (*Node).addLinkCost),
	spec.On(spec.PacketOverheard, (*Node).overhearData),
	spec.On(spec.AttemptFailed, (*Node).noteFailure),
)

// linkCost is equations 4 and 5.
func (n *Node) linkCost(neighbor spec.Addr) float64 {
	share := float64(n.power.Length(neighbor) / n.ranging.Params.ReferenceDistance)
	energy := n.Params.AmplifierCost*numeric.Pow(share, n.ranging.Params.PathLossExponent) + n.Params.FixedCost
	if link := n.links.Find(neighbor); link != nil {
		// p = failures / (frames + failures)
		return energy * (link.frames + link.failures) / link.frames
	}
	return energy
}

func (n *Node) noteFailure(neighbor spec.Addr, _ uint8) {
	if link := n.links.Find(neighbor); link != nil {
		link.failures++
	}
}

// seeOwn puts this node's own place on the route in the array.
func (n *Node) seeOwn(packet spec.Packet, cost uint16) {
	entry := n.array.At(packet.Flow)
	heard.Fire(entry, sighting{node: n.Self(), altitude: n.altitude.Own(packet.Flow), cost: float64(cost)}, n.serial.KeyOf(packet))
}

func (n *Node) addLinkCost(packet spec.Packet, route *aodv.Route) spec.Packet {
	sum := Accumulator{ToSender: accumulator.Of(packet).ToReceiver}
	if packet.Flow.Source == n.Self() {
		sum.ToSender = 0
	}
	sum.ToReceiver = uint16(min(int(sum.ToSender)+int(n.linkCost(route.NextHop)), 1<<16-1))
	n.seeOwn(packet, sum.ToSender)

	link := n.links.Keep(route.NextHop, tallyLifetime)
	link.frames = memory*link.frames + 1
	link.failures *= memory
	return accumulator.With(packet, sum)
}

// overhearData has a node of the route compare only from itself, and only with nodes further along.
func (n *Node) overhearData(packet spec.Packet, frame spec.Frame) {
	flow := packet.Flow
	seen := sighting{node: frame.Sender, altitude: n.altitude.SenderAltitude(packet), cost: float64(accumulator.Of(packet).ToSender)}
	isAhead := n.altitude.IsOnRoute(flow) && flow.Dest != n.Self() && seen.altitude > n.altitude.Own(flow)+1
	if isAhead || n.altitude.MayJoin(flow) {
		seen.link = n.linkCost(frame.Sender)
		entry := n.array.At(flow)
		heard.Fire(entry, seen, n.serial.KeyOf(packet))
	}
}

func (n *Node) store(entry *comparison, seen sighting, packet serial.Key) {
	entry.packet = packet
	entry.best = seen
	entry.TimeoutIn(passage)
}

func (n *Node) isBetterStart(entry *comparison, seen sighting, packet serial.Key) bool {
	mayStart := seen.node == n.Self() || !n.altitude.IsOnRoute(entry.Key)
	return mayStart && (packet != entry.packet || seen.node == n.Self() || seen.cost+seen.link < entry.best.cost+entry.best.link)
}

func (n *Node) isCheaper(entry *comparison, seen sighting, packet serial.Key) bool {
	saving := seen.cost - entry.best.cost - entry.best.link - seen.link
	return packet == entry.packet && seen.node != n.Self() && seen.altitude > entry.best.altitude &&
		saving > n.Params.MinSaving && n.shortcut.MayChange(entry.Key.Dest, seen.node)
}

func (n *Node) redirect(entry *comparison, seen sighting) {
	n.shortcut.Join(entry.Key, entry.best.node, seen.node, seen.altitude)
	n.shortcut.Invite(entry.Key, entry.best.node, 2-int(seen.altitude-entry.best.altitude))
	entry.TimeoutIn(n.Params.ReportInterval)
}
