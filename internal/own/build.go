// Package own lets an installed program take a user's own protocols.
package own

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/hopsmith/hopsmith"
	"github.com/hopsmith/hopsmith/gen"
	"github.com/hopsmith/hopsmith/internal/cache"
)

// keptFor is how long an unused program stays in the cache. Every edit makes a new one.
const keptFor = 7 * 24 * time.Hour

// Build returns the path of a hopsmith that has the protocols in dir beside the bundled ones.
// It compiles this program's own source, with newly generated files laid over it.
func Build(ctx context.Context, dir, linkFlags string) (string, error) {
	generated, err := gen.Generate(gen.Definitions{Bundled: hopsmith.Definitions(), Own: dir})
	if err != nil {
		return "", err
	}
	home, err := filepath.Abs(filepath.Join(cache.Dir(), "own"))
	if err != nil {
		return "", err
	}
	tree, err := unpack(home)
	if err != nil {
		return "", fmt.Errorf("unpacking Hopsmith's source: %w", err)
	}
	program := filepath.Join(home, "hopsmith-"+digest(generated, tree, linkFlags))
	if os.Chtimes(program, time.Time{}, time.Now()) == nil {
		return program, nil
	}
	if _, err := exec.LookPath("go"); err != nil {
		return "", errors.New("your own protocols are compiled with Go, which is not on the PATH; install Go 1.26 or later")
	}
	prune(home)
	return program, compile(ctx, tree, generated, linkFlags, program)
}

func digest(files gen.Files, more ...string) string {
	hash := sha256.New()
	hash.Write(fmt.Appendln(nil, more))
	for _, name := range slices.Sorted(maps.Keys(files)) {
		hash.Write(fmt.Appendln(nil, name, len(files[name])))
		hash.Write(files[name])
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:12])
}

// unpack returns a folder that never changes, so that Go's build cache serves every later edit.
func unpack(home string) (string, error) {
	files := gen.Files{}
	err := fs.WalkDir(hopsmith.Source(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name], err = fs.ReadFile(hopsmith.Source(), name)
		}
		return err
	})
	tree := filepath.Join(home, "source-"+digest(files))
	if err != nil || isFolder(tree) {
		return tree, err
	}
	if err := os.MkdirAll(home, 0o755); err != nil {
		return "", err
	}
	partial, err := os.MkdirTemp(home, "partial-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(partial)
	if err := os.CopyFS(partial, hopsmith.Source()); err != nil {
		return "", err
	}
	// Another process may have got there first.
	if err := os.Rename(partial, tree); err != nil && !isFolder(tree) {
		return "", err
	}
	return tree, nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func prune(home string) {
	entries, _ := os.ReadDir(home)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && !entry.IsDir() && time.Since(info.ModTime()) > keptFor {
			// A program that stays does no harm.
			_ = os.Remove(filepath.Join(home, entry.Name()))
		}
	}
}

func compile(ctx context.Context, tree string, generated gen.Files, linkFlags, program string) error {
	work, err := os.MkdirTemp(filepath.Dir(program), "partial-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	replace := map[string]string{}
	for name, text := range generated {
		path := filepath.Join(work, fmt.Sprint(len(replace)))
		replace[filepath.Join(tree, name)], err = path, errors.Join(err, os.WriteFile(path, text, 0o644))
	}
	overlay, encodingError := json.Marshal(map[string]any{"Replace": replace})
	overlayPath, built := filepath.Join(work, "overlay.json"), filepath.Join(work, "hopsmith")
	if err := errors.Join(err, encodingError, os.WriteFile(overlayPath, overlay, 0o644)); err != nil {
		return err
	}
	build := exec.CommandContext(ctx, "go", "build", "-buildvcs=false", "-overlay", overlayPath, "-ldflags", "-s -w "+linkFlags, "-o", built, "./cmd/hopsmith")
	build.Dir, build.Env = tree, append(os.Environ(), "GOWORK=off")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("compiling your protocols: %w\n%s", err, output)
	}
	return os.Rename(built, program)
}
