package scenario

import (
	"slices"
	"strings"
)

const sweepPrefix = "sweep."

// axis is one line of [sweep]: one key, or several that move together.
type axis struct {
	entry entry
	keys  []string
	// steps has, for each step, an entry for each key.
	steps [][]entry
}

// unsweepable are the keys that say what to run at every point.
var unsweepable = []string{"version", "description", "protocols", "seeds", "first_seed"}

func (l *loader) splitSweep(entries []entry) (fixed []entry, axes []axis) {
	var swept []string
	for _, e := range entries {
		names, isAxis := strings.CutPrefix(e.key, sweepPrefix)
		if !isAxis {
			fixed = append(fixed, e)
			continue
		}
		a := axis{entry: e, keys: strings.Split(strings.ReplaceAll(names, " ", ""), ",")}
		for _, name := range a.keys {
			if slices.Contains(unsweepable, name) {
				l.mistakes.Addf(e.place, "%s cannot be swept: it is the same at every point", name)
			} else if slices.Contains(swept, name) {
				l.mistakes.Addf(e.place, "%s is swept twice", name)
			}
			swept = append(swept, name)
		}
		axes = append(axes, l.readSteps(a))
	}
	return fixed, axes
}

func (l *loader) readSteps(a axis) axis {
	values, _ := a.entry.value.([]any)
	if len(values) == 0 {
		l.mistakes.Addf(a.entry.place, "a sweep over %s needs a list of values", strings.Join(a.keys, ", "))
	}
	seen := map[string]bool{}
	for _, value := range values {
		together := []any{value}
		if len(a.keys) > 1 {
			together, _ = value.([]any)
		}
		switch written := format(value); {
		case len(together) != len(a.keys):
			l.mistakes.Addf(a.entry.place, "each step of this sweep needs a list of %d values, not %s", len(a.keys), written)
			continue
		case seen[written]:
			l.mistakes.Addf(a.entry.place, "the sweep has %s twice", written)
		default:
			seen[written] = true
		}
		var step []entry
		for i, name := range a.keys {
			step = append(step, entry{key: name, value: together[i], place: a.entry.place, dir: a.entry.dir})
		}
		a.steps = append(a.steps, step)
	}
	return a
}

func (l *loader) checkSweepSize(axes []axis, c Config) {
	runs := float64(c.Seeds * len(c.Protocols))
	for _, a := range axes {
		if runs *= float64(len(a.steps)); runs > maxRuns {
			l.mistakes.Addf(a.entry.place, "with this the scenario has more than the limit of %d runs", maxRuns)
			return
		}
	}
}

// grid is every combination of steps. The first axis changes slowest.
func grid(axes []axis) [][]entry {
	points := [][]entry{nil}
	for _, a := range axes {
		var longer [][]entry
		for _, point := range points {
			for _, step := range a.steps {
				longer = append(longer, slices.Concat(point, step))
			}
		}
		points = longer
	}
	return points
}
