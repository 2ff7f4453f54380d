package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hopsmith/hopsmith/compare/internal/stats"
	"github.com/hopsmith/hopsmith/harness"
)

const (
	// oneLook is the confidence that makes a single look two one-sided tests, each at the 5% level.
	oneLook = 0.90
	// minSeeds guards against a few pairs that match by luck, and so have a tiny spread.
	minSeeds = 5
	// releasedRadio names the check if the runs do not name their radio.
	releasedRadio = "802.11b"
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
	// Low and High are the interval of Go less ns-3. Its Confidence is 0.9, or more in a study from [Settle].
	Low        float64 `json:"low"`
	High       float64 `json:"high"`
	Confidence float64 `json:"confidence"`
	Margin     float64 `json:"margin"`
	// SeedsForEvenOdds would settle an inconclusive check one time in two, and SeedsToSettle
	// four times in five. Each counts the seeds so far, and is 0 if no practical number would do.
	SeedsForEvenOdds int `json:"seeds_for_even_odds,omitempty"`
	SeedsToSettle    int `json:"seeds_to_settle,omitempty"`
}

func judgeRadio(inGo, inNS3 []*harness.Result, confidence float64) []Check {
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
		checks[i] = Check{Name: cmp.Or(inGo[0].Radio, releasedRadio) + " " + m.label, Verdict: Inconclusive}
		switch {
		case delivered == 0:
			checks[i].Note = nothingDelivered
		case len(differences) < 2:
			checks[i].Note = fmt.Sprintf("needs at least %d seeds", minSeeds)
		default:
			checks[i].decide(m, stats.Of(references).Mean, stats.Of(differences), confidence)
			if m.key == overhead.key && checks[i].Verdict == Inconclusive {
				checks[i].Note += starvationAdvice(slices.Concat(inGo, inNS3))
			}
		}
	}
	return checks
}

func (c *Check) decide(m margin, reference float64, difference stats.Sample, confidence float64) {
	half := difference.HalfWidth(confidence)
	p := &Paired{
		Metric: m.label, Unit: m.unit, Seeds: difference.N,
		Go: reference + difference.Mean, NS3: reference,
		Low: difference.Mean - half, High: difference.Mean + half, Confidence: confidence,
		Margin: max(m.share*reference, m.amount),
	}
	c.Paired = p
	switch place, enough := difference.Against(p.Margin, confidence), p.Seeds >= minSeeds; {
	case enough && place == stats.Inside:
		c.Verdict = Agree
	case enough && place == stats.Outside:
		c.Verdict = Disagree
	default:
		forecast := difference.Forecast(p.Margin, confidence)
		p.SeedsForEvenOdds, p.SeedsToSettle = forecast.SeedsFor(0.5, minSeeds), forecast.SeedsFor(0.8, minSeeds)
		c.Note = p.outlook()
	}
}

// outlook says how many seeds an inconclusive check needs.
func (p *Paired) outlook() string {
	even, most := grouped(p.SeedsForEvenOdds), grouped(stats.MostSeeds)
	switch {
	case p.Seeds < minSeeds:
		return fmt.Sprintf("needs at least %d seeds; too few yet to tell how many", minSeeds)
	case p.SeedsForEvenOdds == 0:
		return fmt.Sprintf("even %s seeds would probably not settle it", most)
	case p.SeedsToSettle == 0:
		return fmt.Sprintf("even odds that %s seeds settle it, but it may take over %s", even, most)
	}
	return fmt.Sprintf("even odds that %s seeds settle it; 4 in 5 that %s do", even, grouped(p.SeedsToSettle))
}
