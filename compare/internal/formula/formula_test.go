package formula

import (
	"math"
	"testing"
)

func TestThePapersOwnExamples(t *testing.T) {
	dlba := DLBA{Range: 250, Weak: 240, Nodes: 100, Area: 2200 * 600, Triggers: 1}
	rbr := RBR{Nodes: 100, Hops: 5, Routes: 2}
	for name, c := range map[string]struct{ got, want, within float64 }{
		"a link of no length has the whole disc": {DLBA{Range: 1}.HelperArea(), math.Pi, 1e-12},
		"Theorem 5's example":                    {dlba.BreakEven(), 0.0715, 0.00005},
		"Theorem 6's example":                    {dlba.QualityBound(), 200, 1e-9},
		"P[1]":                                   {FirstAdjacency(), 0.586, 0.001},
		// The paper's approximations drop half a hop of the route error.
		"ψ(3H + 2N)/2": {rbr.Rediscovery().Messages, 215, 1},
		"5H/2":         {rbr.Rediscovery().Delay, 12.5, 0.5},
		"ψ(H + N)":     {rbr.LocalRepair().Messages, 210, 1},
	} {
		if math.Abs(c.got-c.want) > c.within {
			t.Errorf("%s: got %g, want %g", name, c.got, c.want)
		}
	}
}

func TestRandomWalksGiveTable1(t *testing.T) {
	for i, want := range []float64{0.59, 0.46, 0.37, 0.31, 0.27, 0.24} {
		if got := Adjacency(i+1, 100_000); math.Abs(got-want) > 0.01 {
			t.Errorf("P[%d] is %.3f, want %.2f", i+1, got, want)
		}
	}
}
