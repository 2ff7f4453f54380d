// Package mine counts the links that fail again soon after they have failed.
package mine

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
	"github.com/hopsmith/hopsmith/protocolspec/localrepair"
)

// Protocol is aodv-lr with one more layer.
var Protocol = spec.Protocol("mine", aodv.Layer, localrepair.Layer, Layer)

// Params become scenario keys, such as params.mine.suspect_time, and ns-3 attributes.
type Params struct {
	// Gateway has the name of an attribute of the module.
	Gateway bool `default:"true"`
	// SuspectTime is how long a link is suspect after it has failed.
	SuspectTime spec.Duration `default:"5s"`
}

// Node is what this layer keeps at each node.
type Node struct {
	spec.Host
	Params Params
	links  spec.Instances[spec.Addr, link]
}

// link is an instance of the machine. Its key is the neighbour.
type link struct {
	spec.Life[spec.Addr]
}

// The states of a link.
const (
	trusted spec.State = iota
	suspect
)

// failed is the event of a link.
var failed spec.Event[func(hop *link)]

// Link takes the first row that matches.
var Link = spec.Machine[Node, link]{
	{From: trusted, On: failed, To: suspect, Do: (*Node).watch},
	{From: suspect, On: failed, To: suspect, Do: (*Node).countRepeat},
	{From: suspect, On: spec.Timeout, To: trusted},
}

// Layer lists the machines, and binds handlers to the hooks of the host and of the layers below.
var Layer = spec.Layer[Node](
	Link,
	spec.On(spec.AttemptFailed, (*Node).attemptFailed),
)

// repeatedBreaks shows among the counters of a run's results.
const repeatedBreaks spec.Counter = "repeated-breaks"

// lastAttempt is the one after which the MAC gives a frame up.
const lastAttempt = 7

func (n *Node) attemptFailed(neighbor spec.Addr, attempts uint8) {
	if attempts == lastAttempt {
		hop := n.links.At(neighbor)
		failed.Fire(hop)
	}
}

func (n *Node) watch(hop *link) { hop.TimeoutIn(n.Params.SuspectTime) }

func (n *Node) countRepeat(hop *link) {
	n.Count(repeatedBreaks)
	n.watch(hop)
}
