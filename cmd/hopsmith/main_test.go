package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"hopsmith": main}) }

func TestCommandLine(t *testing.T) {
	root, rootError := filepath.Abs("../..")
	cache, cacheError := os.UserCacheDir()
	if err := errors.Join(rootError, cacheError); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("CHECKOUT", root)
			env.Setenv("HOPSMITH_CACHE", cmp.Or(os.Getenv("HOPSMITH_CACHE"), filepath.Join(cache, "hopsmith")))
			// Building a user's protocols needs Go's build cache, which is under the real home, but no module and no network.
			env.Setenv("GOMODCACHE", filepath.Join(env.WorkDir, ".modules"))
			env.Setenv("GOPROXY", "off")
			settings, err := exec.CommandContext(t.Context(), "go", "env", "-json", "GOCACHE", "GOFLAGS", "GOTOOLCHAIN").Output()
			var values map[string]string
			err = errors.Join(err, json.Unmarshal(settings, &values))
			for name, value := range values {
				env.Setenv(name, value)
			}
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status},
	})
}

// status N COMMAND… runs a command that must exit with status N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if exit := new(exec.ExitError); errors.As(ts.Exec(args[1], args[2:]...), &exit) {
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] || strings.Contains(ts.ReadFile("stderr"), "goroutine ") {
		ts.Fatalf("the exit status is %d, want %s and no panic", got, args[0])
	}
}

func TestEveryVerbsHelpHasAnExample(t *testing.T) {
	for _, v := range verbs {
		if help, err := dispatch(t.Context(), []string{v.name, "--help"}); err != nil || !strings.Contains(help, "Example:\n  hopsmith "+v.name) {
			t.Errorf("%s: %v\n%s", v.name, err, help)
		}
	}
}
