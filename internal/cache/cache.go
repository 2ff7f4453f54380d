// Package cache says where built programs are kept.
package cache

import (
	"fmt"
	"os"
	"path/filepath"
)

// Dir may be deleted at any time.
func Dir() string {
	if dir := os.Getenv("HOPSMITH_CACHE"); dir != "" {
		return dir
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return filepath.Join(os.TempDir(), fmt.Sprintf("hopsmith-%d", os.Getuid()))
	}
	return filepath.Join(dir, "hopsmith")
}
