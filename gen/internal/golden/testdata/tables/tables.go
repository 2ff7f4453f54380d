package tables

import spec "github.com/hopsmith/hopsmith/protocolspec"

type Node struct {
	spec.Host
	peers spec.Table[spec.Addr, peer]
}

var Layer = spec.Layer[Node](spec.On(spec.MessageHeard, (*Node).hear))

type peer struct{ frames int }

const repeats spec.Counter = "repeats"

func (n *Node) hear(frame spec.Frame) {
	if known := n.peers.Find(frame.Sender); known != nil {
		known.frames++
		n.Count(repeats)
	}
}
