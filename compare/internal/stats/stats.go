// Package stats has the intervals and the equivalence test behind the verdicts.
package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Sample sums up some measurements.
type Sample struct {
	N        int
	Mean, SD float64
}

// Of leaves out the values that are NaN. The mean of none, and the deviation of one, are NaN.
func Of(values []float64) Sample {
	var defined []float64
	for _, value := range values {
		if !math.IsNaN(value) {
			defined = append(defined, value)
		}
	}
	mean, sd := stat.MeanStdDev(defined, nil)
	return Sample{N: len(defined), Mean: mean, SD: sd}
}

// HalfWidth is that of Student's interval for the mean, or NaN with fewer than two values.
func (s Sample) HalfWidth(confidence float64) float64 {
	if s.N < 2 {
		return math.NaN()
	}
	t := distuv.StudentsT{Sigma: 1, Nu: float64(s.N - 1)}.Quantile((1 + confidence) / 2)
	return t * s.SD / math.Sqrt(float64(s.N))
}

// MostSeeds is the most that SeedsToSettle will suggest.
const MostSeeds = 10_000

// SeedsToSettle is the sample size at which the interval would clear ±margin,
// on the side where the mean now is, four times in five. It is 0 if that is
// unknown or above MostSeeds.
func (s Sample) SeedsToSettle(margin, confidence float64) int {
	room := math.Abs(margin - math.Abs(s.Mean))
	power := distuv.UnitNormal.Quantile(0.8)
	for n := max(s.N+1, 2); n <= MostSeeds; n += 1 + n/20 {
		larger := Sample{N: n, Mean: s.Mean, SD: s.SD}
		if larger.HalfWidth(confidence)+power*s.SD/math.Sqrt(float64(n)) <= room {
			return n
		}
	}
	return 0
}
