// Command worker is the simulator alone. The harness compiles it with a user's
// protocols, maybe with no network, so it imports only the standard library.
package main

import (
	"context"
	"errors"
	"io"
	"log"
	"os"

	"github.com/hopsmith/hopsmith/internal/remote"
	"github.com/hopsmith/hopsmith/sim"
)

func main() {
	server := remote.Server{Protocols: sim.Protocols(), Run: sim.Run, Replayer: sim.Replayer}
	if err := server.Serve(context.Background(), os.Stdin, os.Stdout); err != nil && !errors.Is(err, io.EOF) {
		log.Fatal(err)
	}
}
