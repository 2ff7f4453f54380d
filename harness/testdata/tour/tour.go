// Package tour tries the parts of the language that need a node, and notes what comes of each. The scripts in its testdata have the right answers.
package tour

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
	"github.com/hopsmith/hopsmith/protocolspec/dsr"
	"tour/ondsr"
)

var (
	Tour    = spec.Protocol("tour", aodv.Layer, Layer)
	TourDSR = spec.Protocol("tour-dsr", dsr.Layer, ondsr.Layer)
)

type Params struct {
	// MostTicks is what the node asserts of its ticker.
	MostTicks uint8 `default:"3"`
}

type Node struct {
	spec.Host
	Params Params
	aodv   *aodv.Node
	count  int
	ticks  int
}

var (
	once  spec.Timer[struct{}]
	named spec.Timer[int]
	beat  spec.Ticker
)

var Layer = spec.Layer[Node](
	spec.PositionOracle,
	spec.On(spec.Started, (*Node).start),
	spec.On(once, (*Node).lookAround),
	spec.On(named, (*Node).ring),
	spec.On(beat, (*Node).tick),
	spec.On(spec.FrameSucceeded, (*Node).succeeded),
	spec.On(spec.MessageOverheard, (*Node).overheard),
	spec.OnHeard((*Node).heardRequest),

	spec.On(aodv.RequestArrived, (*Node).tollRequest),
	spec.On(aodv.ReplyArrived, (*Node).tollReply),
	spec.On(aodv.PathCompared, (*Node).preferCheaper),
)

func (n *Node) start() {
	n.tryOrder()
	n.tryFormats()
	once.Start(spec.Second+n.RandomDelay(spec.Millisecond), struct{}{})
	for i := range 4 {
		named.Start(spec.Duration(i+1)*100*spec.Millisecond, i)
	}
	named.Cancel(1)
	beat.Start(spec.Second, 100*spec.Millisecond)
}

func (n *Node) ring(number int) {
	if number == 2 {
		named.Stop()
	}
	n.Note("rings", number, named.IsPending())
}

func (n *Node) tick() {
	if n.ticks++; n.ticks == 3 {
		beat.Stop()
	}
	n.Assert(n.ticks <= int(n.Params.MostTicks), "few-ticks")
	n.Note("ticks", n.ticks)
	n.Observe("chance", n.RandomFloat()+float64(n.RandomInt(3)))
}

func (n *Node) lookAround() {
	other, exists := n.Locate(n.Self() + 1)
	n.Note("is-at", n.Position().X, n.Position().Z, other.X, exists, n.QueueLength())
	n.Observe("speed", n.Velocity().X)
}

func (n *Node) succeeded(neighbor spec.Addr, packets []spec.Packet, attempts uint8, wait spec.Duration) {
	n.Note("reached", neighbor, len(packets), attempts, wait, n.QueueLength())
}

func (n *Node) overheard(frame spec.Frame) { n.Note("overheard", frame.Sender, frame.Receiver) }

func (n *Node) heardRequest(request aodv.Request, _ spec.Frame) {
	n.Note("heard-request", request.Origin)
}
