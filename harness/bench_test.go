package harness

import (
	"slices"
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

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// BenchmarkFrame gives each protocol's cost for a frame against aodv's. A machine's
// speed drifts, so the two take turns, and the median of the rounds' ratios counts.
func BenchmarkFrame(b *testing.B) {
	const rounds = 7
	for _, scenario := range []string{"strip-50", "field-100"} {
		for _, protocol := range sim.Protocols() {
			b.Run(scenario+"/"+protocol.Name, func(b *testing.B) {
				var costs, ratios []float64
				for b.Loop() {
					for range rounds {
						baseline, cost := frameCost(b, scenario, "aodv"), frameCost(b, scenario, protocol.Name)
						costs, ratios = append(costs, cost), append(ratios, cost/baseline)
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(median(costs), "ns/frame")
				b.ReportMetric(median(ratios), "×aodv")
			})
		}
	}
}
