package messages

import spec "github.com/hopsmith/hopsmith/protocolspec"

type Node struct{ spec.Host }

var Layer = spec.Layer[Node](spec.OnMessage((*Node).echo))

type Ping struct {
	spec.Message `type:"200" name:"PING"`
	IsReply      bool
	Hops         uint8 `bits:"7"`
	Seen         []spec.Addr
}

func (n *Node) echo(ping Ping, frame spec.Frame) {
	if !ping.IsReply {
		ping.IsReply = true
		n.Send(frame.Sender, ping, 1)
	}
}
