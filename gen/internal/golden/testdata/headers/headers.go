package headers

import spec "github.com/hopsmith/hopsmith/protocolspec"

type Node struct{ spec.Host }

var Layer = spec.Layer[Node](spec.On(spec.PacketOriginated, (*Node).mark))

type Stamp struct{ Origin spec.Addr }

var stamp spec.Header[Stamp]

func (n *Node) mark(packet spec.Packet) {
	if stamp.Of(packet).Origin == 0 {
		n.Forward(stamp.With(packet, Stamp{Origin: n.Self()}), packet.Flow.Dest)
	}
}
