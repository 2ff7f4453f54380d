package traffic

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/hopsmith/hopsmith/internal/input"
	"github.com/hopsmith/hopsmith/internal/world"
)

var flows = []world.Flow{
	{Source: 1, Dest: 2, Size: 512, Interval: 4 * time.Second, Jitter: true, Start: 1500 * time.Millisecond, Stop: world.Never, MaxPackets: 10000},
	{Source: 7, Dest: 1, Size: 64, Interval: 250 * time.Millisecond, Start: time.Second, Stop: 3 * time.Second, MaxPackets: 5},
}

var text = string(FormatNS2(flows))

func TestWrittenFlowsReadBackInEitherOrder(t *testing.T) {
	lines := strings.Split(text, "\n")
	slices.Reverse(lines)
	for _, written := range []string{text, strings.Join(lines, "\n")} {
		got, err := parse("f", written)
		slices.SortFunc(got, func(a, b world.Flow) int { return a.Source - b.Source })
		if difference := cmp.Diff(flows, got, cmpopts.IgnoreFields(world.Flow{}, "Place")); err != nil || difference != "" {
			t.Errorf("%v\n%s", err, difference)
		}
	}
}

func TestMistakesNameTheLine(t *testing.T) {
	for _, c := range [][3]string{
		{"udp_(1) [new Agent/UDP]", "udp_(1) [new Agent/TCP/Reno]", "f:13: udp_(1) is a TCP flow"},
		{"set udp_(0)", "set tcp_(5) [$ns_ create-connection TCP $node_(1) TCPSink $node_(2) 0]\nset udp_(0)", "f:1: tcp_(5) is a TCP flow"},
		{"cbr_(0) [new Application/Traffic/CBR]", "cbr_(0) [new Application/Traffic/Pareto]", "f:5: cbr_(0) is an application/traffic/pareto"},
		{"packetSize_ 512", "packetSize_ 9000", "f:6: packetsize_ is 9000, but must be from 1 to"},
		{"interval_ 4.000000000", "interval_ 0", "f:7: interval_ is 0"},
		{"random_ 1", "rate_ 1", "f:8: the CBR option rate_ is not supported"},
		{"$ns_ connect $udp_(0) $null_(0)", "", "f:5: cbr_(0) needs an agent"},
		{"connect $udp_(0)", "connect $udp_(9)", "f:11: $udp_(9) is not declared"},
		{"set null_(1)", "set null_(0)", "f:15: null_(0) is already declared on line 3"},
		{"$node_(7)", "$node_(1)", "sends from node 1 to itself"},
		{`$ns_ at 1.500000000 "$cbr_(0) start"`, "", "f:5: cbr_(0) never starts"},
		{text, "# empty", "f: the file declares no CBR flow"},
	} {
		if _, err := parse("f", strings.Replace(text, c[0], c[1], 1)); !input.IsMistake(err) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %q: got %v, want %q", c[1], err, c[2])
		}
	}
}

func TestRandomFlowsJoinEveryPairAtMostOnce(t *testing.T) {
	pairs := map[[2]int]bool{}
	for _, flow := range (Random{}).Draw(1, Pairing{Nodes{0, 5}, Nodes{0, 5}, 20}) {
		pairs[[2]int{flow.Source, flow.Dest}] = flow.Source != flow.Dest
	}
	for pair, distinct := range pairs {
		if !distinct || len(pairs) != 20 {
			t.Fatalf("%d pairs, among them %v", len(pairs), pair)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(text)
	f.Fuzz(func(t *testing.T, text string) {
		got, err := parse("f", text)
		if err != nil && !input.IsMistake(err) || slices.ContainsFunc(got, func(f world.Flow) bool { return f.Interval <= 0 || f.Source == f.Dest }) {
			t.Fatal(got, err)
		}
	})
}
