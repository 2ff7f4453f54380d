// Command regenerate is "hopsmith gen" for when the generated code is too
// broken for hopsmith itself to build. Run it from the root of the checkout.
package main

import (
	"fmt"
	"os"

	"github.com/hopsmith/hopsmith/gen"
)

func main() {
	files, err := gen.Generate(gen.Definitions{Bundled: os.DirFS("protocolspec")})
	if err == nil {
		_, err = files.Write(".")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
