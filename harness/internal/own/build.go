package own

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"time"

	"github.com/hopsmith/hopsmith"
	"github.com/hopsmith/hopsmith/harness/internal/source"
	"github.com/hopsmith/hopsmith/internal/cache"
)

// Every edit makes a new worker. The cache keeps the last few, and any that is about to start.
const (
	keptBytes = 20 << 20
	grace     = 5 * time.Second
)

// moduleFile requires nothing, so that the build never needs the network.
const moduleFile = "module github.com/hopsmith/hopsmith\n\ngo 1.26\n"

// worker is the Go simulator with a user's protocols in place of the bundled ones.
type worker struct {
	// tree never changes, so that Go's build cache serves every later edit. generated is laid over it.
	tree, generated source.Files
	treePath, path  string
}

func newWorker(generated source.Files) (*worker, error) {
	home, homeError := filepath.Abs(filepath.Join(cache.Dir(), "own"))
	tree, err := source.Read(hopsmith.Source(), "internal", "sim")
	if err := errors.Join(homeError, err); err != nil {
		return nil, err
	}
	_, tree = tree.Split(source.ProtocolsDir)
	tree["go.mod"] = []byte(moduleFile)
	version := tree.Digest()
	return &worker{
		tree: tree, generated: generated,
		treePath: filepath.Join(home, "source-"+version),
		path:     filepath.Join(home, fmt.Sprintf("worker-%s-%s-%s-%s", runtime.GOOS, runtime.GOARCH, version, generated.Digest())),
	}, nil
}

func (w *worker) build(ctx context.Context) error {
	if _, err := exec.LookPath("go"); err != nil {
		return errors.New("your own protocols are compiled with Go, which is not on the PATH; install Go 1.26 or later")
	}
	home := filepath.Dir(w.path)
	if err := os.MkdirAll(home, 0o755); err != nil {
		return err
	}
	work, err := os.MkdirTemp(home, "partial-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	if err := w.unpack(filepath.Join(work, "tree")); err != nil {
		return fmt.Errorf("unpacking the simulator's source: %w", err)
	}
	overlay, err := w.writeOverlay(work)
	if err != nil {
		return err
	}
	built := filepath.Join(work, "worker")
	build := exec.CommandContext(ctx, "go", "build", "-buildvcs=false", "-overlay", overlay, "-ldflags", "-s -w", "-o", built, "./sim/internal/worker")
	build.Dir, build.Env = w.treePath, append(os.Environ(), "GOWORK=off", "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
	if output, err := build.CombinedOutput(); err != nil {
		return explain(err, output)
	}
	defer cache.Trim(home, keptBytes, grace)
	return os.Rename(built, w.path)
}

var placeInCode = regexp.MustCompile(`(?m)^\S.*:\d+(:\d+)?: `)

// explain blames Hopsmith for an error in the code, and not for one of the machine, such as a full disk.
func explain(err error, output []byte) error {
	if placeInCode.Match(output) {
		return fmt.Errorf("go build refuses the code that was generated from an accepted definition. "+
			"This is Hopsmith's fault, not yours; please report it, with the definition:\n%s", output)
	}
	return fmt.Errorf("go build cannot run here: %w\n%s", err, output)
}

func (w *worker) unpack(partial string) error {
	if cache.Use(w.treePath) {
		return nil
	}
	if err := write(partial, w.tree); err != nil {
		return err
	}
	// Another process may have got there first.
	if err := os.Rename(partial, w.treePath); err != nil && !cache.Use(w.treePath) {
		return err
	}
	return nil
}

func (w *worker) writeOverlay(work string) (string, error) {
	replace := map[string]string{}
	for name := range w.generated {
		replace[filepath.Join(w.treePath, name)] = filepath.Join(work, name)
	}
	overlay, err := json.Marshal(map[string]any{"Replace": replace})
	path := filepath.Join(work, "overlay.json")
	return path, errors.Join(err, write(work, w.generated), os.WriteFile(path, overlay, 0o644))
}

func write(dir string, files source.Files) error {
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, text, 0o644)); err != nil {
			return err
		}
	}
	return nil
}
