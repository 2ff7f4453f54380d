// Package formula holds the papers' analytical results. Lengths are in metres.
package formula

import (
	"math"
	"math/rand/v2"
)

// DLBA is a setting of the theorems of Cheng, Wu and Yu.
type DLBA struct {
	// Weak is T_D, the length at which a link asks for help.
	Range, Weak float64
	Nodes, Area float64
	// Triggers is α, the packets that ask for help on one link.
	Triggers float64
}

// HelperArea is Theorem 3: the most area in which a helper can be.
func (d DLBA) HelperArea() float64 {
	return 2*d.Range*d.Range*math.Acos(d.Weak/(2*d.Range)) - d.Weak*math.Sqrt(d.Range*d.Range-d.Weak*d.Weak/4)
}

// Messages is Theorem 4: a bound on the expected messages of one activation.
func (d DLBA) Messages() float64 { return (d.HelperArea()*d.Nodes/d.Area + 1) * d.Triggers }

// BreakEven is Theorem 5: the share of activations that must save a link for DLBA to pay.
func (d DLBA) BreakEven() float64 { return d.Messages() / d.Nodes }

// QualityBound is Theorem 6: the longest two new links that are safer than the one that they replace.
func (d DLBA) QualityBound() float64 { return d.Range * (1 - math.Sqrt(1-d.Weak/d.Range)) }

// FirstAdjacency is P[1] of Gui and Mohapatra in closed form.
func FirstAdjacency() float64 { return 1 - 3*math.Sqrt(3)/(4*math.Pi) }

// Adjacency estimates their P[n]: the chance that n+1 random hops end within one hop of the start.
func Adjacency(n, walks int) float64 {
	random, near := rand.New(rand.NewPCG(1, uint64(n))), 0
	for range walks {
		var x, y float64
		for range n + 1 {
			length := math.Sqrt(random.Float64())
			sin, cos := math.Sincos(2 * math.Pi * random.Float64())
			x, y = x+length*cos, y+length*sin
		}
		if x*x+y*y < 1 {
			near++
		}
	}
	return float64(near) / float64(walks)
}

// Cost is what one repair or shortening takes, by §4 of Liu and Lin. Delay is in hop times.
type Cost struct{ Messages, Delay float64 }

// RBR is a setting of their analysis.
type RBR struct {
	// Hops is H, the mean length of a route, and Routes is ψ, the routes that one break affects.
	Nodes, Hops, Routes float64
}

func (r RBR) errorHops() float64 { return (r.Hops - 1) / 2 }

// Rediscovery is AODV's answer to a break.
func (r RBR) Rediscovery() Cost {
	return Cost{r.Routes * (r.errorHops() + r.Nodes + r.Hops), r.errorHops() + 2*r.Hops}
}

// LocalRepair is AODV's with local repair.
func (r RBR) LocalRepair() Cost { return Cost{r.Routes * (r.errorHops() + r.Nodes + r.Hops/2), r.Hops} }

// PassiveProbe is RBR's: a request, a reply and an acknowledgement.
func (RBR) PassiveProbe() Cost { return Cost{3, 3} }

// GratuitousReply is how DSR shortens a route.
func (r RBR) GratuitousReply() Cost { return Cost{r.Hops / 2, r.Hops / 2} }

// ActiveProbe is how RBR does: a request and a reply.
func (RBR) ActiveProbe() Cost { return Cost{2, 2} }
