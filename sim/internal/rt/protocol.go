package rt

import "github.com/hopsmith/hopsmith/internal/catalog"

// Settings has a value for every parameter of a protocol.
type Settings = catalog.Settings

// Protocol is a generated protocol.
type Protocol struct {
	catalog.Protocol
	// Build stacks the layers on a node.
	Build func(core *Core, settings Settings)
}
