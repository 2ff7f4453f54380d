// Package stacks has the protocols of release d049d9e, as a user would have stacked them. Never edit it.
package stacks

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/abr"
	"github.com/hopsmith/hopsmith/protocolspec/altitude"
	"github.com/hopsmith/hopsmith/protocolspec/aodv"
	"github.com/hopsmith/hopsmith/protocolspec/apr"
	"github.com/hopsmith/hopsmith/protocolspec/backup"
	"github.com/hopsmith/hopsmith/protocolspec/br"
	"github.com/hopsmith/hopsmith/protocolspec/distance"
	"github.com/hopsmith/hopsmith/protocolspec/dlba"
	"github.com/hopsmith/hopsmith/protocolspec/dps"
	"github.com/hopsmith/hopsmith/protocolspec/dsr"
	"github.com/hopsmith/hopsmith/protocolspec/dsrshort"
	"github.com/hopsmith/hopsmith/protocolspec/eashort"
	"github.com/hopsmith/hopsmith/protocolspec/eeshort"
	"github.com/hopsmith/hopsmith/protocolspec/lant"
	"github.com/hopsmith/hopsmith/protocolspec/localrepair"
	"github.com/hopsmith/hopsmith/protocolspec/overhear"
	"github.com/hopsmith/hopsmith/protocolspec/power"
	"github.com/hopsmith/hopsmith/protocolspec/ppr"
	"github.com/hopsmith/hopsmith/protocolspec/ranging"
	"github.com/hopsmith/hopsmith/protocolspec/recovery"
	"github.com/hopsmith/hopsmith/protocolspec/serial"
	"github.com/hopsmith/hopsmith/protocolspec/short"
	"github.com/hopsmith/hopsmith/protocolspec/shortcut"
	"github.com/hopsmith/hopsmith/protocolspec/shrink"
)

var AODV = spec.Protocol("my-aodv", aodv.Layer)

var DLBA = spec.Protocol("my-dlba", aodv.Layer, ranging.Layer, altitude.Layer, serial.Layer, lant.Layer, dlba.Layer)

var DPS = spec.Protocol("my-dps", aodv.Layer, ranging.Layer, altitude.Layer, serial.Layer, lant.Layer, dps.Layer)

var DLBADPS = spec.Protocol("my-dlba-dps", aodv.Layer, ranging.Layer, altitude.Layer, serial.Layer, lant.Layer, dlba.Layer, dps.Layer)

var LR = spec.Protocol("my-aodv-lr", aodv.Layer, localrepair.Layer)

var BR = spec.Protocol("my-aodv-br", aodv.Layer, serial.Layer, backup.Layer, br.Layer)

var ABR = spec.Protocol("my-aodv-abr", aodv.Layer, backup.Layer, abr.Layer)

var ABL = spec.Protocol("my-aodv-abl", aodv.Layer, localrepair.Layer, backup.Layer, abr.Layer)

var SHORT = spec.Protocol("my-aodv-short", aodv.Layer, altitude.Layer, shortcut.Layer, short.Layer)

var RBR = spec.Protocol("my-rbr", aodv.Layer, ranging.Layer, overhear.Layer, ppr.Layer, apr.Layer)

var LocOpt = spec.Protocol("my-locopt", aodv.Layer, ranging.Layer, recovery.Layer, distance.Layer, shrink.Layer)

var DSR = spec.Protocol("my-dsr", dsr.Layer)

var DSRSHORT = spec.Protocol("my-dsr-short", dsr.Layer, dsrshort.Layer)

var PC = spec.Protocol("my-aodv-pc", aodv.Layer, ranging.Layer, power.Layer)

var EESHORT = spec.Protocol("my-aodv-ee-short", aodv.Layer, ranging.Layer, power.Layer, altitude.Layer, serial.Layer, shortcut.Layer, eeshort.Layer)

var EASHORT = spec.Protocol("my-aodv-ea-short", aodv.Layer, altitude.Layer, serial.Layer, shortcut.Layer, eashort.Layer)
