//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestACampaignSurvivesSignalsAndAFailedWrite(t *testing.T) {
	dir := t.TempDir()
	args := []string{"run", "agreement", "--seeds", "30", "--jobs", "1", "--json"}
	campaign := func(prefix ...string) *exec.Cmd {
		words := append(append(append(prefix, "hopsmith"), args...), "--out", dir)
		return exec.CommandContext(t.Context(), words[0], words[1:]...)
	}
	stored := func() int {
		runs, _ := filepath.Glob(filepath.Join(dir, "runs", "*.json"))
		return len(runs)
	}
	for _, signal := range []os.Signal{syscall.SIGKILL, os.Interrupt} {
		before, run := stored(), campaign()
		if err := run.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); stored() < before+2 && time.Now().Before(deadline); {
			time.Sleep(time.Millisecond)
		}
		if err := run.Process.Signal(signal); err != nil || run.Wait() == nil || stored() < before+2 {
			t.Fatalf("%v did not stop it with its runs kept: %v", signal, err)
		}
	}
	// A limit on the size of files cuts a write short, as a full disk does.
	before := stored()
	output, err := campaign("sh", "-c", `trap "" XFSZ; ulimit -f 1; exec "$@"`, "sh").CombinedOutput()
	if err == nil || !bytes.Contains(output, []byte("file too large")) || stored() != before {
		t.Fatalf("%v, with %d runs after %d:\n%s", err, stored(), before, output)
	}
	resumed, resumeError := campaign().Output()
	unbroken, err := exec.CommandContext(t.Context(), "hopsmith", args...).Output()
	if resumeError != nil || err != nil || !bytes.Equal(resumed, unbroken) {
		t.Errorf("the resumed campaign differs: %v, %v", resumeError, err)
	}
}
