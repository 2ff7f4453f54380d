// Package source makes digests of the code that determines a run.
package source

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
)

// Files are source files, by their slash-separated paths in a checkout.
type Files map[string][]byte

// Read takes the files at and below some paths of a checkout, but for tests.
func Read(checkout fs.FS, paths ...string) (Files, error) {
	files := Files{}
	for _, root := range paths {
		err := fs.WalkDir(checkout, root, func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
			case path.Base(name) == "testdata":
				return fs.SkipDir
			case !entry.IsDir() && !strings.HasSuffix(name, "_test.go"):
				files[name], err = fs.ReadFile(checkout, name)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// Split separates the files below dir from the rest.
func (files Files) Split(dir string) (below, rest Files) {
	below, rest = Files{}, Files{}
	for name, text := range files {
		if strings.HasPrefix(name, dir+"/") {
			below[name] = text
		} else {
			rest[name] = text
		}
	}
	return below, rest
}

// Digest changes with any name or byte.
func (files Files) Digest() string {
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		hash.Write(fmt.Appendln(nil, name, len(files[name])))
		hash.Write(files[name])
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}
