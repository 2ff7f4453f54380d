// Package bundled stacks the layers into the protocols that Hopsmith ships.
package bundled

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/altitude"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
	"github.com/hopsmith/hopsmith/protocolspec/dlba"
	"github.com/hopsmith/hopsmith/protocolspec/dps"
	"github.com/hopsmith/hopsmith/protocolspec/ranging"
)

// AODV is the baseline of RFC 3561, with link-layer failure detection.
var AODV = spec.Protocol("aodv", aodv.Layer)

// DLBA splices a relay into a link before it breaks.
var DLBA = spec.Protocol("dlba", aodv.Layer, ranging.Layer, altitude.Layer, dlba.Layer)

// DPS removes redundant hops from a route in use.
var DPS = spec.Protocol("dps", aodv.Layer, ranging.Layer, altitude.Layer, dps.Layer)

// DLBADPS splices relays in before links break, and removes them once they are redundant.
var DLBADPS = spec.Protocol("dlba-dps", aodv.Layer, ranging.Layer, altitude.Layer, dlba.Layer, dps.Layer)
