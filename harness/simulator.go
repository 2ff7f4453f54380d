package harness

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"sync"

	"github.com/hopsmith/hopsmith"
	"github.com/hopsmith/hopsmith/harness/internal/ns3"
	"github.com/hopsmith/hopsmith/internal/cache"
	"github.com/hopsmith/hopsmith/internal/event"
	"github.com/hopsmith/hopsmith/internal/input"
	"github.com/hopsmith/hopsmith/sim"
)

// simulator is a back end that is ready to run.
type simulator struct {
	backend Backend
	// name goes into results. digest tells this build from every other, beyond this program's own digest.
	name, digest string
	run          func(context.Context, event.Job) error
}

// version is set by the linker where the build itself has none.
var version = "devel"

// Version is this program's version, or "devel" if the build has none.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return version
}

func simulatorOf(ctx context.Context, backend Backend, options Options) (simulator, error) {
	switch backend {
	case Go:
		return goSimulator(), nil
	case NS3:
		return ns3Simulator(ctx, options)
	}
	return simulator{}, input.Errorf("unknown back end %q; %s", backend, input.Suggest(string(backend), []string{string(Go), string(NS3)}))
}

func goSimulator() simulator {
	return simulator{backend: Go, name: "hopsmith " + Version(), run: sim.Run}
}

func ns3Simulator(ctx context.Context, options Options) (simulator, error) {
	installation, err := ns3.Find(ctx, options.NS3)
	if err != nil {
		return simulator{}, err
	}
	build := ns3.Build{Module: options.Module, Main: "driver", Jobs: options.Jobs}
	if build.Module == nil {
		build.Module = hopsmith.Module()
	}
	if options.Progress != nil {
		build.Progress = func(done, total int) { options.Progress("compiling for ns-"+installation.Version, done, total) }
	}
	driver, err := installation.Build(ctx, build)
	return simulator{backend: NS3, name: "ns-" + installation.Version, digest: filepath.Base(driver.Path), run: driver.Run}, err
}

// CheckNS3 finds ns-3, builds the module for it, and describes what it used.
func CheckNS3(ctx context.Context, options Options) (string, error) {
	installation, err := ns3.Find(ctx, options.NS3)
	if err != nil {
		return "", err
	}
	_, err = ns3Simulator(ctx, options)
	return fmt.Sprintf("ns-%s in %s, with %s; builds are cached in %s", installation.Version, installation.Root, installation.Compiler, cache.Dir()), err
}

// programDigest covers the definitions, the Go simulator and the metrics at
// once, so that no change to any of them can leave a stored result in use.
var programDigest = sync.OnceValues(func() ([]byte, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	program, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer program.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, program)
	return hash.Sum(nil), err
})
