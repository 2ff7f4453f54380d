package cache

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestTrimKeepsWhatWasUsedLast(t *testing.T) {
	dir := t.TempDir()
	for name, age := range map[string]time.Duration{"a": 1, "b": 2, "c": 3, "d": 4, "used": 5, "recent/": 9, "stale/": 999} {
		path := filepath.Join(dir, name)
		var err error
		if strings.HasSuffix(name, "/") {
			err = os.Mkdir(path, 0o755)
		} else {
			err = os.WriteFile(path, make([]byte, 100), 0o644)
		}
		if err := errors.Join(err, os.Chtimes(path, time.Time{}, time.Now().Add(-age*time.Hour))); err != nil {
			t.Fatal(err)
		}
	}
	if !Use(filepath.Join(dir, "used")) || Use(filepath.Join(dir, "absent")) {
		t.Error("Use does not tell what is there")
	}
	for _, step := range []struct {
		bytes int64
		grace time.Duration
		want  string
	}{{350, 0, "a b recent used"}, {0, 90 * time.Minute, "a recent used"}} {
		Trim(dir, step.bytes, step.grace)
		left, _ := filepath.Glob(filepath.Join(dir, "*"))
		if got := strings.ReplaceAll(strings.Join(left, " "), dir+string(filepath.Separator), ""); got != step.want {
			t.Errorf("%+v leaves %s", step, got)
		}
	}
}
