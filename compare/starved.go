package compare

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopsmith/hopsmith/compare/internal/stats"
	"github.com/hopsmith/hopsmith/harness"
)

const (
	// A run is starved if it delivers less than this share of what the median run does.
	starvedShare = 0.1
	// Starved runs are worth a note if they raise the mean overhead by this factor.
	notableRise = 1.1
	// mostStarvedNotes keeps a large sweep readable.
	mostStarvedNotes = 5
)

// starvation is how runs that deliver almost nothing bend the figures that are for each delivered packet.
type starvation struct {
	// worst has the highest overhead of them.
	worst *harness.Result
	count int
	// overheadOfRest is the mean without them.
	overheadOfRest float64
}

func starvationOf(runs []*harness.Result) (s starvation, isNotable bool) {
	deliveries := make([]int, len(runs))
	for i, run := range runs {
		deliveries[i] = run.Delivered
	}
	slices.Sort(deliveries)
	enough := starvedShare * float64(deliveries[len(runs)/2])
	var all, rest []float64
	for _, run := range runs {
		all = append(all, overhead.of(run))
		if float64(run.Delivered) >= enough {
			rest = append(rest, overhead.of(run))
		} else if run.Delivered > 0 {
			s.count++
			if s.worst == nil || overhead.of(run) > overhead.of(s.worst) {
				s.worst = run
			}
		}
	}
	s.overheadOfRest = stats.Of(rest).Mean
	return s, s.count > 0 && stats.Of(all).Mean > notableRise*s.overheadOfRest
}

func (s starvation) example() string {
	return fmt.Sprintf("seed %d delivered only %s", s.worst.Seed, counted(s.worst.Delivered, "packet"))
}

// starvationAdvice continues the note of an inconclusive check. It is "" if no starved run is to blame.
func starvationAdvice(runs []*harness.Result) string {
	s, isNotable := starvationOf(runs)
	if !isNotable {
		return ""
	}
	return "; " + s.example() + ", so more flows may help more than more seeds"
}

// starvationNotes says which means rest on a few starved runs, and which leave out runs that delivered nothing.
func (w wording) starvationNotes(groups []*group) (notes []string) {
	for _, g := range groups {
		name := w.group(g)
		if len(g.point) > 0 {
			name += " at " + w.point(g.point)
		}
		if s, isNotable := starvationOf(g.runs); isNotable {
			notes = append(notes, fmt.Sprintf("%s has an overhead of %s without the %s that delivered almost nothing: %s.",
				name, formatFigure(s.overheadOfRest, decimalsFor(s.overheadOfRest)), strings.TrimPrefix(counted(s.count, "run"), "1 "), s.example()))
		}
		empty := slices.DeleteFunc(slices.Clone(g.runs), func(run *harness.Result) bool { return run.Delivered > 0 })
		if len(empty) > 0 && len(empty) < len(g.runs) {
			notes = append(notes, fmt.Sprintf("%s delivered nothing in %d of its %d runs, which its overhead, delay and path length leave out.",
				name, len(empty), len(g.runs)))
		}
	}
	if len(notes) > mostStarvedNotes {
		notes = append(notes[:mostStarvedNotes-1], fmt.Sprintf("There are %d more such cases.", len(notes)-mostStarvedNotes+1))
	}
	return notes
}
