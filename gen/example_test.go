package gen_test

import (
	"fmt"
	"log"
	"maps"
	"slices"
	"strings"

	"github.com/hopsmith/hopsmith"
	"github.com/hopsmith/hopsmith/gen"
)

// Files.Write would put the module on disk, ready for ns-3's contrib folder.
func ExampleModules() {
	files, err := gen.Modules(gen.Definitions{Bundled: hopsmith.Definitions()}, "aodv-lr")
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if strings.HasSuffix(name, "-layer.cc") {
			fmt.Println(name)
		}
	}
	// Output:
	// ns3-out/hopsmith/model/hopsmith-aodv-layer.cc
	// ns3-out/hopsmith/model/hopsmith-localrepair-layer.cc
}
