package numeric

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestCloseToTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		x := math.Exp(random.Float64()*60 - 30)
		y := random.Float64()*12 - 6
		for name, pair := range map[string][2]float64{
			"Log":       {Log(x), math.Log(x)},
			"Log10":     {Log10(x), math.Log10(x)},
			"Exp":       {Exp(y), math.Exp(y)},
			"Pow10":     {Pow10(y), math.Pow(10, y)},
			"whole Pow": {Pow(x, math.Round(2*y)), math.Pow(x, math.Round(2*y))},
			"Pow":       {Pow(x, y), math.Pow(x, y)},
		} {
			if math.Abs(pair[0]-pair[1]) > 1e-12*math.Abs(pair[1]) {
				t.Fatalf("%s with x=%g, y=%g is %g, want %g", name, x, y, pair[0], pair[1])
			}
		}
	}
}
