// Package tally counts the nodes that start.
package tally

import (
	"own/step"

	spec "github.com/hopsmith/hopsmith/protocolspec"
)

// Node keeps nothing.
type Node struct{ spec.Host }

// Layer acts once.
var Layer = spec.Layer[Node](spec.On(spec.Started, (*Node).start))

const started spec.Counter = "started"

func (n *Node) start() {
	for i := 0; i < step.Size(); i++ {
		n.Count(started)
	}
}
