package compare

import (
	"fmt"
	"math"
	"slices"

	"github.com/hopsmith/hopsmith/compare/internal/stats"
	"github.com/hopsmith/hopsmith/harness"
)

const (
	// confidence makes the check two one-sided tests, each at the 5% level.
	confidence = 0.90
	// minSeeds guards against a few pairs that match by luck, and so have a tiny spread.
	minSeeds = 5
)

// margin is how far Go may be from ns-3: the wider of a share of ns-3's mean and an amount.
type margin struct {
	metric
	share, amount float64
}

var margins = []margin{
	{metric: delivery, amount: 1.5},
	{metric: hops, share: 0.05},
	{metric: medianDelay, share: 0.15},
	// A protocol that rarely floods has a tiny, noisy overhead.
	{metric: overhead, share: 0.15, amount: 0.05},
	{metric: energyUsed, share: 0.05},
}

// Paired compares one metric over the seeds for which both simulators have it.
type Paired struct {
	Metric string  `json:"metric"`
	Unit   string  `json:"unit"`
	Seeds  int     `json:"seeds"`
	Go     float64 `json:"go"`
	NS3    float64 `json:"ns3"`
	// Low and High are the 90% interval of Go less ns-3.
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
	Margin float64 `json:"margin"`
	// SeedsToSettle is set for an inconclusive check, if any practical number would do.
	SeedsToSettle int `json:"seeds_to_settle,omitempty"`
}

func judgeRadio(inGo, inNS3 []*harness.Result) []Check {
	bySeed := map[int]*harness.Result{}
	for _, run := range inNS3 {
		bySeed[run.Seed] = run
	}
	applicable := margins
	if !slices.ContainsFunc(inGo, func(run *harness.Result) bool { return run.Energy != nil }) {
		applicable = slices.DeleteFunc(slices.Clone(margins), func(m margin) bool { return m.key == energyUsed.key })
	}
	checks := make([]Check, len(applicable))
	for i, m := range applicable {
		var references, differences []float64
		delivered := 0
		for _, run := range inGo {
			if twin := bySeed[run.Seed]; twin != nil && !math.IsNaN(m.of(run)-m.of(twin)) {
				references, differences = append(references, m.of(twin)), append(differences, m.of(run)-m.of(twin))
				delivered += run.Delivered + twin.Delivered
			}
		}
		checks[i] = Check{Name: "802.11b " + m.label, Verdict: Inconclusive}
		switch {
		case delivered == 0:
			checks[i].Note = "no packet was delivered"
		case len(differences) < 2:
			checks[i].Note = fmt.Sprintf("needs at least %d seeds", minSeeds)
		default:
			checks[i].decide(m, stats.Of(references).Mean, stats.Of(differences))
		}
	}
	return checks
}

func (c *Check) decide(m margin, reference float64, difference stats.Sample) {
	half := difference.HalfWidth(confidence)
	p := &Paired{
		Metric: m.label, Unit: m.unit, Seeds: difference.N,
		Go: reference + difference.Mean, NS3: reference,
		Low: difference.Mean - half, High: difference.Mean + half,
		Margin: max(m.share*reference, m.amount),
	}
	c.Paired = p
	switch enough := p.Seeds >= minSeeds; {
	case enough && p.Low >= -p.Margin && p.High <= p.Margin:
		c.Verdict = Agree
	case enough && (p.Low > p.Margin || p.High < -p.Margin):
		c.Verdict = Disagree
	default:
		c.Note = "the difference is too near the margin for more seeds to settle"
		if seeds := difference.SeedsToSettle(p.Margin, confidence); seeds > 0 {
			p.SeedsToSettle = max(seeds, minSeeds)
			c.Note = fmt.Sprintf("about %d seeds would settle it", p.SeedsToSettle)
		}
	}
}
