package cache

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Use reports whether the cache has a file or a folder, and notes that it is in use.
func Use(path string) bool {
	// A cache that cannot be written to still serves.
	_ = os.Chtimes(path, time.Time{}, time.Now())
	_, err := os.Stat(path)
	return err == nil
}

// folderLife is long, since a folder may be another process's build.
const folderLife = 7 * 24 * time.Hour

// Trim keeps the files of dir that were used last, up to a number of bytes, and
// all that were used within grace. Folders go when they have long been unused.
func Trim(dir string, bytes int64, grace time.Duration) {
	// What cannot be read or removed stays, and does no harm.
	entries, _ := os.ReadDir(dir)
	var found []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			found = append(found, info)
		}
	}
	slices.SortFunc(found, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, info := range found {
		unused := time.Since(info.ModTime())
		isSpare := unused > folderLife
		if !info.IsDir() {
			bytes -= info.Size()
			isSpare = bytes < 0 && unused > grace
		}
		if isSpare {
			os.RemoveAll(filepath.Join(dir, info.Name()))
		}
	}
}
