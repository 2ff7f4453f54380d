//go:build full

package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// The script holds the Go back end to the right figures, and this holds ns-3 to Go's.
func TestFullBothBackEndsGiveTheSameAccount(t *testing.T) {
	dir := t.TempDir()
	archive, err := txtar.ParseFile("testdata/account.txtar")
	if err == nil {
		err = txtar.Write(archive, dir)
	}
	if err != nil {
		t.Fatal(err)
	}
	expect := func(want, setting string, args ...string) {
		command := exec.CommandContext(t.Context(), "hopsmith", append(args, "pair.toml", "--from", "odd", "--set", "params.odd."+setting)...)
		command.Dir = dir
		if output, err := command.CombinedOutput(); !strings.Contains(string(output), want) {
			t.Errorf("with %s, want %q in:\n%s\n(%v)", setting, want, output, err)
		}
	}
	for _, setting := range strings.Fields("keep=0 keep=1 keep=2 keep=3 keep=4 keep=5 keep=6 keep=7 forward_to=167772170 send_to=5") {
		expect("Verdict: agree", setting, "validate", "--exact")
	}
	for setting, fault := range map[string]string{
		"send_to=0":            "a message was sent to address 0",
		"forward_to=0":         "a packet was forwarded to address 0",
		"send_to=167772162":    "a message was sent to the node's own address",
		"send_to=3758096385":   "a message was sent to a group address",
		"forward_to=184549375": "a packet was forwarded to a group address",
	} {
		expect(fault, setting, "run", "--backend", "ns3")
	}
}
