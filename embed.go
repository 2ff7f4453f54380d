// Package hopsmith carries the sources that an installed binary needs.
package hopsmith

import (
	"embed"
	"io/fs"
)

//go:embed protocolspec ns3-out/hopsmith
var sources embed.FS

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
