// Package abr is AODV-ABR, Algorithms 1 to 3 of Lai, Hsiao and Lin: neighbours
// learn alternate routes from data too, and a break is repaired by a handshake
// with the best of them.
package abr

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
	"github.com/hopsmith/hopsmith/protocolspec/backup"
)

// Params hold what the paper leaves open.
type Params struct {
	// BackupWait is how long a node collects replies to its request.
	BackupWait spec.Duration `default:"30ms"`
}

// Node asks for backup routes, and offers them.
type Node struct {
	spec.Host
	Params Params
	aodv   *aodv.Node
	backup *backup.Node

	lastID     uint32
	handshakes spec.Instances[spec.Addr, handshake]
	// offered has the neighbours that were told of an alternate route, with its destination.
	offered spec.Recent[spec.Flow]
}

// Distance is in every data packet (§3.1).
type Distance struct {
	// Hops is how far the packet's sender is from the destination.
	Hops uint8
}

var distance spec.Header[Distance]

// BackupRequest asks the neighbours for alternate routes (Figure 7a).
type BackupRequest struct {
	spec.Message `type:"18" name:"BRRQ"`
	ID           uint32
	Dest         spec.Addr
	Origin       spec.Addr
}

// BackupReply offers an alternate route (Figure 7b).
type BackupReply struct {
	spec.Message `type:"19" name:"BRRP"`
	ID           uint32
	Origin       spec.Addr
	Transmitter  spec.Addr
	// Hops is how far the transmitter is from the destination.
	Hops uint8
}

// handshake is one repair. Its key is the destination.
type handshake struct {
	spec.Life[spec.Addr]
	id   uint32
	best BackupReply
}

// The states of a handshake.
const (
	idle spec.State = iota
	asking
)

// The events of a handshake.
var (
	broken  spec.Event[func(repair *handshake)]
	replied spec.Event[func(repair *handshake, reply BackupReply)]
	mended  spec.Event[func(repair *handshake)]
)

// Handshake is Algorithm 2.
var Handshake = spec.Machine[Node, handshake]{
	{From: idle, On: broken, To: asking, Do: (*Node).ask},
	{From: asking, On: replied, If: (*Node).isBest, To: asking, Do: (*Node).prefer},
	{From: asking, On: spec.Timeout, If: (*Node).hasOffer, To: idle, Do: (*Node).takeBest},
	{From: asking, On: spec.Timeout, To: idle, Do: (*Node).giveUp},
	{From: asking, On: mended, To: idle},
}

// Layer repairs every break that no layer below has taken on.
var Layer = spec.Layer[Node](
	Handshake,
	spec.On(aodv.DataLeaving, (*Node).stampPacket),
	spec.On(spec.PacketOverheard, (*Node).overhearData),
	spec.On(aodv.RepairOffered, (*Node).takeRepair),
	spec.On(aodv.Mended, (*Node).noteMended),
	spec.On(aodv.DataArrived, (*Node).promoteAlternate),
	spec.OnMessage((*Node).receiveRequest),
	spec.OnMessage((*Node).receiveReply),
)

func (n *Node) stampPacket(packet spec.Packet, route *aodv.Route) spec.Packet {
	return distance.With(packet, Distance{Hops: route.Hops})
}

// overhearData is the second half of Algorithm 1.
func (n *Node) overhearData(packet spec.Packet, frame spec.Frame) {
	n.backup.Consider(packet.Flow.Dest, frame.Sender, distance.Of(packet).Hops)
}

func (n *Node) takeRepair(route *aodv.Route, _ spec.Flow) bool {
	repair := n.handshakes.At(route.Key)
	broken.Fire(repair)
	return true
}

func (n *Node) ask(repair *handshake) {
	n.lastID++
	repair.id = n.lastID
	n.Send(spec.Everyone, BackupRequest{ID: repair.id, Dest: repair.Key, Origin: n.Self()}, 1)
	repair.TimeoutIn(n.Params.BackupWait)
}

// receiveRequest is Algorithm 3.
func (n *Node) receiveRequest(request BackupRequest, _ spec.Frame) {
	if alternate := n.backup.Usable(request.Dest, request.Origin); alternate != nil && request.Dest != n.Self() {
		n.Send(request.Origin, BackupReply{ID: request.ID, Origin: request.Origin, Transmitter: n.Self(), Hops: alternate.Hops}, 1)
		n.offered.Add(spec.Flow{Source: request.Origin, Dest: request.Dest}, n.aodv.Params.ActiveRouteTimeout)
	}
}

func (n *Node) receiveReply(reply BackupReply, _ spec.Frame) {
	for _, repair := range n.handshakes.All() {
		if repair.id == reply.ID {
			replied.Fire(repair, reply)
		}
	}
}

func (n *Node) hasOffer(repair *handshake) bool { return repair.best.Transmitter != 0 }

func (n *Node) isBest(repair *handshake, reply BackupReply) bool {
	return !n.hasOffer(repair) || reply.Hops < repair.best.Hops
}

func (n *Node) prefer(repair *handshake, reply BackupReply) { repair.best = reply }

func (n *Node) takeBest(repair *handshake) {
	n.aodv.Splice(repair.Key, repair.best.Transmitter, repair.best.Hops+1)
}

func (n *Node) giveUp(repair *handshake) { n.aodv.Abandon(repair.Key) }

func (n *Node) noteMended(route *aodv.Route, _ spec.Flow, _ uint8) {
	if repair := n.handshakes.Find(route.Key); repair != nil {
		mended.Fire(repair)
	}
}

// promoteAlternate is Figure 8c: the neighbour that was chosen learns so from
// the data, and copies its alternate route into its routing table.
func (n *Node) promoteAlternate(packet spec.Packet, frame spec.Frame) bool {
	dest := packet.Flow.Dest
	if n.offered.Has(spec.Flow{Source: frame.Sender, Dest: dest}) && n.aodv.ActiveRoute(dest) == nil && !n.aodv.IsBroken(dest) {
		n.offered.Add(spec.Flow{Source: frame.Sender, Dest: dest}, 0)
		if alternate := n.backup.Usable(dest, frame.Sender); alternate != nil {
			n.aodv.Bridge(dest, frame.Sender, alternate.NextHop, alternate.Hops-1)
		}
	}
	return false
}
