package settings

import spec "github.com/hopsmith/hopsmith/protocolspec"

type Params struct {
	// Period is the time between ticks.
	Period spec.Duration `default:"1s" min:"1ms"`
}

type Node struct {
	spec.Host
	Params Params
}

var Layer = spec.Layer[Node](spec.On(spec.Started, (*Node).start), spec.On(tick, (*Node).count))

var tick spec.Timer[int]

// Ticked runs at each tick.
var Ticked spec.Hook[func(number int)]

func (n *Node) start() { tick.Start(n.Params.Period, 1) }

func (n *Node) count(number int) {
	Ticked.Call(number)
	tick.Start(n.Params.Period, number+1)
}
