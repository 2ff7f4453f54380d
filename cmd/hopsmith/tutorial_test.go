//go:build full

package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestFullTheTutorialsCommandsWork(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	dir, all := t.TempDir(), ""
	for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllSubmatch(page, -1) {
		shell := exec.CommandContext(t.Context(), "bash", "-euc", string(block[1]))
		shell.Dir = dir
		var complaints strings.Builder
		shell.Stderr = &complaints
		output, err := shell.Output()
		if all += string(output); err != nil {
			t.Fatalf("%s%v\n%s%s", block[1], err, output, &complaints)
		}
	}
	if t.Log(all); !strings.Contains(all, "Verdict: agree") {
		t.Error("the tutorial does not end with a validated protocol")
	}
}
