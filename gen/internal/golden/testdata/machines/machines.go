package machines

import spec "github.com/hopsmith/hopsmith/protocolspec"

type Node struct {
	spec.Host
	links spec.Instances[spec.Addr, link]
}

var Layer = spec.Layer[Node](Link, spec.On(spec.MessageHeard, (*Node).hear))

type link struct{ spec.Life[spec.Addr] }

const (
	down spec.State = iota
	up
)

var heard spec.Event[func(l *link)]

var Link = spec.Machine[Node, link]{
	{From: down, On: heard, To: up, Do: (*Node).wait},
	{From: up, On: spec.Timeout, To: down},
}

func (n *Node) hear(frame spec.Frame) {
	l := n.links.At(frame.Sender)
	heard.Fire(l)
}

func (n *Node) wait(l *link) { l.TimeoutIn(spec.Second) }
