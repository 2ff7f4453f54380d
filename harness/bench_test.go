package harness

import (
	"testing"

	"github.com/hopsmith/hopsmith/sim"
)

// BenchmarkFrame is for profiles, and gives each protocol's cost for a frame against aodv's.
func BenchmarkFrame(b *testing.B) {
	for _, name := range []string{"strip-50", "field-100"} {
		var baseline float64
		for _, protocol := range sim.Protocols() {
			b.Run(name+"/"+protocol.Name, func(b *testing.B) {
				s, frames := load(b, name, "protocols="+protocol.Name, "seeds=1"), 0
				for b.Loop() {
					frames += succeeded(b)(Run(b.Context(), s, Go, Options{})).Results[0].Frames
				}
				cost := float64(b.Elapsed()) / float64(frames)
				if b.ReportMetric(cost, "ns/frame"); protocol.Name == "aodv" {
					baseline = cost
				}
				if baseline > 0 {
					b.ReportMetric(cost/baseline, "×aodv")
				}
			})
		}
	}
}
