package harness

import (
	"math"
	"testing"
	"time"

	"github.com/hopsmith/hopsmith/sim"
)

// frameCost is in nanoseconds.
func frameCost(b *testing.B, scenario, protocol string) float64 {
	b.Helper()
	s, start := load(b, scenario, "protocols="+protocol, "seeds=1"), time.Now()
	frames := succeeded(b)(Run(b.Context(), s, Go, Options{})).Results[0].Frames
	return float64(time.Since(start)) / float64(frames)
}

// BenchmarkFrame gives each protocol's cost for a frame against aodv's. The two
// take turns, and the best time of each counts, since other work only ever adds to it.
func BenchmarkFrame(b *testing.B) {
	const rounds = 3
	for _, scenario := range []string{"strip-50", "field-100"} {
		for _, protocol := range sim.Protocols() {
			b.Run(scenario+"/"+protocol.Name, func(b *testing.B) {
				baseline, cost := math.Inf(1), math.Inf(1)
				for b.Loop() {
					for range rounds {
						baseline, cost = min(baseline, frameCost(b, scenario, "aodv")), min(cost, frameCost(b, scenario, protocol.Name))
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(cost, "ns/frame")
				b.ReportMetric(cost/baseline, "×aodv")
			})
		}
	}
}
