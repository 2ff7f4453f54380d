package harness

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestTsharkDecodesTheSamePacketsFromBothBackEnds(t *testing.T) {
	options := testOptions()
	options.Pcap = t.TempDir()
	s := load(t, "agreement", append(busy, "protocols=aodv,dsr", "radio.model=ideal")...)
	var study *Study
	for _, backend := range []Backend{Go, NS3} {
		study = succeeded(t)(Run(t.Context(), s, backend, options))
	}
	for i, fields := range [][]string{
		{"aodv.type", "aodv.dest_ip", "aodv.orig_ip", "aodv.hopcount", "aodv.dest_seqno", "aodv.unreach_dest_ip"},
		{"dsr.option.type", "dsr.option.rreq.address", "dsr.option.rrep.address", "dsr.option.err.unreachablenode", "dsr.option.srcrt.segsleft"},
	} {
		result, decoded := study.Results[i], map[Backend]string{}
		for _, backend := range []Backend{Go, NS3} {
			args := []string{"-n", "-r", filepath.Join(options.Pcap, result.Protocol+"-1-"+string(backend)+".pcap"), "-T", "fields"}
			for _, field := range append(fields, "frame.time_epoch", "ip.src", "ip.dst", "ip.ttl", "ip.len", "_ws.malformed") {
				args = append(args, "-e", field)
			}
			output, err := exec.CommandContext(t.Context(), "tshark", args...).Output()
			if decoded[backend] = "\n" + string(output); err != nil || strings.Contains(strings.ToLower(decoded[backend]), "malformed") {
				t.Fatalf("tshark on %s from %s: %v\n%.2000s", result.Protocol, backend, err, output)
			}
		}
		if decoded[Go] != decoded[NS3] {
			t.Errorf("%s differs:\n%.600s\n%.600s", result.Protocol, decoded[Go], decoded[NS3])
		}
		// Both protocols number these messages 1, 2 and 3.
		for kind, name := range map[string]string{"1": "RREQ", "2": "RREP", "3": "RERR"} {
			if got := strings.Count(decoded[Go], "\n"+kind+"\t") + strings.Count(decoded[Go], "\n"+kind+","); got == 0 || got != result.Control[name] {
				t.Errorf("%s: tshark sees %d of %d %s", result.Protocol, got, result.Control[name], name)
			}
		}
	}
}
