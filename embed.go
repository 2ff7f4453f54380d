// Package hopsmith carries the sources that an installed binary needs.
package hopsmith

import (
	"embed"
	"io/fs"
)

//go:embed go.mod go.sum gen harness internal ns3-out protocolspec sim
var sources embed.FS

// Source is what the binary's simulators were built from. A user's protocols are compiled with it, and stored runs are keyed by it.
func Source() fs.FS { return sources }

// Definitions is the protocolspec folder that the binary was built from.
func Definitions() fs.FS { return folder("protocolspec") }

// Module is the ns-3 module that was generated along with the binary's Go protocols.
func Module() fs.FS { return folder("ns3-out/hopsmith") }

func folder(name string) fs.FS {
	sub, err := fs.Sub(sources, name)
	if err != nil {
		panic(err)
	}
	return sub
}
