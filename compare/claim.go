package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hopsmith/hopsmith/compare/internal/papers"
	"github.com/hopsmith/hopsmith/compare/internal/stats"
)

// The verdicts on a claim.
const (
	reproduced    = "reproduced"
	sameDirection = "same direction"
	notReproduced = "not reproduced"
)

// tolerance is how far our mean may be from a paper's figure, as a share of that.
const tolerance = 0.25

// claimRule goes with every table of claims.
const claimRule = "Ours is the mean over the seeds, paired by seed, with its 95% interval. A claim is reproduced if the whole interval " +
	"lies on the paper's side of zero and the mean is within a quarter of the paper's figure, where it gives one. If only the " +
	"first holds, it has the same direction. A claim of little change is reproduced if the whole interval lies within its bound."

// finding is our figure for a claim.
type finding struct {
	papers.Claim
	metric          metric
	unit            string
	mean, halfWidth float64
}

// isAbsolute says that a change is given in the metric's own unit, and not as a percentage.
func (m metric) isAbsolute() bool { return m.key == delivery.key || m.key == hops.key }

func findGroup(groups []*group, protocol, point string) *group {
	i := slices.IndexFunc(groups, func(g *group) bool { return g.protocol == protocol && g.point.String() == point })
	if i < 0 {
		return &group{}
	}
	return groups[i]
}

func examine(claim papers.Claim, groups []*group) finding {
	m := allMetrics[slices.IndexFunc(allMetrics, func(m metric) bool { return m.key == claim.Metric })]
	ours := findGroup(groups, claim.Protocol, claim.At)
	f, sample, scale := finding{Claim: claim, metric: m, unit: m.unit}, ours.sample(m), 1.0
	if claim.Against != "" {
		var differences, references []float64
		for _, twin := range findGroup(groups, claim.Against, cmp.Or(claim.AgainstAt, claim.At)).runs {
			for _, run := range ours.runs {
				if difference := m.of(run) - m.of(twin); run.Seed == twin.Seed && !math.IsNaN(difference) {
					differences, references = append(differences, difference), append(references, m.of(twin))
				}
			}
		}
		sample, f.unit = stats.Of(differences), strings.Replace(m.unit, "%", "points", 1)
		if !m.isAbsolute() {
			scale, f.unit = 100/stats.Of(references).Mean, "%"
		}
	}
	f.mean, f.halfWidth = scale*sample.Mean, scale*sample.HalfWidth(0.95)
	return f
}

// verdict is notReproduced if the mean or the interval is undefined.
func (f finding) verdict() string {
	if f.Within > 0 {
		if math.Abs(f.mean)+f.halfWidth <= f.Within {
			return reproduced
		}
		return notReproduced
	}
	sign, isNear := f.Sign, true
	if len(f.Paper) > 0 {
		nearest := min(max(f.mean, slices.Min(f.Paper)), slices.Max(f.Paper))
		sign, isNear = math.Copysign(1, f.Paper[0]), math.Abs(f.mean-nearest) <= tolerance*math.Abs(nearest)
	}
	switch isClear := sign*f.mean > f.halfWidth; {
	case isClear && isNear:
		return reproduced
	case isClear && f.Against != "":
		return sameDirection
	}
	return notReproduced
}

func (f finding) row(study string) []string {
	subject, signed := f.Protocol, "%"
	if f.Against != "" {
		subject, signed = subject+" against "+cmp.Or(f.AgainstAt, f.Against), "%+"
	}
	theirs := map[float64]string{1: "higher", -1: "lower", 0: fmt.Sprintf("within %g %s", f.Within, f.unit)}[f.Sign]
	if len(f.Paper) > 0 {
		var figures []string
		for _, figure := range f.Paper {
			figures = append(figures, fmt.Sprintf(signed+"g", figure))
		}
		theirs = strings.Join(figures, " to ") + " " + f.unit
	}
	ours := fmt.Sprintf(signed+".2f ± %.2f %s", f.mean, f.halfWidth, f.unit)
	if math.IsNaN(f.mean + f.halfWidth) {
		ours = "too few runs"
	}
	brief := strings.NewReplacer("params.dlba.", "", "params.lant.", "", "params.shortcut.", "", "mobility.", "", "traffic.", "")
	return []string{study, brief.Replace(f.At), brief.Replace(subject), f.metric.label, theirs, ours, f.verdict()}
}
