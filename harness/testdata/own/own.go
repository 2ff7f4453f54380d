// Package own stands for a user's folder of definitions.
package own

import (
	"own/tally"

	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
)

// Plain is AODV under another name.
var Plain = spec.Protocol("plain", aodv.Layer)

// Tallied is AODV that counts its nodes.
var Tallied = spec.Protocol("tallied", aodv.Layer, tally.Layer)
